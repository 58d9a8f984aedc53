"""Maximises the likelihood by BHHH steps, with standard errors from the scores' outer product."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from eulerbounds.errors import InputError
from eulerbounds.studies.retirement.estimation.likelihood import Terms
from eulerbounds.studies.retirement.model.settings import Preferences
from eulerbounds.studies.retirement.settings import Search

DIFFERENCE, LEAST_GAIN, HALVINGS = 1e-5, 1e-3, 12
# Rounding in a score's forward difference is far below this, and any real effect far above.
_NO_EFFECT = 1e-6
_COLLINEAR = 1e-8  # an eigenvalue of the scores' correlations
START_BELOW_TRUTH = 0.2


class Fit(NamedTuple):
    estimate: np.ndarray
    se: np.ndarray  # NaN if not identified
    log_likelihood: float
    noise: float  # the s.d. of the error in consumption
    steps: int
    problem: str  # why it did not converge

    @property
    def converged(self) -> bool:
        return not self.problem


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
    likelihood: Callable[[Preferences], Terms],
    start: Preferences,
    search: Search,
    report: Callable[[int, float], None] = lambda steps, total: None,
) -> Fit:
    def terms_at(values: np.ndarray) -> Terms | None:
        preferences = with_values(start, search.free, values)
        return likelihood(preferences) if preferences else None

    values, steps, problem = values_of(start, search.free), 0, ""
    terms = terms_at(values)
    if not terms or not np.isfinite(terms.total):
        raise InputError(
            "The likelihood is not finite at the start. Check the model's preferences."
        )
    while True:
        report(steps, terms.total)
        scores = _scores(terms_at, values, terms)
        (inverse, identified), gradient = _inverse_information(scores), scores.sum(axis=0)
        direction = inverse @ gradient
        if gradient @ direction / 2 < LEAST_GAIN:
            break
        if steps == search.max_steps:
            problem = f"it stopped after max_steps, {steps}"
            break
        trials = (values + direction / 2**halvings for halvings in range(HALVINGS))
        tried = ((trial, terms_at(trial)) for trial in trials)
        better = next(((at, new) for at, new in tried if new and new.total > terms.total), None)
        if not better:
            problem = "no step raised the likelihood, perhaps at the end of a parameter's range"
            break
        (values, terms), steps = better, steps + 1
    se = np.where(identified, np.sqrt(np.diag(inverse)), np.nan)
    return Fit(values, se, terms.total, np.sqrt(terms.variance), steps, problem)


def _keys(name: str) -> tuple[str, ...]:
    return ("phi0_male", "phi0_female") if name == "phi0" else (name,)


def _scores(
    terms_at: Callable[[np.ndarray], Terms | None], values: np.ndarray, terms: Terms
) -> np.ndarray:
    """By row and parameter. The variance is at its maximum, so holding it changes no sum."""
    variance = terms.variance
    here, columns = terms.by_row(variance), []
    for unit in np.eye(len(values)):
        for step in (DIFFERENCE, -DIFFERENCE):
            if moved := terms_at(values + step * unit):
                columns.append((moved.by_row(variance) - here) / step)
                break
    return np.column_stack(columns)


def _inverse_information(scores: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A generalised inverse, and which parameters are in no direction that the data leave flat."""
    matters = np.abs(scores).max(axis=0) > _NO_EFFECT
    information = scores.T @ scores * np.outer(matters, matters)
    scale = np.where(matters, np.sqrt(np.diag(information)), 1)
    sizes, directions = np.linalg.eigh(information / np.outer(scale, scale))
    flat = sizes < _COLLINEAR
    known = directions[:, ~flat] / scale[:, None]
    return known / sizes[~flat] @ known.T, (directions[:, flat] ** 2).sum(axis=1) < 1e-4
