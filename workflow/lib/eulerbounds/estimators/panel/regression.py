"""Δlog C on Δk and year dummies, by OLS or with one instrument.

Taking out year means leaves a single regressor, so time and memory are linear in the rows.
"""

from copy import copy
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from eulerbounds.estimators.panel.instrument import CohortMean
from eulerbounds.estimators.panel.pairs import Pairs

ROUNDING = 1e-12  # A sum below this share of its scale counts as 0.


@dataclass(frozen=True)
class Slope:
    estimate: float = np.nan
    se: float = np.nan
    se_cluster: float = np.nan
    n: int = 0
    first_stage_f: float = np.nan


class Spread(NamedTuple):
    """The sampling error of some moments."""

    scores: np.ndarray  # A row for each moment, and a column for each cluster.
    twice: np.ndarray  # The part of the squared scores that is counted twice.

    def combined(self, weights: np.ndarray) -> "Spread":
        """Of the moments `weights` @ these."""
        return Spread(weights @ self.scores, weights @ self.twice @ weights.T)

    @property
    def covariance(self) -> np.ndarray:
        """One count is taken off, which can be at most half."""
        squares = self.scores @ self.scores.T
        share = np.linalg.eigvals(np.linalg.pinv(squares) @ self.twice).real.max()
        return squares - self.twice * (0.5 / share if share > 0.5 else 1.0)


class WithinYear:
    """Takes each year's weighted mean out of a variable."""

    def __init__(self, year: np.ndarray, weight: np.ndarray) -> None:
        self.year, self.weight, self.totals = year, weight, np.bincount(year, weight)

    def __call__(self, values: np.ndarray) -> np.ndarray:
        sums = np.bincount(self.year, self.weight * values)
        means = (sums / np.where(self.totals > 0, self.totals, 1)).take(self.year)
        return np.subtract(values, means, out=means)


def band_effects(
    year: np.ndarray, band: np.ndarray, weight: np.ndarray, values: np.ndarray
) -> np.ndarray:
    """From a regression on dummies for both. What could be either goes to the years."""
    shape = (int(year.max()) + 1, int(band.max()) + 1)
    weights, sums = (
        np.bincount(year * shape[1] + band, one, shape[0] * shape[1]).reshape(shape)
        for one in (weight, weight * values)
    )
    shares = weights / np.maximum(weights.sum(axis=1, keepdims=True), np.finfo(float).tiny)
    within = np.diag(weights.sum(axis=0) + 1e-9 * weights.sum()) - shares.T @ weights
    return np.linalg.solve(within, sums.sum(axis=0) - shares.T @ sums.sum(axis=1))


class Regression:
    """On the pairs at the places `sample`. Without an `instrument` it is OLS."""

    def __init__(
        self,
        pairs: Pairs,
        sample: np.ndarray,
        growth: np.ndarray,
        instrument: CohortMean | None = None,
    ) -> None:
        self.pairs, self.sample, self.growth = pairs, sample, growth
        self.n = len(sample)
        self.weight, self.year = pairs.weight[sample], pairs.year[sample]
        self.cluster = pairs.cluster[sample]
        self._within = within = WithinYear(self.year, self.weight)
        self.y, self.x = within(growth[sample]), within(pairs.kid_change[sample])
        self.clusters = int(np.count_nonzero(np.bincount(self.cluster)))
        self.freedom = self.n - int(np.count_nonzero(within.totals)) - 1
        self._use(instrument)

    def _use(self, instrument: CohortMean | None) -> None:
        self.instrument = instrument
        self.z = self._within(instrument.values[self.sample]) if instrument else self.x
        self.relevance = float((self.weight * self.z) @ self.x)

    def with_instrument(self, instrument: CohortMean) -> "Regression":
        """On those of the same pairs that have one. If all do, the rest of the work is kept."""
        known = ~np.isnan(instrument.values[self.sample])
        if not known.all():
            return Regression(self.pairs, self.sample[known], self.growth, instrument)
        other = copy(self)
        for cached in ("obstacle", "estimate"):
            vars(other).pop(cached, None)
        other._use(instrument)
        return other

    @cached_property
    def obstacle(self) -> str | None:
        """If the slope cannot be estimated, the code of the notice that says why."""
        if self.freedom < 1 or self.clusters < 2:
            return "too_few_pairs"
        rounding = ROUNDING * self.weight.sum()
        if self.weight @ self.x**2 < rounding:
            return "children_do_not_vary"
        if abs(self.relevance) < rounding:
            return "instrument_does_not_vary"
        if self.weight @ self.y**2 < ROUNDING * rounding:
            return "growth_does_not_vary"
        return None

    @cached_property
    def estimate(self) -> float:
        return float((self.weight * self.z) @ self.y / self.relevance)

    @property
    def residuals(self) -> np.ndarray:
        return self.y - self.estimate * self.x

    @property
    def cluster_correction(self) -> float:
        return self.clusters / (self.clusters - 1) * (self.n - 1) / self.freedom

    def slope(self) -> Slope:
        """The textbook statistics, which take the instrument as given."""
        if self.obstacle:
            return Slope(n=self.n)
        terms = self.weight * self.z * self.residuals / self.relevance
        se = np.sqrt(terms @ terms * self.n / self.freedom)
        sums = np.bincount(self.cluster, terms)
        se_cluster = np.sqrt(sums @ sums * self.cluster_correction)
        return Slope(self.estimate, se, se_cluster, self.n, self._first_stage_f())

    def _first_stage_f(self) -> float:
        if not self.instrument:
            return np.nan
        weighted = self.weight * self.z
        terms = weighted * (self.x - self.z * self.relevance / (weighted @ self.z))
        with np.errstate(divide="ignore"):
            return self.relevance**2 / (terms @ terms * self.n / self.freedom)

    def moments(self, *outcomes: np.ndarray) -> Spread:
        """The sampling error of each Σ w·Z·outcome, allowing that Z is estimated."""
        terms = self.weight * np.array(outcomes)
        spread = moment_spread(self.pairs, self.sample, self.z, terms, self.instrument)
        return spread.combined(np.sqrt(self.cluster_correction) * np.eye(len(outcomes)))


def moment_spread(
    pairs: Pairs,
    sample: np.ndarray,
    z: np.ndarray,
    terms: np.ndarray,
    instrument: CohortMean | None,
    first_step: np.ndarray | float = 0.0,
) -> Spread:
    """Of the moments Σ z·terms[i].

    `first_step` is each cluster's effect on them by way of a parameter that was estimated before.
    """
    cluster = pairs.cluster[sample]
    scores = np.array([np.bincount(cluster, z * row, pairs.clusters) for row in terms])
    scores += first_step
    if instrument is None:
        return Spread(scores, np.zeros((len(terms), len(terms))))
    by_way_of_z, twice = instrument.spread(sample, terms)
    return Spread(scores + by_way_of_z, twice)
