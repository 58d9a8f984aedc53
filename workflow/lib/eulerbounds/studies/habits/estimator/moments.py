"""The moments of a sample of windows, and their derivatives.

They are u·z. The default form adds v = u·g_t − Σ ±(T/A)·tilt, which has mean zero although g_t
shares errors with u, and separates σ² from β. It also divides all by D = (1 − αβ)·mean(T0)/A0.
Without D, u vanishes for any data as ρ and αβ near 1, or as σ² grows, and a search heads there.
"""

import numpy as np

from eulerbounds.estimators.fitting.gmm import covariance_of_mean
from eulerbounds.estimators.fitting.parameters import COMPLEX_STEP
from eulerbounds.studies.habits.estimator.sums import factors_of, sums_by_household, sums_by_slope
from eulerbounds.studies.habits.estimator.terms import ALPHA, BETA, T0, Terms, moving_slopes, terms
from eulerbounds.studies.habits.estimator.windows import LAGGED_GROWTH, Windows

CONSTANT = 0  # the first instrument


class Moments:
    """Continuously updated weights undo any scale, so for them the moments need not be `scaled`."""

    def __init__(self, windows: Windows, balanced: bool, scaled: bool = True) -> None:
        self.windows, self.balanced, self.scaled = windows, balanced, balanced and scaled
        self.households, self._x = len(windows.starts), np.ascontiguousarray(windows.x)
        self.instruments = np.vstack([windows.z, *[windows.x[LAGGED_GROWTH]] * balanced])
        self.weighted = np.ascontiguousarray(self.instruments * windows.weight)
        self._edges = np.append(windows.starts, len(windows.weight))
        self._moving = moving_slopes(len(windows.shifters), balanced)
        self._latest: tuple[bytes, Terms, np.ndarray] | None = None

    def mean(self, parameters: np.ndarray) -> np.ndarray:
        """Of the households' sums."""
        found, factors = self._evaluate(parameters)
        return self._combine(parameters, found, self.weighted @ factors.T)

    def by_household(self, parameters: np.ndarray) -> np.ndarray:
        found, factors = self._evaluate(parameters)
        levels = np.array([found.level, found.level * found.tilt])
        sums = sums_by_household(self.weighted, factors, levels, self._edges)
        moments, bias = sums[:-1], sums[-1]
        if self.balanced:
            moments[-1] -= bias
        if self.scaled:
            moments /= self._scale(parameters, found, self.windows.weight @ factors[T0])
        return moments

    def covariance(self, parameters: np.ndarray) -> np.ndarray:
        return covariance_of_mean(self.by_household(parameters))

    def slopes(self, parameters: np.ndarray, emphasis: np.ndarray | None = None) -> np.ndarray:
        """Of `mean`, or of the mean in which each household is multiplied by its `emphasis`."""
        _, factors = self._evaluate(parameters)
        if emphasis is not None:
            factors = factors * np.repeat(emphasis, np.diff(self._edges))
        by_slope = sums_by_slope(self.weighted, factors, self._x, self._moving)
        moved = parameters + 1j * COMPLEX_STEP * np.eye(len(parameters))
        near = terms(moved, self.balanced)
        shift = np.einsum("itv,ptv->pit", by_slope, near.slopes.imag)
        sums = self.weighted @ factors.T + 1j * shift
        return self._combine(moved, near, sums).imag.T / COMPLEX_STEP

    def _evaluate(self, parameters: np.ndarray) -> tuple[Terms, np.ndarray]:
        """A search asks for the derivatives where it has just asked for the moments."""
        if self._latest is None or self._latest[0] != parameters.tobytes():
            found = terms(parameters, self.balanced)
            self._latest = parameters.tobytes(), found, factors_of(found.slopes, self._x)
        return self._latest[1:]

    def _combine(self, parameters: np.ndarray, found: Terms, sums: np.ndarray) -> np.ndarray:
        """The last two axes of `sums` are the instrument and the term."""
        moments = (sums * found.level[..., None, :]).sum(axis=-1) / self.households
        if self.balanced:
            bias = (sums[..., CONSTANT, :] * found.level * found.tilt).sum(axis=-1)
            moments[..., -1] -= bias / self.households
        if self.scaled:
            moments /= self._scale(parameters, found, sums[..., CONSTANT, T0])[..., None]
        return moments

    def _scale(self, parameters: np.ndarray, found: Terms, total: np.ndarray) -> np.ndarray:
        level = -found.level[..., T0] * total / len(self.windows.weight)
        return (1 - parameters[..., ALPHA] * parameters[..., BETA]) * level
