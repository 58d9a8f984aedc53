"""A sample's rows, summed by survey and age. All but the sampling errors follows from these."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from eulerbounds.estimators.panel.inequality.means import Observations


@dataclass(frozen=True)
class Grid:
    """A row's kind is its place in the grid, counted along the ages of one survey after another."""

    years: np.ndarray  # Those of the surveys in which the sample has rows.
    ages: np.ndarray  # Every age from its youngest to its oldest.
    count: np.ndarray  # (years, ages)
    weight: np.ndarray
    squared_weight: np.ndarray
    means: np.ndarray  # (variables, years, ages), and 0 where there is no row

    @classmethod
    def of(cls, seen: Observations, years: np.ndarray, ages: np.ndarray) -> Self:
        shape = (len(years), len(ages))
        count, weight, sums = seen.totals(shape[0] * shape[1])
        squared = np.bincount(seen.kind, seen.weight**2, len(count))
        means = ratio(sums, weight).reshape(-1, *shape)
        count, weight, squared = (values.reshape(shape) for values in (count, weight, squared))
        return cls(years, ages, count, weight, squared, means)

    @property
    def born(self) -> np.ndarray:
        return self.years[:, None] - self.ages

    def same_cohorts(self, earlier: int, later: int) -> tuple[tuple[int, slice], tuple[int, slice]]:
        """Two surveys' places for the years of birth that are within the ages in both."""
        apart = int(self.years[later] - self.years[earlier])
        return (earlier, slice(0, max(len(self.ages) - apart, 0))), (later, slice(apart, None))


def ratio(top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
    """0 where `bottom` is."""
    return top / np.where(bottom == 0, np.inf, bottom)
