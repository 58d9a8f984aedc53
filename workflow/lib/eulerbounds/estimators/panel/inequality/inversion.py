"""The slopes b that a test of b·mean Δk + d·mean h ≤ mean Δlog C, in every cell, does not reject.

The statistic is the largest studentised violation, and its critical value is the two-step one of
Romano, Shaikh and Wolf (2014). A slope is handled as its angle, so that ±∞ is an ordinary point.
"""

from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtri

from eulerbounds.estimators.panel.inequality.cells import Cells

DRAWS, SEED = 5000, 2014
FIRST_STEP = 0.1  # The share of the test's size that goes to finding the slack cells.
VERTICAL = np.pi / 2
_GRID = np.linspace(0, 1, 25)


class _Room(NamedTuple):
    """Each cell's mean of Δlog C − h·d, at one drift."""

    mean: np.ndarray
    variance: np.ndarray
    covariance: np.ndarray  # With its mean Δk.
    errors: np.ndarray


class InequalityTest:
    def __init__(self, cells: Cells) -> None:
        means = cells.used[["kid_change", "growth", "wave_gap"]].to_numpy(float).T
        (self.change, self.growth, self.wave_gap), count = means, len(cells.used)
        covariance, size = cells.covariance.copy(), len(cells.covariance)
        # A trace of variance in growth keeps an exact fit from dividing by zero.
        covariance[count : 2 * count, count : 2 * count] += 1e-12 * np.eye(count)
        # Gaussian multipliers on households' scores sum to exactly this normal distribution.
        values, vectors = np.linalg.eigh(covariance)
        root = (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T
        root[np.diag(covariance) < 1e-24] = 0  # Where Δk is constant, this is only rounding.
        kinds = size // count
        self._errors = (root @ _normals(size)).reshape(kinds, count, DRAWS)
        # Among the means of one cell, with the cells along the last axis.
        self._within = covariance.reshape(kinds, count, kinds, count).diagonal(axis1=1, axis2=3)
        self.change_errors, self.var_change = self._errors[0], self._within[0, 0]
        self._rooms: dict[float, _Room] = {}

    def _room(self, drift: float) -> _Room:
        if drift not in self._rooms:
            weights = np.array([0, 1, -drift])[: len(self._within)]
            loaded = np.tensordot(weights, self._within, 1)
            errors = np.tensordot(weights, self._errors, 1)
            mean = self.growth - self.wave_gap * drift
            self._rooms = {drift: _Room(mean, weights @ loaded, loaded[0], errors)}
        return self._rooms[drift]

    def limits(self, drift: float, level: float) -> tuple[float, float]:
        """The least and the greatest slope that are accepted, or NaN if none is."""
        angles = self._candidates(drift, level)
        low = self._first_accepted(angles, drift, level)
        if np.isnan(low):
            return np.nan, np.nan
        return _slope(low), _slope(self._first_accepted(angles[::-1], drift, level))

    def largest_drift(self, ceiling: float, level: float) -> float:
        """The largest drift up to `ceiling` at which some slope is accepted, to 0.0001."""

        def accepts(steps: int) -> bool:
            angles = self._candidates(steps / 10_000, level)
            # The likeliest to pass go first.
            order = np.argsort(self._violations(angles, steps / 10_000).max(axis=1))
            return any(self.excess(angle, steps / 10_000, level) <= 0 for angle in angles[order])

        # With no effect of children and the lowest growth of any cell, no inequality is violated.
        high = int(np.floor(ceiling * 10_000)) + 1
        low = min(int(np.floor((self.growth / self.wave_gap).min() * 10_000)), high - 1)
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if accepts(middle) else (low, middle)
        return low / 10_000

    def excess(self, angle: float, drift: float, level: float) -> float:
        """The statistic less its critical value. The slope is rejected if this is positive."""
        violations, size = self._violations(angle, drift), 1 - level
        sine, cosine = _direction(angle)
        room = self._room(drift)
        spread = self._spread(sine, cosine, room)[:, None]
        errors = self.change_errors * (sine / spread) - room.errors * (cosine / spread)
        margin = -_quantile(errors.min(axis=0), FIRST_STEP * size)
        errors += np.minimum(violations + margin, 0)[:, None]
        critical = _quantile(errors.max(axis=0), level + FIRST_STEP * size)
        return float(violations.max() - np.clip(critical, 0, self._bonferroni(level)))

    def _violations(self, angle: np.ndarray | float, drift: float) -> np.ndarray:
        sine, cosine = _direction(np.asarray(angle)[..., None])
        room = self._room(drift)
        return (sine * self.change - cosine * room.mean) / self._spread(sine, cosine, room)

    def _spread(self, sine: np.ndarray, cosine: np.ndarray, room: _Room) -> np.ndarray:
        cross = 2 * sine * cosine * room.covariance
        return np.sqrt(sine**2 * self.var_change - cross + cosine**2 * room.variance)

    def _bonferroni(self, level: float) -> float:
        """No critical value is above this, but for the noise of the draws."""
        return float(-ndtri((1 - level) * (1 - FIRST_STEP) / len(self.change)))

    def _candidates(self, drift: float, level: float) -> np.ndarray:
        """A grid over each range of angles that a slightly larger value than Bonferroni's accepts.

        Those ranges have a closed form, so the grid is fine enough at any sample size.
        """
        limit = self._bonferroni(level) + 0.01
        edges = np.unique([-VERTICAL, *self._crossings(drift, limit), VERTICAL])
        passes = self._violations((edges[1:] + edges[:-1]) / 2, drift).max(axis=1) <= limit
        turns = edges[np.flatnonzero(np.diff(passes, prepend=False, append=False))]
        return (np.outer(turns[::2], 1 - _GRID) + np.outer(turns[1::2], _GRID)).ravel()

    def _crossings(self, drift: float, limit: float) -> np.ndarray:
        """The angles at which a cell's violation is ±`limit`: a quadratic in the slope."""
        room = self._room(drift)
        a = self.change**2 - limit**2 * self.var_change
        b = self.change * room.mean - limit**2 * room.covariance
        c = room.mean**2 - limit**2 * room.variance
        with np.errstate(invalid="ignore", divide="ignore"):
            far = b + np.copysign(np.sqrt(b * b - a * c), b)
            slopes = np.concatenate([far / a, c / far])
        return np.arctan(slopes[~np.isnan(slopes)])

    def _first_accepted(self, angles: np.ndarray, drift: float, level: float) -> float:
        excess = cache(partial(self.excess, drift=drift, level=level))
        for before, angle in pairwise([None, *angles]):
            if excess(angle) <= 0:
                if before is None:
                    return angle
                # brentq leaves its function in a reference cycle, which must not hold the draws.
                return brentq(lambda x, f: f(x), before, angle, (excess,), xtol=1e-6)
        return np.nan


@cache
def _normals(rows: int) -> np.ndarray:
    return np.random.default_rng(SEED).standard_normal((rows, DRAWS))


def _quantile(values: np.ndarray, chance: float) -> float:
    place = min(int(chance * len(values)), len(values) - 1)
    return np.partition(values, place)[place]


def _direction(angle: np.ndarray | float) -> tuple[np.ndarray, np.ndarray]:
    return np.sin(angle), np.cos(angle)


def _slope(angle: float) -> float:
    return float(np.tan(angle) if abs(angle) < VERTICAL else angle * np.inf)
