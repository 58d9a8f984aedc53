"""The moments of a sample of windows, and their derivatives.

They are u·z. The default form adds v = u·g_t − Σ ±(T/A)·tilt, which has mean zero although g_t
shares errors with u, and separates σ² from β. It also divides all by D = (1 − αβ)·mean(T0)/A0.
Without D, u vanishes for any data as ρ and αβ near 1, or as σ² grows, and a search heads there.
"""

import numpy as np

from eulerbounds.estimators.fitting.gmm import covariance_of_mean
from eulerbounds.estimators.fitting.parameters import complex_slopes
from eulerbounds.studies.habits.estimator.terms import ALPHA, BETA, Terms, terms
from eulerbounds.studies.habits.estimator.windows import LAGGED_GROWTH, Windows


class Moments:
    def __init__(self, windows: Windows, balanced: bool) -> None:
        self.windows, self.balanced = windows, balanced
        self.households = len(windows.starts)
        self.instruments = (
            np.vstack([windows.z, windows.x[LAGGED_GROWTH]]) if balanced else windows.z
        )
        self.weighted = self.instruments * windows.weight
        self._sizes = np.diff(windows.starts, append=len(windows.weight))
        self._latest: tuple[bytes, Terms, np.ndarray] | None = None

    def mean(self, parameters: np.ndarray) -> np.ndarray:
        """Of the households' sums."""
        found, factors = self._evaluate(parameters)
        return self._combine(parameters, found, self.weighted @ factors.T)

    def by_household(self, parameters: np.ndarray) -> np.ndarray:
        found, factors = self._evaluate(parameters)
        moments = self.weighted * (found.level @ factors)
        if self.balanced:
            moments[-1] -= self.windows.weight * ((found.level * found.tilt) @ factors)
            moments /= self._scale(parameters, found, self.windows.weight @ factors[0])
        return np.add.reduceat(moments, self.windows.starts, axis=1)

    def covariance(self, parameters: np.ndarray) -> np.ndarray:
        return covariance_of_mean(self.by_household(parameters))

    def slopes(self, parameters: np.ndarray, emphasis: np.ndarray | None = None) -> np.ndarray:
        """Of `mean`, or of the mean in which each household is multiplied by its `emphasis`."""
        found, factors = self._evaluate(parameters)
        if emphasis is not None:
            factors = factors * np.repeat(emphasis, self._sizes)
        sums = self.weighted @ factors.T
        by_slope = np.stack([(self.weighted * row) @ self.windows.x.T for row in factors], axis=1)

        def near(moved: np.ndarray) -> np.ndarray:
            there = terms(moved, self.balanced)
            shift = (by_slope * (there.slopes - found.slopes)).sum(axis=2)
            return self._combine(moved, there, sums + shift)

        return complex_slopes(near, parameters)

    def _evaluate(self, parameters: np.ndarray) -> tuple[Terms, np.ndarray]:
        """A search asks for the derivatives where it has just asked for the moments."""
        if self._latest is None or self._latest[0] != parameters.tobytes():
            found = terms(parameters, self.balanced)
            self._latest = parameters.tobytes(), found, np.exp(found.slopes @ self.windows.x)
        return self._latest[1:]

    def _combine(self, parameters: np.ndarray, found: Terms, sums: np.ndarray) -> np.ndarray:
        """`sums` are by instrument and term."""
        moments = sums @ found.level / self.households
        if self.balanced:
            moments[-1] -= sums[0] @ (found.level * found.tilt) / self.households
            moments /= self._scale(parameters, found, sums[0, 0])
        return moments

    def _scale(self, parameters: np.ndarray, found: Terms, total: float) -> float:
        level = -found.level[0] * total / len(self.windows.weight)
        return (1 - parameters[ALPHA] * parameters[BETA]) * level
