"""An interval from the values of one parameter that a score test does not reject.

The estimate ± 1.96 standard errors uses the slopes at the estimate. If they change within that
distance, it misses. The score test takes them at the value that it tests.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from eulerbounds.estimators.fitting.covariance import DIFFERENCED, Curvature
from eulerbounds.estimators.fitting.result import Fit
from eulerbounds.estimators.fitting.search import Objective
from eulerbounds.estimators.run_summary import NORMAL_95
from eulerbounds.numerics.brent import root

CLOSE_ENOUGH, WIDENING = 0.02, 1.3  # in standard errors, and of each try's distance
MOST_STEPS, NEAR_BEST = 4, 0.25  # the second is in standard errors


def score_interval(objective: Objective, found: Fit, name: str) -> tuple[float, float]:
    """At 95%, out to the first rejection on each side, or to the end of the range.

    The statistic is Neyman's C(α), so the other parameters need only be near their best values.
    """
    place, parameters = found.names.index(name), found.parameters
    along = found.covariance[place] / found.se[place]

    def at(distance: float) -> np.ndarray:
        return parameters.inside(found.estimate + distance * along)

    def end(sign: int) -> float:
        @cache
        def excess(distance: float) -> float:
            size = (
                abs(_statistic(objective, found, at(sign * distance), place)) if distance else 0.0
            )
            beyond = np.nan_to_num(size) - NORMAL_95
            return beyond if abs(beyond) > CLOSE_ENOUGH else 0.0

        edge = (parameters.highest if sign > 0 else parameters.lowest)[place]
        most = abs(edge - found.estimate[place]) / found.se[place]
        return at(sign * _first_root(excess, most))[place]

    return end(-1), end(1)


def _statistic(objective: Objective, found: Fit, values: np.ndarray, place: int) -> float:
    """The other parameters are first moved until they are near their best, given this one."""
    others = np.arange(len(values)) != place
    for _ in range(MOST_STEPS):
        local = objective.near(values, objective.function(values))
        curvature = Curvature.of(local.slopes, DIFFERENCED)
        step, covariance = -curvature.inverse @ local.gradient, curvature.sandwich(local.meat)
        rest = step - step[place] * curvature.inverse[place] / curvature.inverse[place, place]
        if not (np.abs(rest) > NEAR_BEST * found.se)[others].any():
            break
        values = found.parameters.inside(values + rest)
    return step[place] / np.sqrt(covariance[place, place])


def _first_root(excess: Callable[[float], float], most: float) -> float:
    accepted, tried = 0.0, min(NORMAL_95, most)
    while excess(tried) < 0:
        if tried == most:
            return most
        accepted, tried = tried, min(WIDENING * tried, most)
    return root(excess, accepted, tried, CLOSE_ENOUGH)
