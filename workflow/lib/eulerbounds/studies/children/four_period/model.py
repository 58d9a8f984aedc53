"""The four-period model, solved numerically from its Euler equations.

R = β = 1. Income is 1 in period 0 and `growth` after it. A child may be at home in period 1.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq

LAST_PERIOD = 3


@dataclass(frozen=True)
class Economy:
    theta: float
    rho: float
    growth: float
    child_prob: float
    foresight: bool = True
    limit: bool = True
    income_cost: float = 0.0  # the share of income that a child costs, from period 1 on
    plans_for_cost: bool = True  # If not, the cost only scales what parents would have consumed.

    def income(self, period: int, child: bool) -> float:
        return self.growth * (1 - self.income_cost * child) if period else 1.0

    def taste(self, period: int, child: bool) -> float:
        return math.exp(self.theta) if child and period == 1 else 1.0


def consumption(economy: Economy, period: int, cash: float, child: bool) -> float:
    """Find the root of the Euler equation, solving later periods in the same way."""
    if period == LAST_PERIOD:
        return cash
    known = economy.foresight or period > 0
    chances = {child: 1.0} if known else {True: economy.child_prob, False: 1 - economy.child_prob}

    def excess(now: float) -> float:
        expected = sum(
            chance
            * economy.taste(period + 1, z)
            * consumption(economy, period + 1, cash - now + economy.income(period + 1, z), z)
            ** -economy.rho
            for z, chance in chances.items()
        )
        return now - (expected / economy.taste(period, child)) ** (-1 / economy.rho)

    repayable = (LAST_PERIOD - period) * min(economy.income(period + 1, z) for z in chances)
    most = cash if economy.limit else (cash + repayable) * (1 - 1e-4)
    return most if excess(most) <= 0 else brentq(excess, 0, most, xtol=1e-13)


def path(economy: Economy, child: bool) -> tuple[np.ndarray, np.ndarray]:
    """Consumption and end-of-period wealth of a household that starts with nothing."""
    if not economy.plans_for_cost:
        costless = path(replace(economy, income_cost=0, plans_for_cost=True), child)
        kept = np.array([1, *[1 - economy.income_cost * child] * LAST_PERIOD])
        return kept * costless[0], kept * costless[1]
    consumed, wealth = [], [0.0]
    for period in range(LAST_PERIOD + 1):
        cash = wealth[-1] + economy.income(period, child)
        consumed.append(consumption(economy, period, cash, child))
        wealth.append(cash - consumed[-1])
    return np.array(consumed), np.array(wealth[1:])


def estimates(economy: Economy) -> dict[tuple[str, str], float]:
    """What the log-linear Euler equation gives, by sample and estimator."""
    parents, childless = (np.diff(np.log(path(economy, z)[0])) for z in (True, False))
    ols = economy.rho * (parents - childless)
    iv = economy.rho * (parents + childless * (1 - economy.child_prob) / economy.child_prob)
    # The child leaves in period 2, so there Δk is −1.
    return {
        ("young", "ols"): ols[0],
        ("young", "iv"): iv[0],
        ("old", "ols"): 0.0 - ols[1],
        ("old", "iv"): 0.0 - iv[1],
    }
