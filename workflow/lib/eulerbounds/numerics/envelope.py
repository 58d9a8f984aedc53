"""The upper envelope of an endogenous grid that may fold back."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from eulerbounds.numerics.jit import helper


class Candidates(NamedTuple):
    """Points that meet a first-order condition, in the order of the choice that they make."""

    state: np.ndarray
    value: np.ndarray
    slope: np.ndarray  # of the value in the state
    policy: np.ndarray


@helper
def raise_envelope(
    points: Candidates, grid: np.ndarray, value: np.ndarray, policy: np.ndarray
) -> None:
    """Where a rising segment beats `value` on the sorted `grid`, take its value and its policy.

    A falling segment holds minima. Along a rising one, the policy is linear and the value is
    cubic. The last is extended, with the value on its tangent. Points below every segment are
    left as they are, and a call for each discrete choice gives the envelope of them all.
    """
    state, last, at = points.state, len(points.state) - 2, 0
    for left in range(last + 1):
        start, end = state[left], state[left + 1]
        if not end > start:
            continue
        while at > 0 and grid[at - 1] >= start:
            at -= 1
        while at < len(grid) and grid[at] < start:
            at += 1
        while at < len(grid) and (grid[at] <= end or left == last):
            share = (grid[at] - start) / (end - start)
            candidate = hermite(
                share,
                points.value[left],
                points.value[left + 1],
                points.slope[left] * (end - start),
                points.slope[left + 1] * (end - start),
            )
            if candidate > value[at]:
                value[at] = candidate
                low, high = points.policy[left], points.policy[left + 1]
                policy[at] = low + share * (high - low)
            at += 1


@helper
def hermite(share: float, low: float, high: float, low_slope: float, high_slope: float) -> float:
    """The cubic with these values and slopes at 0 and 1, and its tangent beyond 1."""
    if share > 1:
        return high + (share - 1) * high_slope
    rise = high - low
    bend = (1 - share) * (low_slope - rise) - share * (high_slope - rise)
    return low + share * (rise + (1 - share) * bend)


class Splits(NamedTuple):
    """Ways to split a budget that meet a first-order condition. `kept` rises from zero."""

    kept: np.ndarray
    spent: np.ndarray
    future: np.ndarray  # the value of what is kept


def best_splits(reward: Callable[[float, Any], float]) -> Callable[..., None]:
    """An envelope for a known reward of spending, which a cubic fits badly near a pole."""

    @helper
    def split(
        points: Splits, shape: Any, budgets: np.ndarray, spent: np.ndarray, future: np.ndarray
    ) -> None:
        """For sorted budgets, fill in the split with the most reward(spent, shape) + future.

        Below the first point all can be spent. Along a rising segment both parts are linear, and
        the last one is extended. Rewards are computed only where the grid folds back.
        """
        kept, last, at = points.kept, len(points.kept) - 2, 0
        while (
            last >= 0 and kept[last + 1] + points.spent[last + 1] <= kept[last] + points.spent[last]
        ):
            last -= 1
        end = kept[0] + points.spent[0]
        while at < len(budgets) and (budgets[at] < end or last < 0):
            spent[at], future[at] = budgets[at], points.future[0]
            at += 1
        filled = at
        for left in range(last + 1):
            start, end = end, kept[left + 1] + points.spent[left + 1]
            if not end > start:
                while at > 0 and budgets[at - 1] >= end:
                    at -= 1
                continue
            while at < len(budgets) and (budgets[at] < end or left == last):
                share = (budgets[at] - start) / (end - start)
                now = points.spent[left] + share * (points.spent[left + 1] - points.spent[left])
                later = points.future[left] + share * (
                    points.future[left + 1] - points.future[left]
                )
                if at == filled:
                    spent[at], future[at] = now, later
                    filled += 1
                elif reward(now, shape) + later > reward(spent[at], shape) + future[at]:
                    spent[at], future[at] = now, later
                at += 1

    return split
