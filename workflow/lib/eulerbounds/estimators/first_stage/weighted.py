"""Weighted means, medians and regressions, with standard errors by cluster or household."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from eulerbounds.surveys.layouts import CLUSTER


class Estimate(NamedTuple):
    value: float
    se: float


class Slopes(NamedTuple):
    values: np.ndarray
    covariance: np.ndarray
    residuals: np.ndarray

    @property
    def se(self) -> np.ndarray:
        return np.sqrt(np.maximum(np.diag(self.covariance), 0))

    def combined(self, by: np.ndarray) -> "Slopes":
        return Slopes(by @ self.values, by @ self.covariance @ by.T, self.residuals)


def weights(rows: pd.DataFrame) -> np.ndarray:
    return rows["weight"].to_numpy(float) if "weight" in rows else np.ones(len(rows))


def sandwich(rows: pd.DataFrame, information: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """The covariance of estimates at which the rows' weighted `scores` add up to zero."""
    cluster = pd.factorize(rows[CLUSTER if CLUSTER in rows else "household"])[0]
    sums = np.array([np.bincount(cluster, weights(rows) * score) for score in scores.T])
    effects = np.linalg.pinv(information, hermitian=True) @ sums
    return effects @ effects.T


def regression(rows: pd.DataFrame, x: np.ndarray, y: np.ndarray) -> Slopes:
    weighted = x.T * weights(rows)
    values = np.linalg.lstsq(information := weighted @ x, weighted @ y)[0]
    residuals = y - x @ values
    return Slopes(values, sandwich(rows, information, x * residuals[:, None]), residuals)


def mean(rows: pd.DataFrame, values: pd.Series | np.ndarray) -> Estimate:
    """Of the values that are known, or NaN if none is."""
    values = np.asarray(values, float)
    known = ~np.isnan(values) & (weights(rows) > 0)
    if not known.any():
        return Estimate(np.nan, np.nan)
    found = regression(rows[known], np.ones((known.sum(), 1)), values[known])
    return Estimate(found.values.item(), found.se.item())


def median(rows: pd.DataFrame, values: np.ndarray) -> Estimate:
    """The standard error is from the interval of Woodruff (1952). Every value must be known."""

    def quantile(share: np.ndarray | float) -> np.ndarray:
        return np.quantile(values, share, weights=weights(rows), method="inverted_cdf")

    middle = float(quantile(0.5))
    margin = min(2 * mean(rows, values <= middle).se, 0.5)
    low, high = quantile(np.array([0.5 - margin, 0.5 + margin]))
    return Estimate(middle, float(high - low) / 4)


def within(rows: pd.DataFrame, unit: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """Each of `columns`, less its weighted mean in the row's `unit`."""
    code, weight = pd.factorize(unit)[0], weights(rows)
    totals = np.array([np.bincount(code, weight * column) for column in columns.T])
    return columns - (totals / np.bincount(code, weight)).T[code]


def years_since(rows: pd.DataFrame, gaps: tuple[int, ...]) -> pd.Series:
    """Since the household's row before, or NaN unless that is one of `gaps`."""
    gap = rows.groupby("household", observed=True)["year"].diff()
    return gap.where(gap.isin(gaps) & (weights(rows) > 0))
