"""Weighted means in cells that may overlap, with their covariance by cluster.

The pairs come in *kinds*, and every cell is some of the kinds. So the rows are read once, however
many cells there are.
"""

from typing import NamedTuple

import numpy as np

from eulerbounds.estimators.panel.clustered import chunks


class Means(NamedTuple):
    pairs: np.ndarray
    clusters: np.ndarray  # Kish's effective number: the smaller, the more unequal the weights are.
    values: np.ndarray  # (variables, cells)
    covariance: np.ndarray  # (variables, cells, variables, cells); NaN for a cell of one cluster


def cell_means(
    kind: np.ndarray,
    holds: np.ndarray,
    variables: list[np.ndarray],
    weight: np.ndarray,
    cluster: np.ndarray,
) -> Means:
    """`holds` says whether each kind is in each cell. Each cluster's pairs are together."""
    kinds, cells = holds.shape

    def totals(values: np.ndarray | None) -> np.ndarray:
        return np.bincount(kind, values, kinds) @ holds

    total = totals(weight)
    means = np.array([totals(weight * values) / total for values in variables])
    factors, varying = holds / total, np.flatnonzero([np.ptp(values) for values in variables])
    products = np.zeros((len(varying) * cells, len(varying) * cells))
    clusters, squared_shares = np.zeros((2, cells))
    for chunk in chunks(cluster):
        weights, by_kind = weight[chunk.pairs], chunk.by_key(kind[chunk.pairs], kinds)
        shares = by_kind(weights) @ factors
        scores = np.empty((len(shares), len(varying), cells))
        for place, variable in enumerate(varying):
            sums = by_kind(weights * variables[variable][chunk.pairs]) @ factors
            scores[:, place] = sums - shares * means[variable]
        side_by_side = scores.reshape(len(shares), -1)
        products += side_by_side.T @ side_by_side
        clusters += np.count_nonzero(shares, axis=0)
        squared_shares += np.einsum("gc,gc->c", shares, shares)
    covariance, every = np.zeros(means.shape * 2), np.arange(cells)
    covariance[np.ix_(varying, every, varying, every)] = products.reshape((len(varying), cells) * 2)
    correction = np.sqrt(clusters / np.where(clusters > 1, clusters - 1, np.nan))
    covariance *= correction[:, None, None] * correction
    return Means(totals(None), 1 / squared_shares, means, covariance)
