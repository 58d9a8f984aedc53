"""The model of Iskhakov, Jørgensen, Rust and Schjerning (2017), as tables for our solver.

One person works or retires for good. Work costs δ in utility, and is paid in the next period.
"""

from typing import NamedTuple

import numpy as np

from eulerbounds.studies.retirement.model.egm import (
    Plans,
    Policy,
    Problem,
    States,
    Tastes,
    look_up,
    solve_backwards,
)

WORK, RETIRE = 0, 1


class SmallModel(NamedTuple):
    savings: np.ndarray
    wages: np.ndarray  # by the period in which they are paid, and by node
    weights: np.ndarray
    interest: float
    beta: float
    rho: float
    delta: float
    sigma: float

    def solve(self) -> tuple[Problem, Tastes, Policy]:
        """Each period has a plan for each choice, and a state for each choice before it."""
        periods, nodes = self.wages.shape
        period, choice = np.divmod(np.arange(2 * periods), 2)
        first, possible = 2 * np.arange(periods + 1), np.ones((2 * periods, 1), bool)
        goes_on, works = (period < periods - 1).astype(float), (choice == WORK)[:, None]
        plans = Plans(
            first,
            possible,
            spouses=np.zeros(2 * periods),
            next_state=choice.reshape(-1, 1),
            moves=goes_on.reshape(-1, 1, 1, 1),
            ending=(1 - goes_on).reshape(-1, 1),
        )
        options = np.where(works, [WORK, RETIRE], RETIRE)
        states = States(
            first,
            possible,
            options=2 - choice,
            plan=2 * period[:, None] + options,
            activity=options,
            test=0 * options,
            income=np.stack([works * self.wages[period]] * 2, axis=1),
            weights=np.where(works, self.weights, np.arange(nodes) == 0),
        )
        cash = self.interest * self.savings[None]
        problem = Problem(self.savings, cash, np.full_like(cash, self.interest), plans, states)
        leisure = np.array([[-self.delta], [0.0]])
        tastes = Tastes(self.rho, 0.0, self.sigma, self.beta, 0.0, leisure)
        return problem, tastes, solve_backwards(problem, tastes)

    def first_period(self, choice: int, cash: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Consumption and v."""
        problem, tastes, policy = self.solve()
        plan = np.full(len(cash), choice)
        spent, value = look_up(problem, tastes, policy, plan, 0 * plan, cash)
        return spent, value + tastes.leisure[choice]


def dcegm_example() -> SmallModel:
    """dcegm's `dcegm_paper_retirement_with_shocks`, with its five Gauss–Legendre nodes."""
    from scipy.special import ndtri, roots_sh_legendre

    nodes, weights = roots_sh_legendre(5)
    age = 20 + np.arange(25)[:, None]
    wages = np.exp(0.75 + 0.04 * age - 0.0002 * age**2 + 0.35 * ndtri(nodes))
    savings = np.linspace(0, 50, 500)
    return SmallModel(savings, wages, weights, 1.05, 1 / 1.05, rho=1.95, delta=0.35, sigma=0.2)
