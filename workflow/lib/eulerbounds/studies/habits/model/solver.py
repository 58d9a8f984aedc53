"""Backward induction, and the policy that it gives."""

from dataclasses import dataclass

import numpy as np

from eulerbounds.errors import InputError
from eulerbounds.model.solver import NEVER_SAVE
from eulerbounds.numerics.cubic import cubic_weights
from eulerbounds.numerics.jit import kernel
from eulerbounds.studies.habits.model import egm
from eulerbounds.studies.habits.model.economy import Economy

# Stands in for log 0, which cannot be interpolated.
NO_COST = -600.0
OVERFLOW = 1e300  # our exponential stops short of infinity


@dataclass(frozen=True, eq=False)
class Policy:
    economy: Economy
    cash: np.ndarray  # (periods, states, habits, assets): as in `egm.Solution`

    def consume(
        self, period: int, state: np.ndarray, cash: np.ndarray, habit: np.ndarray
    ) -> np.ndarray:
        """All over permanent income. The arguments broadcast."""
        economy, logs = self.economy, self.economy.log_habits
        spendable = np.maximum(cash - economy.limit[period], egm.LEAST_CASH)
        place = (np.log(habit) - logs[0]) / (logs[1] - logs[0])
        points = np.broadcast_arrays(np.asarray(state, np.int64), spendable, place)
        flat = [values.flatten() for values in points]
        return _consume(self.cash[period], economy.assets, *flat).reshape(points[0].shape)


def solve(economy: Economy) -> Policy:
    grid = egm.Grid(economy.assets, economy.log_habits, float(economy.rho), float(economy.alpha))
    shape = (len(economy.returns), economy.habit_points, len(economy.assets))
    last = np.broadcast_to(NEVER_SAVE * (1 + economy.assets), shape).copy()
    solution = egm.Solution(last, last, np.full(shape[:2], NO_COST))
    cash = np.empty((economy.periods, *shape))
    cash[-1] = last
    with np.errstate(all="ignore"):  # each period is checked instead
        for period in reversed(range(economy.periods - 1)):
            solution = _step(economy, period, solution, grid)
            cash[period] = solution.cash
            if not (np.diff(solution.cash) > 0).all():
                raise InputError(
                    f"The habit model has no usable solution in period {period + 1}. Use a smaller "
                    "alpha, rho or theta, or a model in which consumption cannot come near zero."
                )
    return Policy(economy, cash)


def _step(economy: Economy, period: int, later: egm.Solution, grid: egm.Grid) -> egm.Solution:
    income, returns = economy.income[period], economy.returns[:, None, None]
    carried = returns * (economy.limit[period] + grid.assets) / income.growth[:, None]
    points = carried.min() + grid.assets * np.ptp(carried) / grid.assets[-1]
    cell = np.clip(np.searchsorted(points, carried) - 1, 0, len(points) - 2)
    along = (carried - points[cell]) / np.diff(points)[cell]

    above_limit = points - economy.limit[period + 1]
    means = egm.over_transitory(later, economy.taste[period + 1], above_limit, income, grid)
    value, felicity = egm.over_permanent(np.log(means), cell, along, income, grid)
    value = economy.beta * np.tensordot(economy.chain, returns * value, 1)
    cost = economy.alpha * economy.beta * np.tensordot(economy.chain, felicity, 1)

    log_c = grid.log_habits[:, None]
    needed = np.log(np.exp(log_c) * value + cost) - (1 - economy.rho) * log_c
    if not (means < OVERFLOW).all():
        needed[:] = np.nan
    cash, equivalent = egm.invert(needed, np.log(value), economy.taste[period], grid)
    return egm.Solution(cash, equivalent, np.maximum(np.log(cost[:, :, 0]), NO_COST))


@kernel
def _consume(
    policy: np.ndarray, assets: np.ndarray, state: np.ndarray, cash: np.ndarray, place: np.ndarray
) -> np.ndarray:
    """What a household would choose with no limit is interpolated, so the kink stays sharp."""
    consumption = np.empty(len(cash))
    for i in range(len(cash)):
        first, weights = cubic_weights(place[i], policy.shape[1])
        log_c = 0.0
        for n in range(4):
            row = policy[state[i], first + n]
            k, end = 0, len(row) - 1
            while end - k > 1:
                middle = (k + end) // 2
                k, end = (middle, end) if row[middle] <= cash[i] else (k, middle)
            saved = assets[k] + (cash[i] - row[k]) * (assets[end] - assets[k]) / (row[end] - row[k])
            log_c += weights[n] * np.log(cash[i] - saved)
        consumption[i] = min(np.exp(log_c), cash[i])
    return consumption
