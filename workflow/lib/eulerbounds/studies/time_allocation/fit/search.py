"""Minimum distance by damped Gauss–Newton, and the appendix's standard errors."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

# Parameters to moments, which are NaN where the model has none.
Moments = Callable[[np.ndarray], np.ndarray]

# The search ends when a full step promises less than this, plus this share of the distance.
SMALL_GAIN, SMALL_SHARE = 0.05, 0.002
DAMPINGS = (1e-6, 1e-4, 1e-2, 0.1, 1, 10)
APPENDIX_STEPS = (0.05, -0.05, 0.1, -0.1)


class Minimum(NamedTuple):
    values: np.ndarray
    moments: np.ndarray
    distance: float
    steps: int
    converged: bool


def minimise(
    moments: Moments,
    start: np.ndarray,
    nudges: np.ndarray,
    target: np.ndarray,
    se: np.ndarray,
    max_steps: int,
    report: Callable[[int, float], None] = lambda steps, distance: None,
) -> Minimum:
    """Each moment's weight is its inverse variance. `nudges` are the steps of the derivatives."""

    def at(values: np.ndarray, steps: int) -> Minimum:
        found = moments(values)
        return Minimum(values, found, float(np.sum(((found - target) / se) ** 2)), steps, False)

    best = at(start, 0)
    while np.isfinite(best.distance):
        report(best.steps, best.distance)
        gap = (target - best.moments) / se
        slopes = [moments(best.values + step) - best.moments for step in np.diag(nudges)]
        scaled = np.nan_to_num(np.transpose(slopes) / se[:, None])
        promised = np.sum((scaled @ np.linalg.lstsq(scaled, gap)[0]) ** 2)
        if promised < SMALL_GAIN + SMALL_SHARE * best.distance:
            return best._replace(converged=True)
        if best.steps == max_steps:
            break
        trials = (
            at(best.values + nudges * _damped_step(scaled, gap, damping), best.steps + 1)
            for damping in DAMPINGS
        )
        better = next((trial for trial in trials if trial.distance < best.distance), None)
        if better is None:
            break
        best = better
    return best


def _damped_step(slopes: np.ndarray, gap: np.ndarray, damping: float) -> np.ndarray:
    curvature = slopes.T @ slopes
    return np.linalg.lstsq(curvature + damping * np.diag(curvature.diagonal()), slopes.T @ gap)[0]


def appendix_jacobian(
    moments: Moments, values: np.ndarray, centre: np.ndarray, nudges: np.ndarray
) -> np.ndarray:
    """The mean of four one-sided differences, at ±5% and ±10%, or of those that the model allows.

    A parameter near 0 moves by its nudge instead.
    """
    sizes = np.maximum(np.abs(values), nudges / max(APPENDIX_STEPS))
    columns = []
    for unit, size in zip(np.eye(len(values)), sizes, strict=True):
        steps = size * np.array(APPENDIX_STEPS)
        slopes = [(moments(values + step * unit) - centre) / step for step in steps]
        columns.append(np.ma.masked_invalid(slopes).mean(axis=0).filled(np.nan))
    return np.transpose(columns)


def sandwich(slopes: np.ndarray, se: np.ndarray, covariance: np.ndarray) -> np.ndarray:
    """B·Ω·B', with B = (G'WG)⁻¹G'W. It is NaN if the moments cannot tell the parameters apart."""
    scaled = slopes / se[:, None]
    lengths = np.linalg.norm(scaled, axis=0)
    if not (lengths > 0).all() or np.linalg.cond(scaled / lengths) > 1e8:
        return np.full((slopes.shape[1],) * 2, np.nan)
    bread = np.linalg.pinv(scaled / lengths) / lengths[:, None] / se
    return bread @ covariance @ bread.T
