"""Inference on one slope from one instrument, if growth also has a bounded premium in it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from scipy.special import ndtr, ndtri

from eulerbounds.estimators.panel.inequality.cells import widening
from eulerbounds.numerics.brent import root

# The order of the variables. Each control's change follows them.
CHANGE, GROWTH = range(2)


@dataclass(frozen=True)
class Moments:
    """Σ weight·z·variable, where both are net of the fixed effects."""

    scores: np.ndarray  # (variables, clusters)
    effects: np.ndarray  # (controls, 2): the least and the greatest effect of each
    reach: float  # The most that a premium between 0 and 1 a year can add to growth's sum.
    clusters: float  # Kish's effective number.

    @cached_property
    def sums(self) -> np.ndarray:
        return self.scores.sum(axis=1)

    @cached_property
    def _covariance(self) -> np.ndarray:
        count = self.scores.shape[1]
        return self.scores @ self.scores.T * count / (count - 1)

    @property
    def corners(self) -> list[np.ndarray]:
        """Of the controls' ranges. Each limit is furthest out at one, as the spread is convex."""
        return [np.array(corner) for corner in product(*map(set, self.effects))]

    @property
    def middle(self) -> np.ndarray:
        return self.effects.mean(axis=1)

    def estimate(self, effects: np.ndarray) -> float:
        return float(_weights(0.0, effects) @ self.sums / self.sums[CHANGE])

    def influence(self, effects: np.ndarray) -> np.ndarray:
        """Each cluster's, on the estimate."""
        count = self.scores.shape[1]
        residual = _weights(self.estimate(effects), effects) @ self.scores
        return residual / self.sums[CHANGE] * np.sqrt(count / (count - 1))

    @property
    def se(self) -> float:
        weights = _weights(self.estimate(self.middle), self.middle)
        return self._spread(weights) / abs(float(self.sums[CHANGE]))

    def interval(self, premium: float, level: float) -> tuple[float, float]:
        """The slopes that are not rejected. It is infinite if the instrument may be irrelevant."""
        tail = (1 - level) / 2
        factor = widening(self.clusters, tail)
        first_stage = abs(self.sums[CHANGE]) / np.sqrt(self._covariance[CHANGE, CHANGE])
        if not first_stage > -ndtri(tail) * factor * (1 + 1e-6):
            return -np.inf, np.inf
        bias, ends = premium * self.reach, []

        def room(slope: float, effects: np.ndarray) -> float:
            weights = _weights(slope, effects)
            total, spread = abs(weights @ self.sums), factor * self._spread(weights)
            return ndtr((bias - total) / spread) + ndtr(-(bias + total) / spread) - 2 * tail

        for effects, direction in product(self.corners, (-1, 1)):
            ends.append(_edge(room, self.estimate(effects), direction, effects))
        return min(ends), max(ends)

    def _spread(self, weights: np.ndarray) -> float:
        """A trace of variance keeps an exact fit from dividing by zero."""
        trace = 1e-20 * self.sums[CHANGE] ** 2
        return float(np.sqrt(max(weights @ self._covariance @ weights, trace)))


def equality_p(first: Moments, second: Moments) -> float:
    """That two estimates on one sample are equal. It is the largest over the controls' ranges."""
    gaps = np.array([first.estimate(one) - second.estimate(one) for one in first.corners])
    if gaps.min() <= 0 <= gaps.max():
        return 1.0
    spreads = [
        np.linalg.norm(first.influence(one) - second.influence(one)) for one in first.corners
    ]
    return float(2 * ndtr(-(np.abs(gaps) / np.maximum(spreads, 1e-10)).min()))


def _weights(slope: float, effects: np.ndarray) -> np.ndarray:
    return np.array([-slope, 1.0, *-effects])


def _edge(
    room: Callable[[float, np.ndarray], float], start: float, step: float, effects: np.ndarray
) -> float:
    """Where `room`, which is positive at `start`, first falls to 0 in the direction of `step`."""
    while room(start + step, effects) > 0:
        step *= 2
    return root(lambda slope: room(slope, effects), start, start + step, 1e-10)
