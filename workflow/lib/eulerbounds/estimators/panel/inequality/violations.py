"""How far each cell is from b·mean Δk + c′·mean Δx + d·mean h ≤ mean Δlog C, in standard errors.

A slope b is handled as its angle, so that ±∞ is an ordinary point. Nothing here is simulated.
"""

from collections.abc import Callable
from functools import lru_cache, partial
from itertools import product

import numpy as np

from eulerbounds.estimators.panel.inequality.cells import (
    CHANGE,
    FIRST_CONTROL,
    GAP,
    GROWTH,
    CellMoments,
)

VERTICAL = np.pi / 2
# A variance below this is only rounding, as where Δk is constant.
NO_VARIANCE = 1e-24
FAR = 5  # Standard errors.
# How many effects of each control a search starts from, by the number of ranges.
_POINTS = {1: 41, 2: 11, 3: 5}


class Violations:
    def __init__(self, cells: CellMoments) -> None:
        # A control whose effect is one value is taken out of growth here, and needs no search.
        low, high = cells.effects.T
        ranged, change = low < high, np.eye(len(cells.means))
        change[GROWTH, FIRST_CONTROL:] = np.where(ranged, 0, -low)
        change = change[np.append([True] * FIRST_CONTROL, ranged)]
        self.ranges, self.means = cells.effects[ranged], change @ cells.means
        covariance = np.einsum("av,viwj,bw->aibj", change, cells.covariance, change, optimize=True)
        self.varies = np.einsum("vivi->vi", covariance) > NO_VARIANCE
        covariance = covariance * np.multiply.outer(self.varies, self.varies)
        # A trace of variance in growth keeps an exact fit from dividing by zero.
        covariance[GROWTH, :, GROWTH] += 1e-12 * np.eye(self.means.shape[1])
        self.varies[GROWTH], self.covariance = True, covariance
        self._within = np.einsum("viwi->vwi", covariance).copy()  # Among one cell's means.
        self._pairs = first, second = np.triu_indices(len(self.means))
        self._pairwise = self._within[first, second] * (2 - (first == second))[:, None]
        self.corners = self._lattice(2)
        self.lattice = self._lattice(_POINTS.get(len(self.ranges), 3))

    def _lattice(self, points: int) -> np.ndarray:
        """A row for each combination of evenly spaced effects. Without ranges it is one, empty."""
        return np.array(list(product(*np.linspace(self.ranges[:, 0], self.ranges[:, 1], points).T)))

    def weights(self, angle: np.ndarray | float, drift: float, effects: np.ndarray) -> np.ndarray:
        """Those of the variables, in a last axis. `effects` has the ranged controls in its last."""
        level = np.empty((*effects.shape[:-1], len(self.means)))
        level[..., GROWTH], level[..., GAP], level[..., FIRST_CONTROL:] = -1, drift, effects
        level[..., CHANGE] = 0
        weights = np.cos(angle)[..., None] * level
        weights[..., CHANGE] = np.sin(angle)
        return weights

    def spread(self, weights: np.ndarray) -> np.ndarray:
        first, second = self._pairs
        return np.sqrt((weights.take(first, -1) * weights.take(second, -1)) @ self._pairwise)

    def at(self, angle: np.ndarray | float, drift: float, effects: np.ndarray) -> np.ndarray:
        """With the cells in a last axis."""
        weights = self.weights(angle, drift, effects)
        return weights @ self.means / self.spread(weights)

    def largest(self, angles: np.ndarray, drift: float, effects: np.ndarray) -> np.ndarray:
        """At each angle, with the row of `effects` that makes it least."""
        return self.at(angles[:, None], drift, effects).max(axis=2).min(axis=1)

    def at_least(self, angles: np.ndarray, drift: float) -> np.ndarray:
        """No effects give a smaller largest violation, as a positive one is least at a corner."""
        return self.at(angles[:, None], drift, self.corners).min(axis=1).max(axis=1)

    def ranges_below(self, drift: float, limit: float) -> np.ndarray:
        """The first and last angle of each range in which `at_least` is at most `limit`."""
        edges = np.unique([-VERTICAL, *self._crossings(drift, limit), VERTICAL])
        passes = self.at_least((edges[1:] + edges[:-1]) / 2, drift) <= limit
        return edges[np.flatnonzero(np.diff(passes, prepend=False, append=False))].reshape(-1, 2)

    def _crossings(self, drift: float, limit: float) -> np.ndarray:
        """The angles at which a cell's violation is ±`limit`: a quadratic in the slope."""
        room = -self.weights(0.0, drift, self.corners)
        change, mean = self.means[CHANGE], room @ self.means
        a = change**2 - limit**2 * self._within[CHANGE, CHANGE]
        b = change * mean - limit**2 * room @ self._within[CHANGE]
        c = mean**2 - (limit * self.spread(room)) ** 2
        with np.errstate(invalid="ignore", divide="ignore"):
            far = b + np.copysign(np.sqrt(b * b - a * c), b)
            slopes = np.concatenate([far / a, c / far])
        return np.arctan(slopes[~np.isnan(slopes)])

    def best_effects(self, angle: float, drift: float, doubtful: tuple[float, float]) -> np.ndarray:
        """Those with the least largest violation, if that could be in the range `doubtful`."""
        if not len(self.ranges):
            return self.corners[0]
        at_corners = self.at(angle, drift, self.corners)
        largest, at_least = at_corners.max(axis=1), at_corners.min(axis=0).max()
        if largest.min() <= max(at_least, doubtful[0]) or at_least > doubtful[1]:
            return self.corners[largest.argmin()]
        largest = self.at(angle, drift, self.lattice).max(axis=1)
        start = self.lattice[largest.argmin()]
        if largest.min() <= doubtful[0]:
            return start
        return self.minimax(np.append(angle, start), drift, (angle, angle))[1:]

    def best_on_lattice(self, angles: np.ndarray, drift: float) -> np.ndarray:
        """The one of `angles`, and then the effects, with the least largest violation."""
        largest = self.at(angles[:, None], drift, self.lattice).max(axis=2)
        angle, effects = np.unravel_index(largest.argmin(), largest.shape)
        return np.append(angles[angle], self.lattice[effects])

    def minimax(self, start: np.ndarray, drift: float, angles: tuple[float, float]) -> np.ndarray:
        """The angle and effects with the least largest violation."""

        def largest(point: np.ndarray) -> float:
            return float(self.at(point[0], drift, point[1:]).max())

        limits = np.vstack([angles, self.ranges])
        found = [start, _lowest_ceiling(partial(self._with_slopes, drift=drift), start, limits)]
        if largest(found[-1]) > FAR:
            # With little noise, the standard errors shrink with the distance from an exact fit, so
            # the violations do not show the way to it. They do if the errors are held fixed.
            spread = self.spread(self.weights(start[0], drift, start[1:]))
            fixed = partial(self._with_slopes, drift=drift, fixed=spread)
            found.append(_lowest_ceiling(fixed, start, limits))
        return min(found, key=largest)

    def _with_slopes(
        self, point: np.ndarray, drift: float, fixed: np.ndarray | None = None
    ) -> tuple[np.ndarray, np.ndarray]:
        """Each cell's violation, and its derivatives by the angle and by each effect."""
        angle, effects = point[0], point[1:]
        weights = self.weights(angle, drift, effects)
        loaded = weights @ self._within
        spread = np.sqrt(weights @ loaded) if fixed is None else fixed
        violations, by_weight = weights @ self.means / spread, self.means / spread
        if fixed is None:
            by_weight -= loaded * (violations / spread**2)
        by_angle = self.weights(angle + VERTICAL, drift, effects) @ by_weight
        return violations, np.vstack([by_angle, np.cos(angle) * by_weight[FIRST_CONTROL:]]).T


def _lowest_ceiling(
    with_slopes: Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]],
    start: np.ndarray,
    limits: np.ndarray,
) -> np.ndarray:
    """The point within `limits` at which the largest of some values is least, down to −1."""
    from scipy.optimize import minimize  # slow to import, and only ranges of effects need it

    (low, high), first = limits.T, with_slopes(start)[0].max()
    width, scale = high - low, max(abs(first), 1)

    @lru_cache(maxsize=1)
    def headroom(*shares: float) -> tuple[np.ndarray, np.ndarray]:
        """The last of `shares` is the ceiling, and the others place the point within its limits."""
        values, slopes = with_slopes(low + width * shares[:-1])
        jacobian = np.column_stack([-slopes * (width / scale), np.ones(len(values))])
        return shares[-1] - values / scale, jacobian

    guess = np.append((start - low) / np.where(width > 0, width, 1), first / scale)
    upward = np.eye(len(guess))[-1]
    found = minimize(
        lambda shares: (shares[-1], upward),
        guess,
        jac=True,
        method="SLSQP",
        bounds=[(0, 1)] * len(start) + [(-1 / scale, None)],
        constraints={
            "type": "ineq",
            "fun": lambda shares: headroom(*shares)[0],
            "jac": lambda shares: headroom(*shares)[1],
        },
        options={"ftol": 1e-4 / scale},
    )
    return np.clip(low + width * found.x[:-1], low, high)
