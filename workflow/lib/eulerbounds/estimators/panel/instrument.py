"""The cohort-mean instrument, and the sampling error that estimating it adds to a moment."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement
from typing import Self

import numpy as np
from scipy import sparse

from eulerbounds.estimators.panel.clustered import Matrix
from eulerbounds.estimators.panel.pairs import Pairs

# Dense blocks are several times as fast, if at least this share of their entries is a pair.
LEAST_FILLED = 0.25


class CohortCells:
    """The cells of one cohort and year. Every sample and both instruments share these sums."""

    def __init__(self, pairs: Pairs) -> None:
        self.pairs = pairs
        self.weight = np.bincount(pairs.cell, pairs.weight)
        self.change = np.bincount(pairs.cell, pairs.weight * pairs.kid_change)

    @cached_property
    def by_cluster(self) -> tuple[sparse.coo_array, sparse.coo_array]:
        """`weight` and `change`, with a row for each cluster."""
        pairs, changed = self.pairs, np.flatnonzero(self.pairs.kid_change)
        shape, change = (pairs.clusters, len(self.weight)), pairs.weight * pairs.kid_change
        return (
            sparse.coo_array((pairs.weight, (pairs.cluster, pairs.cell)), shape),
            sparse.coo_array(
                (change[changed], (pairs.cluster[changed], pairs.cell[changed])), shape
            ),
        )

    def double_counted(self, sample: np.ndarray, loadings: np.ndarray) -> np.ndarray:
        """Σ over couples of clusters g < h of (a_g·b_h + a_h·b_g)², by sums over cells.

        a is a cluster's `loadings` in each cell, and b its Δk less the cell's mean. Their product
        is in the scores of both clusters, so squared scores count its variance twice.
        """
        total = np.zeros((len(loadings), len(loadings)))
        blocks = [self._blocks(sample, row) for row in loadings]
        for (b, bb), *a in zip(self._surprises, *blocks, strict=True):
            ab, own = [one.T @ b for one in a], [(one * b).sum(axis=1) for one in a]
            for i, j in combinations_with_replacement(range(len(a)), 2):
                everyone = ((a[i].T @ a[j]) * bb).sum() + (ab[i] * ab[j].T).sum()
                total[i, j] += everyone - 2 * own[i] @ own[j]
        return total + np.triu(total, 1).T

    @cached_property
    def _surprises(self) -> list[tuple[Matrix, Matrix]]:
        """b and b′b."""
        pairs = self.pairs
        surprise = pairs.weight * (pairs.kid_change - (self.change / self.weight)[pairs.cell])
        return [(b, b.T @ b) for b in self._blocks(slice(None), surprise)]

    def _blocks(self, sample: np.ndarray | slice, values: np.ndarray) -> Iterator[Matrix]:
        """The sums of `values` by cluster and cell, in blocks that share no cluster and no cell."""
        pairs = self.pairs
        if self._by_cohort is None:
            places = (pairs.cluster[sample], pairs.cell[sample])
            yield sparse.csr_array((values, places), shape=(pairs.clusters, len(self.weight)))
        else:
            slots, starts, shape = self._by_cohort
            grid = np.zeros(shape)
            grid.ravel()[slots[sample]] = values
            yield from np.split(grid, starts)

    @cached_property
    def _by_cohort(self) -> tuple[np.ndarray, np.ndarray, tuple[int, int]] | None:
        """A household has one cohort, so each cohort can be a dense block of households by years.

        These are each pair's place in the stacked blocks, where the later blocks start, and the
        shape of the stack.
        """
        pairs, shape = self.pairs, (self.pairs.clusters, int(self.pairs.year.max()) + 1)
        if not pairs.by_household or len(pairs.row) < LEAST_FILLED * shape[0] * shape[1]:
            return None
        cohort, rank = np.zeros((2, pairs.clusters), np.int64)
        cohort[pairs.household] = pairs.cohort
        rank[np.argsort(cohort, kind="stable")] = np.arange(pairs.clusters)
        starts = np.bincount(cohort).cumsum()[:-1]
        return rank[pairs.household] * shape[1] + pairs.year, starts, shape


@dataclass(frozen=True)
class CohortMean:
    """Z: the weighted mean Δk in each pair's cohort and year, with or without the pair itself."""

    cells: CohortCells
    leave_one_out: bool
    values: np.ndarray  # NaN where leaving the pair out leaves nothing.

    @classmethod
    def of(cls, cells: CohortCells, leave_one_out: bool) -> Self:
        pairs = cells.pairs
        if not leave_one_out:
            return cls(cells, False, (cells.change / cells.weight)[pairs.cell])
        divisor = cells.weight[pairs.cell] - pairs.weight
        total = cells.change[pairs.cell] - pairs.weight * pairs.kid_change
        return cls(cells, True, total / np.where(divisor > 0, divisor, np.nan))

    def divisor(self, sample: np.ndarray) -> np.ndarray:
        """The weight of the pairs in each one's mean."""
        pairs = self.cells.pairs
        whole = self.cells.weight[pairs.cell[sample]]
        return whole - pairs.weight[sample] if self.leave_one_out else whole

    def spread(self, sample: np.ndarray, terms: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each cluster's effect on each Σ Z·terms[i] by way of Z, and what is counted twice."""
        loadings = terms / self.divisor(sample)
        scores = np.array([self._scores(sample, row) for row in loadings])
        return scores, self.cells.double_counted(sample, loadings)

    def _scores(self, sample: np.ndarray, loading: np.ndarray) -> np.ndarray:
        """Clusters outside the sample have an effect too, since Z is a mean over all pairs."""
        pairs, count = self.cells.pairs, len(self.cells.weight)
        cell, loaded_mean = pairs.cell[sample], loading * self.values[sample]
        weights, changes = self.cells.by_cluster
        scores = changes @ np.bincount(cell, loading, count)
        scores -= weights @ np.bincount(cell, loaded_mean, count)
        if self.leave_one_out:
            own = pairs.weight[sample] * (pairs.kid_change[sample] * loading - loaded_mean)
            scores -= np.bincount(pairs.cluster[sample], own, pairs.clusters)
        return scores
