"""Tests whose statistic is χ²."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from eulerbounds.estimators.fitting.result import Fit


class ChiSquared(NamedTuple):
    statistic: float
    freedom: int

    @property
    def p(self) -> float:
        return chdtrc(self.freedom, max(self.statistic, 0)) if self.freedom > 0 else np.nan


def wald(fit: Fit, names: Sequence[str]) -> ChiSquared:
    """That these parameters are all zero."""
    places = [fit.names.index(name) for name in names]
    values, covariance = fit.estimate[places], fit.covariance[np.ix_(places, places)]
    return ChiSquared(float(values @ np.linalg.solve(covariance, values)), len(places))


def hansen(fit: Fit) -> ChiSquared:
    """That every moment of a GMM fit can be zero at once."""
    freedom = len(fit.fitted) - int(fit.parameters.free.sum())
    return ChiSquared(float(fit.fitted @ fit.fitted), freedom)
