"""Time eulerbounds beside HARK on one core, after checking that their policies agree."""

import sys
import time
from collections.abc import Callable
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
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.studies.children.cells import monte_carlo_cells
from eulerbounds.tabular import save_csv

AGREEMENT = 0.005  # the largest relative difference in consumption
SOLVE_THETA = 0.5
# HARK's grid starts at the natural limit and misses the kink. With our 80 points it is 0.7% from
# its own converged policy, so the check gives it more. The timings do not.
FINE_GRID = np.geomspace(1e-4, 30, 1500)


def seconds(work: Callable[[], object]) -> float:
    """Processor time, so that a second thread would be counted."""
    started = time.process_time()
    work()
    return time.process_time() - started


def check_agreement(policy: Policy, theta: float, schedule: int) -> float:
    from hark_model import make_agent, solve_agent

    calibration, cash = policy.calibration, np.linspace(0.2, 10, 200)
    agent = make_agent(calibration, 1)
    agent.aXtraGrid = FINE_GRID
    solve_agent(agent, calibration, theta, families(calibration).kids[:, schedule])
    gap = 0.0
    for year in range(calibration.working_years):
        ours = policy.consume(np.full(len(cash), year), np.full(len(cash), schedule), cash)
        gap = max(gap, np.abs(ours / agent.solution[year].cFunc(cash) - 1).max())
    if not gap <= AGREEMENT:
        sys.exit(f"error: at θ = {theta}, the policies differ by {gap:.2%}. Nothing was timed.")
    return gap


def time_solving(config: Config) -> tuple[float, float]:
    from hark_model import make_agent, solve_agent

    calibration = calibrate(config.scenario_models["baseline"])
    ours = np.median(
        [seconds(partial(solve, calibration, per_child(SOLVE_THETA))) for _ in range(5)]
    )
    agent, schedules = make_agent(calibration, 1), list(families(calibration).kids.T)
    return float(ours), sum(
        seconds(partial(solve_agent, agent, calibration, SOLVE_THETA, kids))
        for kids in step.progress(schedules, "HARK's schedules")
    )


def time_simulating(config: Config, runs: int) -> tuple[float, float]:
    """Both simulate every working year. HARK's households all share the commonest schedule."""
    from hark_model import make_agent, simulate_agent, solve_agent

    ours = peer = 0.0
    households = config.households
    cells = [cell for cell in monte_carlo_cells(config).values() if cell.in_tables]
    for cell in step.progress(cells, "cells"):
        calibration = calibrate(config.scenario_models[cell.scenario])
        policy = solve(calibration, per_child(cell.theta))
        simulator = Simulator(policy, households, calibration.working_years, config.seed)
        agent, commonest = (
            make_agent(calibration, households),
            schedule_probabilities(calibration).argmax(),
        )
        solve_agent(agent, calibration, cell.theta, families(calibration).kids[:, commonest])
        simulator.sums([0])  # compiling is not timed, for either
        simulate_agent(agent, calibration.rho)
        ours += seconds(partial(simulator.sums, range(runs)))
        peer += sum(seconds(partial(simulate_agent, agent, calibration.rho)) for _ in range(runs))
    return ours, peer


def main() -> None:
    parser = step.arguments(__doc__)
    parser.add_argument("--output", type=Path, default=Path("results/benchmarks/peers.csv"))
    parser.add_argument("--runs", type=int, default=20, help="of each table cell")
    args = parser.parse_args()
    if not find_spec("HARK"):
        raise InputError("This benchmark needs HARK. Install it with: pip install econ-ark")
    config = Config.load()
    gaps = [
        check_agreement(
            solve(calibrate(config.scenario_models[name]), per_child(theta)), theta, schedule
        )
        for name in ("baseline", "zero_income")
        for theta in config.thetas
        for schedule in (0, 700, 1793)
    ]
    print(f"The policies differ by at most {max(gaps):.2%}.")
    times = {"simulate": time_simulating(config, args.runs), "solve": time_solving(config)}
    rows = [(work, ours, peer, peer / ours) for work, (ours, peer) in times.items()]
    table = pd.DataFrame(rows, columns=["work", "ours_seconds", "peer_seconds", "ratio"])
    save_csv(args.output, table)
    print(table.round(3).to_string(index=False))


if __name__ == "__main__":
    step.run(main)
