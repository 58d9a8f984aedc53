"""The cells: slopes on the year within windows of ages, with a fixed effect for each year of birth.

A slope is an average of the cohorts' yearly changes with no negative weight, so it obeys the
inequality as a mean of households' changes does.
"""

import numpy as np
import pandas as pd

from eulerbounds.estimators.panel.cohorts.grid import Grid, ratio
from eulerbounds.estimators.panel.inequality.cells import BAND_YEARS, GAP
from eulerbounds.estimators.panel.inequality.means import (
    Means,
    Observations,
    corrected,
    sampling_error,
)
from eulerbounds.estimators.panel.options import BoundsOptions

WIDTHS = (10, 15, 20)
LEAST_ROWS = 200


def age_windows(options: BoundsOptions) -> list[tuple[int, int]]:
    """The first and last age of each. Ages too few for any width make one window."""
    youngest, oldest = options.min_age, options.max_age
    start, end = youngest // BAND_YEARS * BAND_YEARS, (oldest // BAND_YEARS + 1) * BAND_YEARS
    windows = [
        (max(first, youngest), min(first + width - 1, oldest))
        for width in WIDTHS
        for first in range(start, end - width + 1, BAND_YEARS)
    ]
    return windows or [(youngest, oldest)]


class Windows:
    """Arrays are by kind and window."""

    def __init__(self, grid: Grid, options: BoundsOptions) -> None:
        self.grid, self.spans = grid, age_windows(options)
        first, last = np.transpose(self.spans)
        year, age = (
            one.reshape(-1, 1) for one in np.meshgrid(grid.years, grid.ages, indexing="ij")
        )
        self._cohort = np.unique(grid.born.ravel(), return_inverse=True)[1]
        seen = (first <= age) & (age <= last) & (grid.count.reshape(-1, 1) > 0)
        surveys = self._by_cohort(seen)
        self.holds = seen & (surveys[self._cohort] > 1)
        self.cohorts, self.rows = (surveys > 1).sum(axis=0), grid.count.ravel() @ self.holds
        self._weight = self.holds * grid.weight.reshape(-1, 1)
        self._time = self.holds * (year - self._cohort_mean(year))
        self._factors = ratio(self._time, (self._weight * self._time**2).sum(axis=0))

    @property
    def names(self) -> pd.DataFrame:
        ages = pd.DataFrame(self.spans, columns=["from_age", "to_age"])
        return ages.assign(leaving=False, subset="all")

    def slopes(self, seen: Observations) -> Means:
        """With the errors of Stata's `areg, vce(cluster)`. An empty window's are NaN."""
        means = self.grid.means.reshape(len(seen.variables), -1, 1)
        slopes = (means * self._weight * self._factors).sum(axis=1)
        fitted = np.array([self._cohort_mean(one) for one in means]) + slopes[:, None] * self._time
        # A trace of a share counts a cluster whose rows all lie at their cohort's mean year.
        shares = self._factors * self._time + 1e-100 * self.holds
        clusters, covariance = sampling_error(seen, self._factors, fitted, shares)
        covariance = corrected(covariance, self.rows - 1, self.cohorts)
        # Every slope is for one year, with no error in that.
        slopes = np.where(self.rows > 0, np.insert(slopes, GAP, 1, axis=0), np.nan)
        covariance = np.insert(np.insert(covariance, GAP, 0, axis=0), GAP, 0, axis=2)
        return Means(self.rows, clusters, slopes, covariance)

    def shock_shares(self) -> np.ndarray:
        """The weight of each year's shock in each slope. A shock is in every later survey."""
        years = self.grid.years
        by_survey = (self._weight * self._factors).reshape(len(years), -1, len(self.spans))
        from_then_on = by_survey.sum(axis=1)[::-1].cumsum(axis=0)[::-1]
        return np.repeat(from_then_on[1:], np.diff(years), axis=0).T

    def _by_cohort(self, values: np.ndarray) -> np.ndarray:
        return np.transpose([np.bincount(self._cohort, one) for one in values.T])

    def _cohort_mean(self, values: np.ndarray) -> np.ndarray:
        sums, weights = self._by_cohort(self._weight * values), self._by_cohort(self._weight)
        return ratio(sums, weights)[self._cohort]
