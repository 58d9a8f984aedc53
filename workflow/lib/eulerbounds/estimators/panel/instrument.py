"""The cohort-mean instrument, and the sampling error that estimating it adds to a moment."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy import sparse

from eulerbounds.estimators.panel.pairs import Pairs


@dataclass(frozen=True)
class CohortMean:
    """Z: the weighted mean Δk in each pair's cohort and year, with or without the pair itself."""

    pairs: Pairs
    leave_one_out: bool
    values: np.ndarray  # NaN where leaving the pair out leaves nothing.
    divisor: np.ndarray

    @classmethod
    def of(cls, pairs: Pairs, leave_one_out: bool) -> Self:
        divisor = _cell_sums(pairs, pairs.weight, leave_one_out)
        total = _cell_sums(pairs, pairs.weight * pairs.kid_change, leave_one_out)
        values = np.divide(total, divisor, out=np.full(len(total), np.nan), where=divisor > 0)
        return cls(pairs, leave_one_out, values, divisor)

    def scores(self, sample: np.ndarray, terms: np.ndarray) -> np.ndarray:
        """Each household's effect on Σ Z·terms over `sample`, by way of its part in Z.

        Households outside the sample have one too, since Z is a mean over all pairs.
        """
        pairs = self.pairs
        loading, loaded_mean = np.zeros((2, len(self.values)))
        loading[sample] = terms / self.divisor[sample]
        loaded_mean[sample] = loading[sample] * self.values[sample]
        effect = pairs.kid_change * _cell_sums(pairs, loading, self.leave_one_out)
        effect -= _cell_sums(pairs, loaded_mean, self.leave_one_out)
        return np.bincount(pairs.household, pairs.weight * effect, pairs.households)

    def covariance(self, sample: np.ndarray, terms: np.ndarray, scores: np.ndarray) -> np.ndarray:
        """The covariance of the moments Σ Z·terms[i], given their whole scores by household.

        The product of one household's Δk and another's residual is in the scores of both, so
        squared scores count its variance twice. One count is taken off, which can be at most half.
        """
        squares = scores @ scores.T
        twice = self._double_counted(sample, terms)
        share = np.linalg.eigvals(np.linalg.pinv(squares) @ twice).real.max()
        return squares - twice * (0.5 / share if share > 0.5 else 1.0)

    @cached_property
    def _surprises(self) -> tuple[sparse.csr_array, sparse.csc_array]:
        """b, each household's Δk less its cell's mean, and b′b. Every sample needs the same."""
        pairs = self.pairs
        cell_weight = _cell_sums(pairs, pairs.weight, False)
        cell_mean = _cell_sums(pairs, pairs.weight * pairs.kid_change, False) / cell_weight
        b = _by_household_and_cell(
            pairs, slice(None), pairs.weight * (pairs.kid_change - cell_mean)
        )
        return b, b.T @ b

    def _double_counted(self, sample: np.ndarray, terms: np.ndarray) -> np.ndarray:
        """Σ over couples of households g < h of (a_g·b_h + a_h·b_g)², by sums over cells."""
        pairs = self.pairs
        b, bb = self._surprises
        a = [_by_household_and_cell(pairs, sample, row / self.divisor[sample]) for row in terms]
        ab = [one.T @ b for one in a]
        own = [one.multiply(b).sum(axis=1) for one in a]
        total = np.empty((len(a), len(a)))
        for i, j in zip(*np.triu_indices(len(a)), strict=True):
            everyone = (a[i].T @ a[j]).multiply(bb).sum() + ab[i].multiply(ab[j].T).sum()
            total[i, j] = total[j, i] = everyone - 2 * own[i] @ own[j]
        return total


def _cell_sums(pairs: Pairs, values: np.ndarray, leave_one_out: bool) -> np.ndarray:
    sums = np.bincount(pairs.cell, values)[pairs.cell]
    return sums - values if leave_one_out else sums


def _by_household_and_cell(
    pairs: Pairs, sample: np.ndarray | slice, values: np.ndarray
) -> sparse.csr_array:
    starts = np.searchsorted(pairs.household[sample], np.arange(pairs.households + 1))
    shape = (pairs.households, pairs.cell.max() + 1)
    return sparse.csr_array((values, pairs.cell[sample], starts), shape=shape)
