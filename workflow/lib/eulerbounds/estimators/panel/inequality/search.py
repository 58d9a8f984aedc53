"""Finding the first accepted angle along a grid, also where it lies between two rejected ones.

Near a rejected drift the statistic and its critical value are both nearly flat, so the accepted
angles can be scattered islands. The statistic is cheap, and shows where the costly critical value
is worth simulating.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from eulerbounds.numerics.brent import root

PRECISION = 0.005  # Of a limit, as a share of the grid's step or of 0.01.
# How far a critical value may bulge above the line between its values at two angles: over one
# step of the grid, and, through the noise of its draws, over any distance.
BULGE, NOISE = 0.02, 0.002  # In 50 simulated tests they were at most 0.012 and 0.001.
FINEST = 1 / 32  # The share of a step within which no island is looked for.
_SHARES = np.linspace(0, 1, 17)
_ARCH = 4 * _SHARES * (1 - _SHARES)


class Search:
    """`excess` is positive where an angle is rejected. `statistic` takes an array of angles."""

    def __init__(
        self, excess: Callable[[float], float], statistic: Callable[[np.ndarray], np.ndarray]
    ) -> None:
        self._excess, self._statistic = cache(excess), statistic

    def first_accepted(self, angles: np.ndarray) -> float:
        """NaN if there is none."""
        for place, angle in enumerate(angles):
            if self._excess(angle) <= 0:
                island = self._first_island(angles[:place])
                if place and np.isnan(island):
                    return self._edge(angles[place - 1], angle, abs(angle - angles[place - 1]))
                return island if place else angle
        return self._first_island(angles)

    def accepts_any(self, angles: np.ndarray) -> bool:
        likeliest = angles[np.argsort(self._statistic(angles))]
        if any(self._excess(angle) <= 0 for angle in likeliest):
            return True
        return not np.isnan(self._first_island(angles))

    def _first_island(self, rejected: np.ndarray) -> float:
        if len(rejected) < 2:
            return np.nan
        for place in np.flatnonzero(self._least_excess(rejected, 1.0).min(axis=1) <= 0):
            before, after = rejected[place : place + 2]
            if not np.isnan(found := self._between(before, after, abs(after - before))):
                return found
        return np.nan

    def _between(self, before: float, after: float, step: float) -> float:
        """The first accepted angle, or NaN. Neither end is clearly accepted."""
        share = abs(after - before) / step if step else 0
        if share <= FINEST or self._least_excess(np.array([before, after]), share).min() > 0:
            return np.nan
        middle = (before + after) / 2
        if self._excess(middle) <= 0:
            return self._edge(before, middle, step)
        found = self._between(before, middle, step)
        return self._between(middle, after, step) if np.isnan(found) else found

    def _edge(self, rejected: float, accepted: float, step: float) -> float:
        precision = PRECISION * min(step, 0.01) + 1e-12
        if rejected * accepted < 0:  # whether 0 is inside must not depend on the precision
            rejected, accepted = (rejected, 0.0) if self._excess(0.0) <= 0 else (0.0, accepted)
        edge = root(self._excess, rejected, accepted, precision)
        island = self._between(rejected, edge, step)
        return edge if np.isnan(island) else island

    def _least_excess(self, angles: np.ndarray, share: float) -> np.ndarray:
        """At points inside each gap between `angles`. A gap is this `share` of a step."""
        inside = _along(angles[:-1], angles[1:])
        statistic = self._statistic(inside.ravel()).reshape(inside.shape)
        excess = np.array([self._excess(angle) for angle in angles])
        before, after = statistic[:, 0] - excess[:-1], statistic[:, -1] - excess[1:]
        return (statistic - _along(before, after) - (BULGE * share + NOISE) * _ARCH)[:, 1:-1]


def _along(starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """A row of evenly spaced points for each start and end."""
    return starts[:, None] * (1 - _SHARES) + ends[:, None] * _SHARES
