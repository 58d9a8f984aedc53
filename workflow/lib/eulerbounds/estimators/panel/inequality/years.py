"""Shocks to everyone's consumption in a year, which errors that are clustered do not hold."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import fdtrc, ndtri, stdtrit

from eulerbounds.estimators.panel.inequality.cells import BAND_YEARS, LEAST_PAIRS
from eulerbounds.estimators.panel.inequality.means import Means, Observations, cell_means
from eulerbounds.estimators.panel.pairs import Pairs
from eulerbounds.estimators.panel.regression import band_effects

LEAST_YEARS = 4  # Pairs of years, to estimate the shock's variance.


@dataclass(frozen=True)
class Years:
    """Mean growth between each pair of years, net of what the ages in it lead one to expect."""

    growth: np.ndarray
    covariance: np.ndarray
    clusters: float  # The effective number in the year that has most.
    # The mean variance that a shock gives them, over that which it gives to one commonest gap.
    exposure: float = 1.0

    @classmethod
    def none(cls) -> Self:
        return cls(np.empty(0), np.empty((0, 0)), 0)

    @classmethod
    def from_means(cls, means: Means, exposures: np.ndarray | float = 1.0) -> Self:
        covariance = means.covariance[0, :, 0]
        keep = (means.pairs >= LEAST_PAIRS) & np.isfinite(np.diag(covariance))
        if not keep.any():
            return cls.none()
        exposure = float(np.broadcast_to(exposures, keep.shape)[keep].mean())
        clusters = np.nanmax(means.clusters)
        return cls(means.values[0, keep], covariance[np.ix_(keep, keep)], clusters, exposure)

    @classmethod
    def of(cls, pairs: Pairs, places: np.ndarray, growth: np.ndarray) -> Self:
        """Of the pairs at `places`, which have one gap and are `in_clusters`."""
        if not len(places):
            return cls.none()
        year, band, weight = (
            pairs.year[places],
            pairs.age[places] // BAND_YEARS,
            pairs.weight[places],
        )
        net = growth[places] - band_effects(year, band, weight, growth[places])[band]
        counts = np.bincount(year)
        holds = np.eye(len(counts), dtype=bool)[:, counts > 0]
        seen = Observations(year, [net], weight, pairs.cluster[places])
        return cls.from_means(cell_means(seen, holds))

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
        variance = max(np.var(self.growth, ddof=1) - noise, 0) / self.exposure
        return float(np.sqrt(variance) * stdtrit(count - 1, 0.95) / ndtri(0.95))


def shock_shares(
    kind: np.ndarray, holds: np.ndarray, weight: np.ndarray, year: np.ndarray, gap: np.ndarray
) -> np.ndarray:
    """The weight of each year's shock in each cell's mean growth, by cell and year.

    `year` is that of each pair's later row. A pair has the shocks of all the years that it spans.
    """
    end = year - (year - gap).min()
    width = int(end.max()) + 1
    entering, leaving = (
        np.bincount(kind * width + time, weight, len(holds) * width) for time in (end - gap, end)
    )
    spanning = (entering - leaving).reshape(-1, width).cumsum(axis=1)
    return holds.T @ spanning / (np.bincount(kind, weight, len(holds)) @ holds)[:, None]
