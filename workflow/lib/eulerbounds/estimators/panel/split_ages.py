"""The paper's two regressions at many split ages, from sums by age and year.

The rows are read twice in all: once for those sums, and once for every cluster's scores.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from eulerbounds.estimators.panel.clustered import chunks, cluster_starts, in_clusters
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.regression import ROUNDING, WithinYear
from eulerbounds.estimators.panel.samples import RegressionSample

# The sweep moves the split age this many years either way.
SWEEP_YEARS = 10


def by_split_age(sample: RegressionSample, options: BoundsOptions) -> Iterator[dict[str, Any]]:
    first = max(options.split_age - SWEEP_YEARS, options.min_age + 1)
    splits = np.arange(first, min(options.split_age + SWEEP_YEARS, options.max_age) + 1)
    pairs, instrument, count = sample.pairs, sample.instrument, len(splits)
    old = in_clusters(pairs, sample.places[sample.age >= first])
    young = in_clusters(pairs, sample.young(splits[-1], instrument))
    lower = _nested(sample, old, pairs.age[old] - first + 1, count, None)
    upper = _nested(sample, young, splits[-1] - pairs.age[young] + 1, count, instrument.values)
    for split_age, *slopes in zip(splits.tolist(), lower, upper[::-1], strict=True):
        for bound, slope in zip(("lower", "upper"), slopes, strict=True):
            yield sample.names | {"bound": bound, "split_age": split_age} | slope


def _nested(
    sample: RegressionSample,
    places: np.ndarray,
    reach: np.ndarray,
    count: int,
    instrument: np.ndarray | None,
) -> list[dict[str, Any]]:
    """The regressions on `count` ever smaller samples. Each pair is in the first `reach`."""
    pairs = sample.pairs
    if not len(places):
        return [{"n": 0}] * count
    year, weight, years = pairs.year[places], pairs.weight[places], int(pairs.year.max()) + 1
    last = np.minimum(reach, count).astype(np.int64) - 1  # The smallest sample that holds the pair.
    key = last * years + year

    def sums(values: np.ndarray | None) -> np.ndarray:
        """By sample and year."""
        return _from_the_end(np.bincount(key, values, count * years).reshape(count, years))

    # So that little is lost to rounding when a sample's own means are taken out.
    centred = WithinYear(year, weight)
    y, x = centred(sample.growth[places]), centred(pairs.kid_change[places])
    z = x if instrument is None else centred(instrument[places])
    total, n = sums(weight), sums(None).sum(axis=1)
    mean_y, mean_x, mean_z = (_ratio(sums(weight * values), total) for values in (y, x, z))

    def product(first: np.ndarray, second: np.ndarray, means: np.ndarray) -> np.ndarray:
        """Σ w·first·second within years, or 0 if that is only rounding."""
        raw = sums(weight * first * second).sum(axis=1)
        within = raw - (total * means).sum(axis=1)
        return np.where(np.abs(within) > ROUNDING * np.abs(raw), within, 0)

    relevance, least = product(z, x, mean_z * mean_x), ROUNDING * total.sum(axis=1)
    slope = _ratio(product(z, y, mean_z * mean_y), relevance)
    cluster = pairs.cluster[places]
    last_of_cluster = np.maximum.reduceat(last, cluster_starts(cluster))
    clusters = _from_the_end(np.bincount(last_of_cluster, minlength=count))
    freedom = n - np.count_nonzero(total, axis=1) - 1
    estimable = (freedom >= 1) & (clusters >= 2) & (np.abs(relevance) >= least)
    estimable &= product(x, x, mean_x**2) >= least
    estimable &= product(y, y, mean_y**2) >= ROUNDING * least

    squares = _squared_scores(
        (weight, y, x, z), key, cluster, slope, mean_z, mean_y - slope[:, None] * mean_x
    )
    correction = _ratio(clusters * (n - 1.0), (clusters - 1.0) * freedom)
    se = _ratio(np.sqrt(squares * np.abs(correction)), np.abs(relevance))
    slope[~estimable] = se[~estimable] = np.nan
    rows = zip(slope, se, n, strict=True)
    return [dict(zip(("estimate", "se_cluster", "n"), row, strict=True)) for row in rows]


def _squared_scores(
    columns: tuple[np.ndarray, ...],
    key: np.ndarray,
    cluster: np.ndarray,
    slope: np.ndarray,
    mean_z: np.ndarray,
    intercept: np.ndarray,
) -> np.ndarray:
    """For each sample, Σ over clusters of (Σ w·(z − mean z)·(y − slope·x − intercept))².

    Multiplied out, a pair adds six terms, whose factors depend only on its `key` and the sample.
    """
    count = len(slope)
    of_residual = np.stack(np.broadcast_arrays(1.0, -slope[:, None], -intercept), axis=-1)
    by_sample = np.concatenate([of_residual, -mean_z[..., None] * of_residual], axis=-1)
    holds = np.tri(count)[:, None, None, :]
    factors = (holds * by_sample.transpose(1, 2, 0)).reshape(-1, count)
    squares = np.zeros(count)
    for chunk in chunks(cluster):
        weight, y, x, z = (column[chunk.pairs] for column in columns)
        loaded = weight * z
        terms = np.column_stack([loaded * y, loaded * x, loaded, weight * y, weight * x, weight])
        keys = 6 * key[chunk.pairs, None] + np.arange(6)
        scores = chunk.by_key(keys, len(factors))(terms) @ factors
        squares += np.einsum("cs,cs->s", scores, scores)
    return squares


def _from_the_end(values: np.ndarray) -> np.ndarray:
    return values[::-1].cumsum(axis=0)[::-1]


def _ratio(top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
    """0 where there is nothing to divide by."""
    return np.divide(top, bottom, out=np.zeros(np.shape(top)), where=bottom != 0)
