"""Brent's (1973) search for a root, step for step as SciPy's `brentq` takes it.

Importing `scipy.optimize` for this alone would add a sixth to the time of the bounds on the PSID.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

MOST_STEPS = 100
ROUNDING = 4 * math.ulp(1.0)


class Point(NamedTuple):
    x: float
    y: float


def root(function: Callable[[float], float], low: float, high: float, close: float) -> float:
    """Within `close` of where `function` changes its sign, between `low` and `high`."""
    last, best = (Point(float(x), float(function(x))) for x in (low, high))
    if last.y == 0:
        return last.x
    if not (best.y == 0 or last.y < 0 < best.y or best.y < 0 < last.y):
        raise ValueError(f"the sign does not change between {low} and {high}")
    for _ in range(MOST_STEPS):
        if best.y == 0:
            return best.x
        if math.isnan(best.y):
            break
        if (last.y < 0) != (best.y < 0):
            across, step = last, best.x - last.x
            step_before = step
        if abs(across.y) < abs(best.y):
            last, best, across = best, across, best
        least, half = (close + ROUNDING * abs(best.x)) / 2, (across.x - best.x) / 2
        if abs(half) < least:
            return best.x
        is_closing_in = abs(step_before) > least and abs(best.y) < abs(last.y)
        guess = _interpolated(last, best, across) if is_closing_in else math.inf
        is_short = 2 * abs(guess) < min(abs(step_before), 3 * abs(half) - least)
        step_before, step = (step, guess) if is_short else (half, half)
        x = best.x + (step if abs(step) > least else math.copysign(least, half))
        last, best = best, Point(x, float(function(x)))
    raise ArithmeticError(f"no root was found between {low} and {high}")


def _interpolated(last: Point, best: Point, across: Point) -> float:
    """The step from `best` to the root of the line, or the inverse parabola, through the points."""
    if last.x == across.x:
        return -best.y * (best.x - last.x) / (best.y - last.y)
    to_last, to_across = ((one.y - best.y) / (one.x - best.x) for one in (last, across))
    curvature = to_across * to_last * (across.y - last.y)
    return (
        -best.y * (across.y * to_across - last.y * to_last) / curvature if curvature else math.inf
    )
