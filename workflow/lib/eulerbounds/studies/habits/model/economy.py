"""The habit model as numbers: what its solver and simulator are given."""

from dataclasses import dataclass

import numpy as np

from eulerbounds.model.egm import Income

# The range of last period's consumption, over permanent income. Policies are extended beyond it.
LEAST_HABIT, MOST_HABIT = 0.1, 6.0


@dataclass(frozen=True, eq=False)
class Economy:
    """Periods count from 0. A *state* is a household's return and family, which it cannot choose.

    Utility is exp(taste)·(C/C₋₁^α)^(1−ρ)/(1−ρ).
    """

    rho: float
    alpha: float
    beta: float
    returns: np.ndarray  # (states,): the gross return that is earned on the way into a state
    chain: np.ndarray  # (states, states): the chance of moving from a row to a column
    taste: np.ndarray  # (periods, states)
    income: tuple[Income, ...]  # for each period but the last, the next one's shocks
    limit: np.ndarray  # (periods,): least end-of-period wealth, over permanent income
    assets: np.ndarray  # the grid of wealth above the limit
    habit_points: int

    @property
    def periods(self) -> int:
        return len(self.limit)

    @property
    def log_habits(self) -> np.ndarray:
        return np.linspace(np.log(LEAST_HABIT), np.log(MOST_HABIT), self.habit_points)
