"""Time the retirement solver beside dcegm on a small model, and alone on the full one."""

import time
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from small_retirement import WORK, SmallModel, dcegm_example

from eulerbounds.errors import InputError
from eulerbounds.pipeline import step
from eulerbounds.studies.retirement.model.choices import solve
from eulerbounds.studies.retirement.model.kinds import kinds
from eulerbounds.studies.retirement.model.problem import tabulate
from eulerbounds.studies.retirement.model.settings import RetirementModel
from eulerbounds.tabular import save_csv

EXAMPLE, TURNS = "dcegm_paper_retirement_with_shocks", 15
CASH, AGREEMENT = np.arange(1.0, 46), 0.01  # the largest gap in consumption or in v


def dcegm_solver() -> Callable[[], Any]:
    """Its `solve` compiles at every call, so this is the function that it offers for reuse."""
    import dcegm
    import dcegm.toy_models as examples
    import jax

    jax.config.update("jax_enable_x64", True)
    params, specs, config = examples.load_example_params_model_specs_and_config(EXAMPLE)
    functions = examples.load_example_model_functions(EXAMPLE)
    compiled = dcegm.setup_model(
        model_config=config, model_specs=specs, **functions
    ).get_solve_func()

    def solved() -> Any:
        solution = compiled(params)
        solution.value.block_until_ready()
        return solution

    return solved


def dcegm_answer(solution: Any) -> np.ndarray:
    work = np.full(len(CASH), WORK)
    states = {"period": 0 * work, "lagged_choice": work, "assets_begin_of_period": CASH}
    return np.array(solution.policy_and_value_for_states_and_choices(states, work))


def largest_gaps(model: SmallModel, theirs: np.ndarray) -> np.ndarray:
    """In the consumption and the v of one who works in the first period.

    A retiree's v has a pole at no savings, which the example's even grid misses in both solvers.
    """
    gaps = np.abs(model.first_period(WORK, CASH) - theirs).max(axis=1)
    if not gaps.max() <= AGREEMENT:
        raise InputError(f"The solutions differ by {gaps.max():.3g}, so no time is given.")
    return gaps


def in_turns(turns: int, *works: Callable[[], object]) -> np.ndarray:
    """Each one's median time on the clock, so that dcegm gains from any threads that it uses."""
    seconds = np.empty((turns, len(works)))
    for turn, index in np.ndindex(seconds.shape):
        start = time.perf_counter()
        works[index]()
        seconds[turn, index] = time.perf_counter() - start
    return np.median(seconds, axis=0)


def solve_every_kind() -> None:
    model = RetirementModel()
    for kind in kinds(model.entry):
        solve(tabulate(model, kind))


def main() -> None:
    parser = step.arguments(__doc__)
    default = Path("results/benchmarks/retirement_peer.csv")
    parser.add_argument("--output", type=Path, default=default)
    args = parser.parse_args()
    if not find_spec("dcegm"):
        raise InputError("dcegm must be installed: pip install -r envs/dcegm.txt")
    small, peer = dcegm_example(), dcegm_solver()
    spent, value = largest_gaps(small, dcegm_answer(peer()))
    print(f"The solutions agree to {spent:.4f} in consumption and {value:.4f} in value.")
    ours, theirs = in_turns(TURNS, small.solve, peer)
    rows = [("small model", ours, theirs, theirs / ours, "dcegm")]
    rows.append(("full model", *in_turns(5, solve_every_kind), np.nan, np.nan, ""))
    table = pd.DataFrame(rows, columns=["work", "ours_seconds", "peer_seconds", "ratio", "peer"])
    save_csv(args.output, table)
    print(table.round(4).to_string(index=False, na_rep=""))


if __name__ == "__main__":
    step.run(main)
