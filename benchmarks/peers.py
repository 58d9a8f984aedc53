"""Time eulerbounds beside consav and HARK on one core, after checking that they agree."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pandas as pd

from eulerbounds.config import Config
from eulerbounds.errors import InputError
from eulerbounds.model.calibrate import calibrate
from eulerbounds.model.family import families, schedule_probabilities
from eulerbounds.model.policy import Policy
from eulerbounds.model.solver import solve
from eulerbounds.model.tastes import per_child
from eulerbounds.pipeline import step
from eulerbounds.settings import Count, number
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.tabular import save_csv

MODULES = {"consav": "consav", "hark": "HARK"}
AGREEMENT = 0.005  # the largest relative difference in consumption
CHECK_RUNS, STANDARD_ERRORS = 20, 5  # the largest difference in mean consumption growth at any age
SOLVE_THETA, SOLVE_TURNS = 0.5, 5
CASH, SCHEDULES = np.linspace(0.2, 10, 200), (0, 700, 1793)
# HARK's grid starts at the natural limit and misses the kink. With our 80 points it is 0.7% from
# its own converged policy, so the check gives it more. The timings do not.
FINE_GRID = np.geomspace(1e-4, 30, 1500)
Times = dict[str, np.ndarray]  # ours and the peer's, by work


def seconds(*works: Callable[[], object]) -> np.ndarray:
    """Processor time, so that a second thread would be counted."""
    marks = [time.process_time()]
    for work in works:
        work()
        marks.append(time.process_time())
    return np.diff(marks)


def table_policies(config: Config) -> Iterator[tuple[float, Policy]]:
    for cell in step.progress([cell for cell in config.cells if cell.in_tables], "cells"):
        calibration = calibrate(config.scenario_models[cell.scenario])
        yield cell.theta, solve(calibration, per_child(cell.theta))


def policy_gap(policy: Policy, schedule: int, theirs: Callable[[int], np.ndarray]) -> float:
    """`theirs` is the peer's consumption at CASH, by year."""
    same = partial(np.full, len(CASH))
    gap = max(
        np.abs(policy.consume(same(year), same(schedule), CASH) / theirs(year) - 1).max()
        for year in range(policy.calibration.working_years)
    )
    if not gap <= AGREEMENT:
        raise InputError(f"The policies differ by {gap:.2%}, so no time is given.")
    return gap


def growth_gap(ours: np.ndarray, theirs: np.ndarray) -> float:
    """In standard errors. Each is mean log consumption growth, by run and age."""
    error = np.sqrt((ours.var(axis=0, ddof=1) + theirs.var(axis=0, ddof=1)) / len(ours))
    gap = np.abs((ours - theirs).mean(axis=0) / error).max()
    if not gap <= STANDARD_ERRORS:
        raise InputError(
            f"The simulations differ by {gap:.1f} standard errors, so no time is given."
        )
    return gap


def beside_consav(config: Config, runs: int, shortcut: bool) -> Times:
    """Both do the same work, in turns."""
    import consav_model as peer

    simulating, policy_gaps, growth_gaps = np.zeros(2), [], []
    for theta, policy in table_policies(config):
        solution = peer.solve(policy.calibration, theta, shortcut)
        policy_gaps += [policy_gap(policy, s, partial(solution.at, CASH, s)) for s in SCHEDULES]
        sample = (config.households, config.window)
        ours = Simulator(policy, *sample, config.seed).sums
        theirs = partial(peer.simulate, policy.calibration, solution, *sample, shortcut)
        sums, peer_sums = ours(range(CHECK_RUNS)), theirs(range(CHECK_RUNS))[:, 1:].sum(axis=2)
        growth = sums.log_growth.sum(axis=2) / sums.count.sum(axis=2)
        growth_gaps.append(growth_gap(growth, peer_sums[..., 1] / peer_sums[..., 0]))
        simulating += seconds(partial(ours, range(runs)), partial(theirs, range(runs)))
    print(
        f"consav's policies differ from ours by at most {max(policy_gaps):.2%}, and its mean "
        f"growth at an age by {max(growth_gaps):.1f} standard errors."
    )
    calibration = calibrate(config.scenario_models["baseline"])
    solvers = (
        partial(solve, calibration, per_child(SOLVE_THETA)),
        partial(peer.solve, calibration, SOLVE_THETA, shortcut),
    )
    solving = np.mean([seconds(*solvers) for _ in range(SOLVE_TURNS)], axis=0)
    return {"simulate": simulating, "solve": solving}


def beside_hark(config: Config, runs: int) -> Times:
    """Both simulate every working year. HARK's households all share the commonest schedule."""
    from hark_model import make_agent, simulate_agent, solve_agent

    simulating, gaps = np.zeros(2), []
    for theta, policy in table_policies(config):
        calibration, kids = policy.calibration, families(policy.calibration).kids
        for schedule in SCHEDULES if calibration.foresight else ():
            fine = make_agent(calibration, 1)
            fine.aXtraGrid = FINE_GRID
            solve_agent(fine, calibration, theta, kids[:, schedule])
            consumption = np.array([solution.cFunc(CASH) for solution in fine.solution])
            gaps.append(policy_gap(policy, schedule, consumption.__getitem__))
        simulator = Simulator(policy, config.households, calibration.working_years, config.seed)
        agent = make_agent(calibration, config.households)
        solve_agent(
            agent, calibration, theta, kids[:, schedule_probabilities(calibration).argmax()]
        )
        theirs = partial(simulate_agent, agent, calibration.rho)
        seconds(partial(simulator.sums, [0]), theirs)  # compiling is not timed, for either
        ours, *each = seconds(partial(simulator.sums, range(runs)), *[theirs] * runs)
        simulating += ours, sum(each)
    print(f"HARK's policies differ from ours by at most {max(gaps):.2%}.")
    calibration = calibrate(config.scenario_models["baseline"])
    ours = seconds(*[partial(solve, calibration, per_child(SOLVE_THETA))] * SOLVE_TURNS).mean()
    solve_one = partial(solve_agent, make_agent(calibration, 1), calibration, SOLVE_THETA)
    peer = seconds(*(partial(solve_one, kids) for kids in families(calibration).kids.T)).sum()
    return {"simulate": simulating, "solve": np.array([ours, peer])}


def main() -> None:
    parser = step.arguments(__doc__)
    parser.add_argument("--output", type=Path, default=Path("results/benchmarks/peers.csv"))
    parser.add_argument("--runs", type=number(Count), default=20, help="of each table cell")
    parser.add_argument("--peers", nargs="+", choices=MODULES, help="default: those installed")
    parser.add_argument(
        "--shortcut", action="store_true", help="let consav square, as we do, when ρ is 2"
    )
    args = parser.parse_args()
    absent = [name for name in args.peers or MODULES if not find_spec(MODULES[name])]
    chosen = [name for name in args.peers or MODULES if name not in absent]
    if absent:
        problem = f"{' and '.join(absent)} must be installed: pip install -r envs/benchmark.txt"
        if args.peers or not chosen:
            raise InputError(problem)
        print(f"warning: to be timed too, {problem}")
    if args.shortcut and "consav" not in chosen:
        raise InputError("--shortcut is for consav, which is not among the peers.")
    config = Config.load()
    beside: dict[str, Callable[[Config, int], Times]] = {
        "consav": partial(beside_consav, shortcut=args.shortcut),
        "hark": beside_hark,
    }
    rows = [
        (work, ours, peer, peer / ours, name)
        for name in chosen
        for work, (ours, peer) in beside[name](config, args.runs).items()
    ]
    table = pd.DataFrame(rows, columns=["work", "ours_seconds", "peer_seconds", "ratio", "peer"])
    save_csv(args.output, table)
    print(table.round(3).to_string(index=False))


if __name__ == "__main__":
    step.run(main)
