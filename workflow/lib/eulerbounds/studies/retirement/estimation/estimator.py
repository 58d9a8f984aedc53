"""Maximum likelihood over the preferences that are free."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from eulerbounds.errors import InputError
from eulerbounds.estimators.fitting import objectives
from eulerbounds.estimators.fitting.parameters import Parameters, Range, differences
from eulerbounds.estimators.fitting.result import Fit
from eulerbounds.estimators.fitting.search import Search
from eulerbounds.studies.retirement.estimation.likelihood import Likelihood
from eulerbounds.studies.retirement.model.settings import Preferences
from eulerbounds.studies.retirement.settings import Freedom

DIFFERENCE = 1e-5
# Rounding in a row's log likelihood is far below this, and any real effect of a step far above.
ROUNDING = 1e-11
START_BELOW_TRUTH = 0.2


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
) -> Fit:
    """A search that ends at the edge of a range has not converged."""

    def by_row(values: np.ndarray) -> np.ndarray:
        preferences = with_values(start, given.free, values)
        return likelihood(preferences).by_row if preferences else np.full(1, np.nan)

    def check_and_report(steps: int, rows: np.ndarray) -> None:
        if not np.isfinite(rows).all():
            raise InputError(
                "The likelihood is not finite at the start. Check the model's preferences."
            )
        report(steps, rows)

    fields = Preferences.model_fields
    ranges = {name: Range.of_setting(fields[_keys(name)[0]], DIFFERENCE) for name in given.free}
    parameters = Parameters.of(ranges)
    scores = differences(by_row, parameters.steps, rounding=ROUNDING)
    search = Search(parameters, given.max_steps, report=check_and_report)
    found = search.newton(objectives.likelihood(by_row, scores), values_of(start, given.free))
    for name in parameters.at_edge(found.estimate):
        return replace(found, failure=f"{name} is at the edge of its range")
    return found


def _keys(name: str) -> tuple[str, ...]:
    return ("phi0_male", "phi0_female") if name == "phi0" else (name,)
