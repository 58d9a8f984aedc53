"""Sums by cluster, a few clusters at a time, so that they stay small and in the cache."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy import sparse

from eulerbounds.estimators.panel.pairs import Pairs

Matrix: TypeAlias = np.ndarray | sparse.csr_array
CHUNK_PAIRS = 20_000
DENSE_ENTRIES = 8  # Up to this many for each value, a dense matrix is the faster.


class Chunk(NamedTuple):
    pairs: slice
    edges: np.ndarray  # Where each of its clusters starts within it, and where the last ends.

    def by_key(self, keys: np.ndarray, count: int) -> Callable[[np.ndarray], Matrix]:
        """A function that sums values by cluster and key. A pair may have a row of each."""
        shape, edges = (len(self.edges) - 1, count), self.edges * (keys.size // len(keys))
        if shape[0] * count > DENSE_ENTRIES * keys.size:
            return lambda values: sparse.csr_array((values.ravel(), keys.ravel(), edges), shape)
        slots = np.repeat(count * np.arange(shape[0]), np.diff(edges)) + keys.ravel()
        return lambda values: np.bincount(slots, values.ravel(), shape[0] * count).reshape(shape)


def in_clusters(pairs: Pairs, places: np.ndarray) -> np.ndarray:
    """`places`, with each cluster's together."""
    if pairs.by_household:
        return places
    return places[np.argsort(pairs.cluster[places], kind="stable")]


def cluster_starts(cluster: np.ndarray) -> np.ndarray:
    is_first = np.ones(len(cluster), bool)
    np.not_equal(cluster[1:], cluster[:-1], out=is_first[1:])
    return np.flatnonzero(is_first)


def chunks(cluster: np.ndarray) -> Iterator[Chunk]:
    """Of pairs that are `in_clusters`."""
    edges = np.append(cluster_starts(cluster), len(cluster))
    cuts = np.searchsorted(edges, [*range(0, len(cluster), CHUNK_PAIRS), len(cluster)])
    for first, last in pairwise(np.unique(cuts)):
        yield Chunk(slice(edges[first], edges[last]), edges[first : last + 1] - edges[first])
