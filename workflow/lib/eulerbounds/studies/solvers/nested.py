"""Nested fixed-point estimation of ρ, with time iteration or the EGM inside."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import least_squares

from eulerbounds.model.egm import Income, Successors, egm_step, transition
from eulerbounds.model.solver import NEVER_SAVE, UnsolvableError
from eulerbounds.studies.solvers.economy import RHO_RANGE, Data, Economy, Result, Solution
from eulerbounds.studies.solvers.time_iteration import time_step

TOLERANCE = 1e-7
MOST_PERIODS = 20_000

Solver = Callable[[Economy, float], Solution]


def solve_by_egm(economy: Economy, rho: float) -> Solution:
    """The life-cycle solver's step, with one state and no permanent shock, to a fixed point."""
    assets, interest, sure = economy.grid, economy.settings.interest, np.ones(1)
    move = transition(assets, Income(sure, sure, *economy.quadrature), interest)
    stay = Successors(np.zeros((1, 2), int), np.full((1, 2), interest * economy.beta), np.zeros(1))
    cash = NEVER_SAVE * (1 + assets[None])
    for period in range(1, MOST_PERIODS):
        previous, cash = cash, egm_step(cash, move, stay, rho)
        if np.abs(cash - previous).max() < TOLERANCE:
            return Solution(np.append(0, cash), np.append(0, cash - assets), period)
    raise _no_fixed_point(economy, rho)


def solve_by_time_iteration(economy: Economy, rho: float) -> Solution:
    cash, root_steps = economy.grid, 0
    consumption = cash.copy()
    for period in range(1, MOST_PERIODS):
        previous = consumption
        consumption, steps = time_step(
            cash, previous, *economy.quadrature, economy.settings.interest, economy.beta, rho
        )
        root_steps += steps
        if np.abs(consumption - previous).max() < TOLERANCE:
            return Solution(cash, consumption, period, root_steps)
    raise _no_fixed_point(economy, rho)


def estimate(solver: Solver, economy: Economy, data: Data) -> Result:
    """With normal errors, maximum likelihood is least squares."""
    solutions = []

    def residuals(rho: np.ndarray) -> np.ndarray:
        solutions.append(solver(economy, float(rho[0])))
        return data.consumption - solutions[-1](data.cash)

    start = economy.settings.rho_start
    search = least_squares(residuals, start, bounds=RHO_RANGE, diff_step=1e-4, ftol=1e-10)
    found = search.success and not search.active_mask.any()
    return Result(
        rho=search.x[0] if found else np.nan,
        solution=solver(economy, float(search.x[0])),
        steps=search.njev,
        periods=sum(solution.periods for solution in solutions),
        root_steps=sum(solution.root_steps for solution in solutions),
    )


def _no_fixed_point(economy: Economy, rho: float) -> UnsolvableError:
    return UnsolvableError(
        f"Deaton's model has no fixed point at beta = {economy.beta} and rho = {rho:.3g}. "
        "Lower solvers.betas or solvers.model.interest."
    )
