"""GMM with two-step or continuously updated weights.

A fit's `fitted` values are its whitened moments, so the sum of their squares is Hansen's J.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Protocol

import numpy as np

from eulerbounds.estimators.fitting.covariance import inverse_root
from eulerbounds.estimators.fitting.result import Fit
from eulerbounds.estimators.fitting.search import Search


class Moments(Protocol):
    def mean(self, values: np.ndarray) -> np.ndarray: ...

    def slopes(self, values: np.ndarray) -> np.ndarray: ...

    def covariance(self, values: np.ndarray) -> np.ndarray:
        """Of the mean."""


class ClusteredMoments(Protocol):
    def by_household(self, values: np.ndarray) -> np.ndarray:
        """A row for each moment."""

    def slopes(self, values: np.ndarray, emphasis: np.ndarray | None = None) -> np.ndarray:
        """Of the mean in which each household is multiplied by its `emphasis`."""


def covariance_of_mean(by_household: np.ndarray) -> np.ndarray:
    centred = by_household - by_household.mean(axis=1, keepdims=True)
    return centred @ centred.T / by_household.shape[1] ** 2


def with_weights(
    search: Search, moments: Moments, root: np.ndarray, starts: Sequence[np.ndarray]
) -> Fit:
    return search.least_squares(
        lambda values: root @ moments.mean(values),
        lambda values: root @ moments.slopes(values),
        starts,
    )


def two_step(
    search: Search,
    moments: Moments,
    first_root: np.ndarray,
    starts: Sequence[np.ndarray],
    restart: bool = True,
) -> tuple[Fit, np.ndarray]:
    """With the root of the second step's weights. On `restart` that step tries the starts too."""
    first = with_weights(search, moments, first_root, starts).estimate
    root = inverse_root(moments.covariance(first))
    return with_weights(search, moments, root, [first, *starts] if restart else [first]), root


class Updated:
    """Moments that are whitened by their own covariance, at every value of the parameters."""

    def __init__(self, moments: ClusteredMoments, count: int) -> None:
        self._moments, self.count = moments, count
        self._latest: tuple[bytes, np.ndarray, np.ndarray] | None = None

    def _whitened(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """A search asks for the slopes where it has just asked for the residuals."""
        if self._latest is None or self._latest[0] != values.tobytes():
            sums = self._moments.by_household(values)
            root = inverse_root(covariance_of_mean(sums))
            if len(root) < self.count:
                raise np.linalg.LinAlgError("a moment does not vary")
            self._latest = values.tobytes(), root, root @ sums
        return self._latest[1:]

    def residuals(self, values: np.ndarray) -> np.ndarray:
        with suppress(np.linalg.LinAlgError):
            return self._whitened(values)[1].mean(axis=1)
        return np.full(self.count, np.nan)

    def slopes(self, values: np.ndarray) -> np.ndarray:
        """Households are reweighted, so that these give the objective's exact gradient."""
        root, sums = self._whitened(values)
        mean = sums.mean(axis=1)
        emphasis = 1 - mean @ (sums - mean[:, None]) / sums.shape[1]
        return root @ self._moments.slopes(values, emphasis)

    def fit(self, search: Search, starts: Sequence[np.ndarray]) -> Fit:
        found = search.least_squares(self.residuals, self.slopes, starts)
        plain = self._whitened(found.estimate)[0] @ self._moments.slopes(found.estimate)
        return replace(found, covariance=search.covariance(plain))
