"""Maximum likelihood over the preferences that are free."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from eulerbounds.errors import InputError
from eulerbounds.estimators.fitting import objectives
from eulerbounds.estimators.fitting.parameters import Parameters, Range, differences
from eulerbounds.estimators.fitting.result import Fit
from eulerbounds.estimators.fitting.search import Objective, Search
from eulerbounds.studies.retirement.estimation.likelihood import Likelihood
from eulerbounds.studies.retirement.model.settings import Preferences
from eulerbounds.studies.retirement.settings import Freedom

DIFFERENCE = 1e-5
# Rounding in a row's log likelihood is far below this, and any real effect of a step far above.
ROUNDING = 1e-11
START_BELOW_TRUTH = 0.2
COARSE_POINTS, COARSE_NODES = 40, 3


def values_of(preferences: Preferences, free: Sequence[str]) -> np.ndarray:
    return np.array([np.mean([getattr(preferences, key) for key in _keys(name)]) for name in free])


def with_values(base: Preferences, free: Sequence[str], values: np.ndarray) -> Preferences | None:
    """None outside their ranges."""
    changes = {key: value for name, value in zip(free, values, strict=True) for key in _keys(name)}
    try:
        return Preferences.parse(dict(base) | changes, "")
    except InputError:
        return None


def off_the_truth(truth: Preferences, free: Sequence[str]) -> Preferences:
    """A start that does not give the answer away."""
    values = values_of(truth, free)
    lower, higher = (values * (1 + sign * START_BELOW_TRUTH) for sign in (-1, 1))
    return with_values(truth, free, lower) or with_values(truth, free, higher) or truth


def maximise(
    likelihood: Likelihood,
    start: Preferences,
    given: Freedom,
    report: Callable[[int, np.ndarray], None] = lambda steps, by_row: None,
    near: bool = False,
) -> Fit:
    """The search is first made on a coarse grid, unless it starts `near` the optimum.

    One that ends at the edge of a range has not converged.
    """

    def objective(likelihood: Likelihood) -> Objective:
        def by_row(values: np.ndarray, nearby: bool = False) -> np.ndarray:
            preferences = with_values(start, given.free, values)
            return likelihood(preferences, nearby).by_row if preferences else np.full(1, np.nan)

        scores = differences(partial(by_row, nearby=True), parameters.steps, rounding=ROUNDING)
        return objectives.likelihood(by_row, scores)

    def check_and_report(steps: int, rows: np.ndarray) -> None:
        if not np.isfinite(rows).all():
            raise InputError(
                "The likelihood is not finite at the start. Check the model's preferences."
            )
        report(steps, rows)

    fields = Preferences.model_fields
    ranges = {name: Range.of_setting(fields[_keys(name)[0]], DIFFERENCE) for name in given.free}
    parameters = Parameters.of(ranges)
    search = Search(parameters, given.max_steps, report=check_and_report)
    values, grid = values_of(start, given.free), likelihood.model.grid
    if near:
        found = search.newton(objective(likelihood), values)
    else:
        sizes = {"points": min(grid.points, COARSE_POINTS), "nodes": min(grid.nodes, COARSE_NODES)}
        coarse = likelihood.on_grid(grid.model_copy(update=sizes))
        found = search.coarse_to_fine(objective(coarse), objective(likelihood), values)
    for name in parameters.at_edge(found.estimate):
        return replace(found, failure=f"{name} is at the edge of its range")
    return found


def _keys(name: str) -> tuple[str, ...]:
    return ("phi0_male", "phi0_female") if name == "phi0" else (name,)
