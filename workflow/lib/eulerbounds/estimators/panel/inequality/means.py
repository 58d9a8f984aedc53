"""Weighted sums in cells that may overlap, with their covariance by cluster.

The observations come in *kinds*, and a cell treats all those of one kind alike. So the rows are
read once, however many cells there are.
"""

from typing import NamedTuple

import numpy as np

from eulerbounds.estimators.panel.clustered import chunks


class Observations(NamedTuple):
    """Pairs of a panel, or rows of cross-sections. Each cluster's are together."""

    kind: np.ndarray
    variables: list[np.ndarray]
    weight: np.ndarray
    cluster: np.ndarray

    def totals(self, kinds: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each kind's count and weight, and its weighted sum of each variable."""
        count, weight, *sums = (
            np.bincount(self.kind, values, kinds)
            for values in (None, self.weight, *(self.weight * one for one in self.variables))
        )
        return count, weight, np.array(sums)


class Means(NamedTuple):
    pairs: np.ndarray
    clusters: np.ndarray  # Kish's effective number: the smaller, the more unequal the weights are.
    values: np.ndarray  # (variables, cells)
    covariance: np.ndarray  # (variables, cells, variables, cells); NaN for a cell of one cluster


def cell_means(seen: Observations, holds: np.ndarray) -> Means:
    """`holds` says whether each kind is in each cell."""
    count, total, sums = (values @ holds for values in seen.totals(len(holds)))
    means, shares = sums / total, holds / total
    clusters, covariance = sampling_error(seen, shares, means[:, None], shares)
    return Means(count, clusters, means, covariance)


def sampling_error(
    seen: Observations, factors: np.ndarray, fitted: np.ndarray, shares: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The effective clusters and the covariance of each cell's Σ weight·factor·variable.

    An observation's influence is its weight·factor·(variable − fitted), and it carries the share
    weight·share of the cell. All three are by kind and cell, and `fitted` first by variable.
    """
    (kinds, cells), varying = factors.shape, np.flatnonzero([np.ptp(one) for one in seen.variables])
    expected = np.hstack([np.empty((kinds, 0)), *(factors * fitted[varying])])
    products = np.zeros((len(varying) * cells, len(varying) * cells))
    clusters, squared_shares = np.zeros((2, cells))
    for chunk in chunks(seen.cluster):
        weights, by_kind = seen.weight[chunk.pairs], chunk.by_key(seen.kind[chunk.pairs], kinds)
        mass = by_kind(weights)
        carried, gaps = mass @ shares, mass @ expected
        for place, variable in enumerate(varying):
            sums = by_kind(weights * seen.variables[variable][chunk.pairs]) @ factors
            gaps[:, place * cells : (place + 1) * cells] -= sums
        products += gaps.T @ gaps
        clusters += np.count_nonzero(carried, axis=0)
        squared_shares += np.einsum("gc,gc->c", carried, carried)
    covariance, every = np.zeros((len(seen.variables), cells) * 2), np.arange(cells)
    covariance[np.ix_(varying, every, varying, every)] = products.reshape((len(varying), cells) * 2)
    effective = 1 / np.where(clusters > 0, squared_shares, np.nan)
    return effective, corrected(covariance, clusters, 1)


def corrected(covariance: np.ndarray, count: np.ndarray, lost: np.ndarray | int) -> np.ndarray:
    """Times count/(count − lost) for each cell, or NaN where no degree of freedom is left."""
    factor = np.sqrt(count / np.where(count > lost, count - lost, np.nan))
    return covariance * (factor[:, None, None] * factor)
