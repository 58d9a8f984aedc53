"""What a household expects of the future, between the points that the solver stored.

It is bilinear in the two permanent wages. In saving, 1/λ is linear and the value is cubic.
"""

from typing import NamedTuple

import numpy as np

from eulerbounds.numerics.elementary import exp, log
from eulerbounds.numerics.envelope import hermite
from eulerbounds.numerics.jit import helper
from eulerbounds.studies.time_allocation.model.solver import ASSET_SCALE, Solution


class Outlook(NamedTuple):
    assets: np.ndarray
    per_step: float  # asset points for each unit of log(1 + A/scale)
    value: np.ndarray  # βE V'
    log_lambda: np.ndarray  # log(βR·E λ')
    side: int  # the lattice's
    is_last: bool


def outlook_at(solution: Solution, age: int, sign: int) -> Outlook:
    model, per_step = solution.model, float(1 / np.log1p(solution.assets[1] / ASSET_SCALE))
    stored = solution.futures[sign][age]
    return Outlook(solution.assets, per_step, *stored, model.wage_points, age == model.last_age)


@helper
def asset_place(outlook: Outlook, saved: float) -> float:
    """In steps of the grid. A debt counts as no saving."""
    return log(1 + max(saved, 0.0) / ASSET_SCALE) * outlook.per_step


@helper
def segment(outlook: Outlook, saved: float, place: float) -> tuple[int, float, float]:
    """The asset point below, the way on from it, and the distance to the next."""
    grid = outlook.assets
    below = min(max(int(place), 0), len(grid) - 2)
    width = grid[below + 1] - grid[below]
    return below, (max(saved, 0.0) - grid[below]) / width, width


@helper
def blend(outlook: Outlook, stored: np.ndarray, spot: np.ndarray, point: int) -> float:
    """At a `spot` on the lattice of wages, in its steps. Beyond it, the last cell is extended."""
    last = outlook.side - 2
    i, j = min(max(int(spot[0]), 0), last), min(max(int(spot[1]), 0), last)
    x, y, a = spot[0] - i, spot[1] - j, np.uint64(point)
    low, high = np.uint64(i * outlook.side + j), np.uint64((i + 1) * outlook.side + j)
    first = stored[low, a] + y * (stored[low + np.uint64(1), a] - stored[low, a])
    second = stored[high, a] + y * (stored[high + np.uint64(1), a] - stored[high, a])
    return first + x * (second - first)


@helper
def between(low: float, high: float, share: float, width: float) -> tuple[float, float]:
    """log λ and its slope in saving, from log λ at a segment's ends."""
    rise = exp(low - high) - 1
    return low - log(1 + share * rise), -rise / ((1 + share * rise) * width)


@helper
def log_lambda_at(outlook: Outlook, spot: np.ndarray, saved: float) -> tuple[float, float]:
    below, share, width = segment(outlook, saved, asset_place(outlook, saved))
    low = blend(outlook, outlook.log_lambda, spot, below)
    return between(low, blend(outlook, outlook.log_lambda, spot, below + 1), share, width)


@helper
def value_at(outlook: Outlook, spot: np.ndarray, saved: float, interest: float) -> float:
    below, share, width = segment(outlook, saved, asset_place(outlook, saved))
    return hermite(
        share,
        blend(outlook, outlook.value, spot, below),
        blend(outlook, outlook.value, spot, below + 1),
        width / interest * exp(blend(outlook, outlook.log_lambda, spot, below)),
        width / interest * exp(blend(outlook, outlook.log_lambda, spot, below + 1)),
    )
