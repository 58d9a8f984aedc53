"""Losses on residuals, each with its own scale and likelihood."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from eulerbounds.numerics.brent import root

# |r| is rounded off within this share of the median |r|, so that it has a curvature.
SMOOTHING = 0.1


class Loss(NamedTuple):
    total: Callable[[np.ndarray], float]  # of residuals over their scale
    derivatives: Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]  # the first two, by row
    scale: Callable[[np.ndarray], float]
    log_likelihood: Callable[[np.ndarray], float]  # at the best scale


def _logistic_total(u: np.ndarray) -> float:
    return float(2 * np.logaddexp(u / 2, -u / 2).sum())


def _logistic_derivatives(u: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    slope = np.tanh(u / 2)
    return slope, (1 - slope**2) / 2


def _logistic_scale(residuals: np.ndarray) -> float:
    """By maximum likelihood. It is at most the mean |r|."""

    def score(scale: float) -> float:
        return float(np.mean(residuals / scale * np.tanh(residuals / scale / 2))) - 1

    most = np.abs(residuals).mean()
    return root(score, most / 10, most * 1.01, 1e-12 * most) if most > 0 else 0.0


def _logistic_likelihood(residuals: np.ndarray) -> float:
    scale = _logistic_scale(residuals)
    return -_logistic_total(residuals / scale) - len(residuals) * np.log(scale)


def _absolute_derivatives(u: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    root = np.sqrt(1 + u**2)
    return u / root, root**-3


NORMAL = Loss(
    lambda u: float(u @ u) / 2,
    lambda u: (u, np.ones(1)),
    lambda r: 1.0,
    lambda r: -len(r) / 2 * (np.log(2 * np.pi * (r @ r) / len(r)) + 1),
)
LOGISTIC = Loss(_logistic_total, _logistic_derivatives, _logistic_scale, _logistic_likelihood)
ABSOLUTE = Loss(
    lambda u: np.sqrt(1 + u**2).sum(),
    _absolute_derivatives,
    lambda r: SMOOTHING * float(np.median(np.abs(r))),
    lambda r: -len(r) * (np.log(2 * np.mean(np.abs(r))) + 1),
)
