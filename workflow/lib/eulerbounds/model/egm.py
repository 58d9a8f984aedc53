"""One backward step of the endogenous grid method, for many states at once.

Everything is divided by permanent income. Cash and assets are measured from the borrowing
limit, so a policy is one row of numbers: the cash at which each point of the asset grid is
saved. Consumption is cash less savings.
"""

from typing import NamedTuple

import numpy as np

from eulerbounds.numerics.jit import helper, kernel
from eulerbounds.numerics.power_mean import TINY, power_mean


class Income(NamedTuple):
    """Next year's growth G·η and transitory income ε, as quadrature nodes in rising order."""

    growth: np.ndarray
    growth_weights: np.ndarray
    transitory: np.ndarray
    transitory_weights: np.ndarray


class Successors(NamedTuple):
    """For each state: next year's state without and with a birth, and the chance of a birth.

    `discount` is Rβ·v'/v for the two, where v is the taste shifter.
    """

    state: np.ndarray  # (states, 2)
    discount: np.ndarray  # (states, 2)
    birth_chance: np.ndarray  # (states,)


class Transition(NamedTuple):
    """Where each asset point and shock leads. It is the same for every state.

    The two shocks are integrated one after the other, which takes 8 + 8 evaluations where a
    joint rule takes 64. Between them lies the wealth b = R·a/(G·η) that is carried over, on
    a grid twice as fine as the assets.
    """

    assets: np.ndarray
    income: Income
    cell: np.ndarray  # (growth nodes, assets): where b falls on its grid
    share: np.ndarray  # and how far along that cell
    sorted_cash: np.ndarray  # every b + ε on the grid, above next year's limit
    order: np.ndarray  # the place of each among (transitory nodes, b)


def transition(
    assets: np.ndarray, income: Income, interest: float, limit: float = 0, next_limit: float = 0
) -> Transition:
    carried = interest * (limit + assets) / income.growth[:, None]
    halves = np.interp(np.arange(2 * len(assets) - 1) / 2, np.arange(len(assets)), assets)
    grid = interest * (limit + halves) / income.growth[0]
    cell = np.clip(np.searchsorted(grid, carried) - 1, 0, len(grid) - 2).astype(np.uint32)
    share = (carried - grid[cell]) / np.diff(grid)[cell]
    cash = (grid + income.transitory[:, None] - next_limit).ravel()
    order = np.argsort(cash, kind="stable").astype(np.uint32)
    return Transition(assets, income, cell, share, cash[order], order)


def egm_step(next_cash: np.ndarray, move: Transition, ahead: Successors, rho: float) -> np.ndarray:
    """This year's policies from next year's: c^−ρ = E[Rβ·(v'/v)·(G·η·c')^−ρ], m = a + c."""
    equivalent = _equivalent_consumption(next_cash, move, rho)
    scale = ahead.discount ** (-1 / rho)
    return _invert_euler(equivalent, move.assets, ahead.state, scale, ahead.birth_chance, rho)


@kernel
def _equivalent_consumption(next_cash: np.ndarray, move: Transition, rho: float) -> np.ndarray:
    """E[(G·η·c')^−ρ]^(−1/ρ) at each asset point, for each of next year's states."""
    assets, income, cell, share, sorted_cash, order = move
    states, points = next_cash.shape
    result = np.empty((states, points))
    by_transitory = np.empty((len(income.transitory), 2 * points - 1))
    flat = by_transitory.reshape(-1)
    by_growth = np.empty((len(income.growth), points))
    inner = np.empty(2 * points - 1)
    for state in range(states):
        _consume_sorted(next_cash[state], assets, sorted_cash, order, flat)
        power_mean(by_transitory, income.transitory_weights, rho, inner)
        for q in range(len(income.growth)):
            growth = income.growth[q]
            for j in range(points):
                left, right = inner[cell[q, j]], inner[cell[q, j] + np.uint32(1)]
                by_growth[q, j] = growth * max(left + share[q, j] * (right - left), TINY)
        power_mean(by_growth, income.growth_weights, rho, result[state])
    return result


@helper
def _consume_sorted(
    policy: np.ndarray, assets: np.ndarray, cash: np.ndarray, order: np.ndarray, out: np.ndarray
) -> None:
    """Consumption at sorted `cash`, written to out[order], in one walk along the policy."""
    i, end, last = np.uint64(0), np.uint64(len(cash)), len(policy) - 1
    while i < end and cash[i] < policy[0]:
        out[order[i]] = max(cash[i], TINY)
        i += np.uint64(1)
    for j in range(last):
        start, consumed = policy[j], max(policy[j] - assets[j], TINY)
        slope = 1 - (assets[j + 1] - assets[j]) / (policy[j + 1] - start)
        stop = policy[j + 1] if j + 1 < last else np.inf
        while i < end and cash[i] < stop:
            out[order[i]] = consumed + slope * (cash[i] - start)
            i += np.uint64(1)


@kernel
def _invert_euler(
    equivalent: np.ndarray,
    assets: np.ndarray,
    successor: np.ndarray,
    scale: np.ndarray,
    birth_chance: np.ndarray,
    rho: float,
) -> np.ndarray:
    """Average over a birth, and add consumption to assets to get the endogenous cash grid."""
    states, points = len(successor), len(assets)
    cash = np.empty((states, points))
    outcomes, weights, mean = np.empty((2, points)), np.empty(2), np.empty(points)
    for state in range(states):
        weights[0], weights[1] = 1 - birth_chance[state], birth_chance[state]
        count = 2 if birth_chance[state] > 0 else 1
        for outcome in range(count):
            source, factor = successor[state, outcome], scale[state, outcome]
            for j in range(points):
                outcomes[outcome, j] = factor * equivalent[source, j]
        power_mean(outcomes[:count], weights, rho, mean)
        for j in range(points):
            cash[state, j] = assets[j] + mean[j]
    return cash
