"""The change in children that a pair can expect: that of other households like it."""

from functools import cached_property

import numpy as np
import pandas as pd

from eulerbounds.estimators.panel.inequality.cells import BAND_YEARS
from eulerbounds.estimators.panel.pairs import Pairs

LEAST_OTHERS = 20  # Pairs in a cell. With fewer, its age band takes its place.
MOST_KIDS = 3  # The last count stands for any more too, and the code after it for an unknown one.
_COUNTS = MOST_KIDS + 2


class Others:
    """Means over the pairs of the same cell, less those of a pair's own cluster."""

    def __init__(
        self, cell: np.ndarray, own: np.ndarray, weight: np.ndarray, gap: np.ndarray
    ) -> None:
        """`own` has a code for each cell and cluster together."""
        is_used = np.zeros(own.max() + 1, bool)
        is_used[own] = True
        self._own, self._weight, self._gap = (np.cumsum(is_used) - 1)[own], weight, gap
        self._cell = np.empty(is_used.sum(), np.intp)  # Of each of those codes.
        self._cell[self._own] = cell

    def count(self) -> np.ndarray:
        return self._of_others(None)[self._own]

    def mean(self, weighted_change: np.ndarray) -> np.ndarray:
        """The others' change a year, times the pair's own years. NaN if there are no others."""
        return (self._of_others(weighted_change) / self._years)[self._own] * self._gap

    def _of_others(self, values: np.ndarray | None) -> np.ndarray:
        own = np.bincount(self._own, values)
        return np.bincount(self._cell, own)[self._cell] - own

    @cached_property
    def _years(self) -> np.ndarray:
        years = self._of_others(self._weight * self._gap)
        return np.where(years > 0, years, np.nan)

    @cached_property
    def sizes(self) -> np.ndarray:
        """The pairs in each cell."""
        return np.bincount(self._cell, np.bincount(self._own))


class Instrument:
    """For the pairs at `places`, savers or not. `earlier_kids` is the count two waves before."""

    def __init__(self, pairs: Pairs, places: np.ndarray, earlier_kids: np.ndarray) -> None:
        weight, gap, cluster = pairs.weight[places], pairs.gap[places], pairs.cluster[places]
        band = (pairs.age[places] // BAND_YEARS).astype(np.intp)
        own = cluster * (band.max() + 1) + band
        # A household's ages nearly always rise, which saves hashing its codes.
        steps = np.diff(own, prepend=own[0])
        own = np.cumsum(steps > 0) if (steps >= 0).all() else pd.factorize(own)[0]
        count = np.nan_to_num(np.minimum(earlier_kids[places], MOST_KIDS), nan=_COUNTS - 1)
        count = count.astype(np.intp)
        self._bands = Others(band, own, weight, gap)
        self._cells = Others(band * _COUNTS + count, own * _COUNTS + count, weight, gap)
        self._in_small_cells = np.flatnonzero(self._cells.count() < LEAST_OTHERS)
        self._weight = weight

    def expected(self, change: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """By age and children, and by age alone."""
        weighted = self._weight * change
        by_both, by_age = self._cells.mean(weighted), self._bands.mean(weighted)
        by_both[self._in_small_cells] = by_age[self._in_small_cells]
        return by_both, by_age

    def contrasts(self) -> dict[str, bool]:
        """Whether each variant has cells to compare.

        If not, its instrument varies only by leaving out a pair's own Δk, and so is that Δk.
        """
        large = np.flatnonzero(self._cells.sizes > LEAST_OTHERS)
        across = (self._bands.sizes > LEAST_OTHERS).sum() > 1
        within = len(large) > len(np.unique(large // _COUNTS))
        return {"pooled": across or within, "across_ages": across, "within_ages": within}
