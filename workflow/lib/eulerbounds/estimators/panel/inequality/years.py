"""Shocks to everyone's consumption in a year, which errors that are clustered do not hold."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import fdtrc, ndtri, stdtrit

from eulerbounds.estimators.panel.inequality.cells import BAND_YEARS, LEAST_PAIRS
from eulerbounds.estimators.panel.inequality.means import cell_means
from eulerbounds.estimators.panel.pairs import Pairs

LEAST_YEARS = 4  # Pairs of years, to estimate the shock's variance.


@dataclass(frozen=True)
class Years:
    """Mean growth between each pair of years, net of what the ages in it lead one to expect."""

    growth: np.ndarray
    covariance: np.ndarray
    clusters: float  # The effective number in the year that has most.

    @classmethod
    def of(cls, pairs: Pairs, places: np.ndarray, growth: np.ndarray) -> Self:
        """Of the pairs at `places`, which have one gap and are `in_clusters`."""
        if not len(places):
            return cls(np.empty(0), np.empty((0, 0)), 0)
        year, band, weight = (
            pairs.year[places],
            pairs.age[places] // BAND_YEARS,
            pairs.weight[places],
        )
        net = growth[places] - _band_effects(year, band, weight, growth[places])[band]
        counts = np.bincount(year)
        holds = np.eye(len(counts), dtype=bool)[:, counts > 0]
        means = cell_means(year, holds, [net], weight, pairs.cluster[places])
        covariance = means.covariance[0, :, 0]
        keep = (means.pairs >= LEAST_PAIRS) & np.isfinite(np.diag(covariance))
        return cls(means.values[0, keep], covariance[np.ix_(keep, keep)], means.clusters.max())

    @property
    def p_value(self) -> float:
        """Of the hypothesis that all have one mean, by Hotelling's test. NaN if there is none."""
        contrasts = np.diff(np.eye(len(self.growth)), axis=0)
        count, freedom = len(contrasts), self.clusters - len(contrasts)
        if count < 1 or freedom < 1:
            return np.nan
        gaps = contrasts @ self.growth
        # A trace of variance keeps an exact fit from dividing by zero.
        covariance = contrasts @ self.covariance @ contrasts.T + 1e-12 * np.eye(count)
        wald = gaps @ np.linalg.solve(covariance, gaps)
        return float(fdtrc(count, freedom, wald * freedom / (count * (self.clusters - 1))))

    @property
    def shock(self) -> float:
        """Its standard deviation, raised by as much as a t quantile exceeds a normal one."""
        count = len(self.growth)
        noise = (np.trace(self.covariance) - self.covariance.sum() / count) / (count - 1)
        variance = max(np.var(self.growth, ddof=1) - noise, 0)
        return float(np.sqrt(variance) * stdtrit(count - 1, 0.95) / ndtri(0.95))


def _band_effects(
    year: np.ndarray, band: np.ndarray, weight: np.ndarray, growth: np.ndarray
) -> np.ndarray:
    """From a regression on dummies for both. What could be either goes to the years."""
    shape = (int(year.max()) + 1, int(band.max()) + 1)
    weights, sums = (
        np.bincount(year * shape[1] + band, values, shape[0] * shape[1]).reshape(shape)
        for values in (weight, weight * growth)
    )
    shares = weights / np.maximum(weights.sum(axis=1, keepdims=True), np.finfo(float).tiny)
    within = np.diag(weights.sum(axis=0) + 1e-9 * weights.sum()) - shares.T @ weights
    return np.linalg.solve(within, sums.sum(axis=0) - shares.T @ sums.sum(axis=1))


def shock_covariance(
    kind: np.ndarray, holds: np.ndarray, weight: np.ndarray, year: np.ndarray, gap: np.ndarray
) -> np.ndarray:
    """Among the cells' mean growth, from a random walk whose yearly steps have a variance of 1.

    `year` is that of each pair's later row. Pairs share the steps of the years that both span.
    """
    end = year - (year - gap).min()
    width = int(end.max()) + 1
    entering, leaving = (
        np.bincount(kind * width + time, weight, len(holds) * width) for time in (end - gap, end)
    )
    spanning = (entering - leaving).reshape(-1, width).cumsum(axis=1)
    shares = holds.T @ spanning / (np.bincount(kind, weight, len(holds)) @ holds)[:, None]
    return shares @ shares.T
