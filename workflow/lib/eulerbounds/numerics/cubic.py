"""Cubic interpolation on an even grid of at least four points."""

import numpy as np

from eulerbounds.numerics.jit import helper


@helper
def cubic_weights(place: float, points: int) -> tuple[int, tuple[float, float, float, float]]:
    """The first of four neighbours, and their weights. `place` counts grid steps from 0.

    Beyond the grid the last cell's line is extended, since a cubic soon turns away.
    """
    if not place > 0:
        return 0, (1 - place, place, 0.0, 0.0)
    if place >= points - 1:
        beyond = place - (points - 1)
        return points - 4, (0.0, 0.0, -beyond, 1 + beyond)
    first = min(max(int(place) - 1, 0), points - 4)
    x = float(place - first)
    a, b, c = x - 1, x - 2, x - 3
    return first, (-a * b * c / 6, x * b * c / 2, -x * a * c / 2, x * a * b / 6)


@helper
def cubic(values: np.ndarray, place: float) -> float:
    first, weights = cubic_weights(place, len(values))
    total = 0.0
    for n in range(4):
        total += weights[n] * values[first + n]
    return total
