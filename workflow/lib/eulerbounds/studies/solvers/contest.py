"""The three solvers on the same samples."""

import time
from collections.abc import Callable, Iterable
from functools import partial

import numpy as np
import pandas as pd

from eulerbounds.studies.solvers import nested
from eulerbounds.studies.solvers.economy import Data, Economy, Result
from eulerbounds.studies.solvers.mpec import Mpec

# The data come from a finer grid than any solver's, so that none is favoured.
TRUTH_POINTS = 2000


def compare(economy: Economy, seed: int, runs: Iterable[int]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each run and method, and the first run's estimated consumption functions."""
    settings = economy.settings
    fine = Economy(settings.model_copy(update={"grid_points": TRUTH_POINTS}), economy.beta)
    truth = nested.solve_by_egm(fine, settings.rho)
    nested.solve_by_time_iteration(economy, settings.rho)  # compile before any timing
    methods: dict[str, Callable[[Data], Result]] = {
        "time_iteration": partial(nested.estimate, nested.solve_by_time_iteration, economy),
        "egm": partial(nested.estimate, nested.solve_by_egm, economy),
        "mpec": Mpec(economy).estimate,
    }
    cash = np.linspace(0, 10 * settings.income_mean, 1001)
    rows, first = [], dict[str, np.ndarray]()
    for run in runs:
        data, curves = economy.sample(truth, seed, run), {}
        for method, estimate in methods.items():
            started = time.process_time()
            result = estimate(data)
            seconds = time.process_time() - started
            curves[method] = result.solution(cash) if np.isfinite(result.rho) else np.nan * cash
            rows.append(
                {"beta": economy.beta, "method": method, "run": run, "rho": settings.rho}
                | {"estimate": result.rho, "seconds": seconds, "steps": result.steps}
                | {"periods": result.periods, "root_steps": result.root_steps}
                | {"consumption_gap": np.abs(curves[method] - curves["time_iteration"]).max()}
            )
        first = first or curves
    return pd.DataFrame(rows), pd.DataFrame({"beta": economy.beta, "cash": cash} | first)
