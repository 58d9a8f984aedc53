"""The estimator's objectives: a loss on residuals, each with its own scale and likelihood."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import stats

Curves = tuple[np.ndarray, np.ndarray, np.ndarray]

# |r| is rounded off within this share of the median |r|, so that it has a curvature.
SMOOTHING = 0.1


class Loss(NamedTuple):
    curves: Callable[[np.ndarray], Curves]  # the loss of residual/scale, and two derivatives
    scale: Callable[[np.ndarray], float]
    log_likelihood: Callable[[np.ndarray], float]  # at the best scale


def _square(u: np.ndarray) -> Curves:
    return u**2 / 2, u, np.ones_like(u)


def _logistic(u: np.ndarray) -> Curves:
    slope = np.tanh(u / 2)
    return 2 * np.logaddexp(u / 2, -u / 2) - np.log(4), slope, (1 - slope**2) / 2


def _rounded_absolute(u: np.ndarray) -> Curves:
    root = np.sqrt(1 + u**2)
    return root - 1, u / root, root**-3


def _logistic_scale(residuals: np.ndarray) -> float:
    return float(stats.logistic.fit(residuals, floc=0)[1])


def _smoothing_scale(residuals: np.ndarray) -> float:
    return SMOOTHING * float(np.median(np.abs(residuals)))


LOSSES = {
    "normal": Loss(
        _square,
        lambda r: 1.0,
        lambda r: -len(r) / 2 * (np.log(2 * np.pi * np.mean(r**2)) + 1),
    ),
    "logistic": Loss(
        _logistic,
        _logistic_scale,
        lambda r: stats.logistic.logpdf(r, scale=_logistic_scale(r)).sum(),
    ),
    "absolute": Loss(
        _rounded_absolute,
        _smoothing_scale,
        lambda r: -len(r) * (np.log(2 * np.mean(np.abs(r))) + 1),
    ),
    # Neighbouring differences share an error, so their product is no likelihood.
    "differenced_log": Loss(_rounded_absolute, _smoothing_scale, lambda r: np.nan),
}
