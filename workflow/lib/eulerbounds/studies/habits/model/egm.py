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
from eulerbounds.numerics.elementary import exp, log
from eulerbounds.numerics.jit import helper, kernel

# The worst nodes leave nothing at the natural limit, and marginal utility must stay finite there.
LEAST_CASH = 1e-3
VALUE, FELICITY = range(2)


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
    # The walk along a policy is apart from the powers, which can then use vector instructions.
    log_c, value, felicity = np.empty(len(carried)), np.empty(len(carried)), np.empty(len(carried))
    for s in range(states):
        for j in range(habits):
            row, equivalent = later.cash[s, j], later.equivalent[s, j]
            shift = taste[s] - grid.alpha * (1 - grid.rho) * grid.log_habits[j]
            for q in range(len(income.transitory)):
                k, earned, weight = 0, income.transitory[q], income.transitory_weights[q]
                for i in range(len(carried)):
                    cash = max(carried[i] + earned, LEAST_CASH)
                    while k < points - 2 and row[k + 1] <= cash:
                        k += 1
                    along = max(cash - row[k], 0) / (row[k + 1] - row[k])
                    log_c[i] = cash - _between(grid.assets, k, along)
                    value[i] = _between(equivalent, k, along)
                    if not (log_c[i] > 0 and value[i] > 0):  # our logarithm would not notice
                        means[VALUE, s, j, i] = np.nan
                for i in range(len(carried)):
                    log_c[i], value[i] = log(log_c[i]), log(value[i])
                for i in range(len(carried)):
                    felicity[i] = exp(shift + (1 - grid.rho) * log_c[i])
                    value[i] = exp(-grid.rho * value[i])
                for i in range(len(carried)):
                    cash = max(carried[i] + earned, LEAST_CASH)
                    if cash >= row[0]:
                        break
                    cost = cubic(later.limit_cost[s], (log_c[i] - grid.log_habits[0]) / step)
                    value[i] = max((felicity[i] - np.exp(cost)) / cash, value[i])
                for i in range(len(carried)):
                    means[VALUE, s, j, i] += weight * value[i]
                    means[FELICITY, s, j, i] += weight * felicity[i]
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
    found = np.empty(len(grid.assets))
    for part in (VALUE, FELICITY):
        power = (1 - grid.alpha) * (1 - grid.rho) - (part == VALUE)
        for s in range(states):
            for q in range(len(income.growth)):
                weight = income.growth_weights[q] * income.growth[q] ** power
                for j in range(habits):
                    first, weights = cubic_weights(j - np.log(income.growth[q]) / step, habits)
                    row[:] = 0
                    for n in range(4):
                        share, logs = weights[n], log_means[part, s, first + n]
                        for i in range(width):
                            row[i] += share * logs[i]
                    for i in range(len(grid.assets)):
                        found[i] = _between(row, cell[s, q, i], along[s, q, i])
                    for i in range(len(grid.assets)):
                        means[part, s, j, i] += weight * exp(found[i])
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
