"""One backward step of the endogenous grid method, with habit.

Everything is divided by permanent income. With b = 1 − ρ, habit h and felicity
F = exp(taste)·(c/h^α)^b, consumption c and end-of-period wealth a satisfy

    F = c·W(a, c) + H(a, c),   W = β·E[R'·(Gη)^((1−α)b−1)·V'],   H = αβ·E[(Gη)^((1−α)b)·F'],

where V = (F − H)/c is the marginal value of cash. H is what consuming now costs by way of next
period's habit. Next period's h is c/(Gη), so W and H are tabulated with c on the grid of habits.
For each a and h the equation is then inverted for c, and cash is a + c.
"""

from typing import NamedTuple

import numpy as np

from eulerbounds.model.egm import Income
from eulerbounds.numerics.cubic import cubic, cubic_weights
from eulerbounds.numerics.jit import helper, kernel

# The worst nodes leave nothing at the natural limit, and marginal utility must stay finite there.
LEAST_CASH = 1e-3


class Grid(NamedTuple):
    assets: np.ndarray
    log_habits: np.ndarray  # evenly spaced
    rho: float
    alpha: float


class Solution(NamedTuple):
    """One period's, by state and habit. Cash is measured from the limit."""

    cash: np.ndarray  # at which each asset point is saved
    equivalent: np.ndarray  # V^(−1/ρ) there, which is nearly linear in cash
    limit_cost: np.ndarray  # log H with nothing saved, by state and consumption


@kernel
def over_transitory(
    later: Solution, taste: np.ndarray, carried: np.ndarray, income: Income, grid: Grid
) -> np.ndarray:
    """E[V'] and E[F'] by state, habit and `carried`, which is cash before transitory income."""
    states, habits, points = later.cash.shape
    step = grid.log_habits[1] - grid.log_habits[0]
    means = np.zeros((2, states, habits, len(carried)))
    for s in range(states):
        for j in range(habits):
            row, equivalent = later.cash[s, j], later.equivalent[s, j]
            shift = taste[s] - grid.alpha * (1 - grid.rho) * grid.log_habits[j]
            for q in range(len(income.transitory)):
                k = 0
                for i in range(len(carried)):
                    cash = max(carried[i] + income.transitory[q], LEAST_CASH)
                    while k < points - 2 and row[k + 1] <= cash:
                        k += 1
                    along = max(cash - row[k], 0) / (row[k + 1] - row[k])
                    log_c = np.log(cash - _between(grid.assets, k, along))
                    felicity = np.exp(shift + (1 - grid.rho) * log_c)
                    value = _between(equivalent, k, along) ** -grid.rho
                    if cash < row[0]:
                        cost = cubic(later.limit_cost[s], (log_c - grid.log_habits[0]) / step)
                        value = max((felicity - np.exp(cost)) / cash, value)
                    means[0, s, j, i] += income.transitory_weights[q] * value
                    means[1, s, j, i] += income.transitory_weights[q] * felicity
    return means


@kernel
def over_permanent(
    log_means: np.ndarray, cell: np.ndarray, along: np.ndarray, income: Income, grid: Grid
) -> np.ndarray:
    """W/(βR') and H/(αβ) by next period's state, consumption and assets.

    `cell` and `along` say where each state, growth node and asset point falls in `log_means`.
    """
    _, states, habits, width = log_means.shape
    step = grid.log_habits[1] - grid.log_habits[0]
    means, row = np.zeros((2, states, habits, len(grid.assets))), np.empty(width)
    for part in range(2):
        power = (1 - grid.alpha) * (1 - grid.rho) - (1 - part)
        for s in range(states):
            for q in range(len(income.growth)):
                weight = income.growth_weights[q] * income.growth[q] ** power
                for j in range(habits):
                    first, weights = cubic_weights(j - np.log(income.growth[q]) / step, habits)
                    for i in range(width):
                        row[i] = 0
                        for n in range(4):
                            row[i] += weights[n] * log_means[part, s, first + n, i]
                    for i in range(len(grid.assets)):
                        found = _between(row, cell[s, q, i], along[s, q, i])
                        means[part, s, j, i] += weight * np.exp(found)
    return means


@kernel
def invert(
    needed: np.ndarray, log_value: np.ndarray, taste: np.ndarray, grid: Grid
) -> tuple[np.ndarray, np.ndarray]:
    """Cash and V^(−1/ρ) where taste − αb·log h equals `needed`, which is log((cW + H)/c^b).

    `needed` rises with c, as the problem is concave in log consumption.
    """
    states, habits, points = needed.shape
    step = grid.log_habits[1] - grid.log_habits[0]
    cash, equivalent = np.empty(needed.shape), np.empty(needed.shape)
    for s in range(states):
        for i in range(points):
            curve, k = needed[s, :, i], 0
            for j in range(habits):
                target = taste[s] - grid.alpha * (1 - grid.rho) * grid.log_habits[j]
                while k < habits - 2 and curve[k + 1] <= target:
                    k += 1
                slope = curve[k + 1] - curve[k]
                place = k + (target - curve[k]) / slope
                for _ in range(2):
                    place += (target - cubic(curve, place)) / slope
                cash[s, j, i] = grid.assets[i] + np.exp(grid.log_habits[0] + step * place)
                equivalent[s, j, i] = np.exp(-cubic(log_value[s, :, i], place) / grid.rho)
    return cash, equivalent


@helper
def _between(values: np.ndarray, cell: int, along: float) -> float:
    return values[cell] + along * (values[cell + 1] - values[cell])
