"""One year of the endogenous grid method, with her choice of whether to work.

For each level of saving A', λ = βR·E λ'. Then q solves q + μ·log Y(q) = log(λ·χ(1 − μ)), and the
budget gives the assets that the year began with. Below the first of those, nothing is saved.
"""

from typing import NamedTuple

import numpy as np

from eulerbounds.numerics.elementary import exp, log
from eulerbounds.numerics.envelope import Candidates, raise_envelope
from eulerbounds.numerics.jit import helper, kernel
from eulerbounds.numerics.roots import MOST_STEPS, newton_step
from eulerbounds.studies.time_allocation.model.period import (
    Q_RANGE,
    UTILITY,
    Job,
    Stage,
    consumption_at,
    consumption_utility,
    income_at,
    job_of,
    net_of_tax,
    outcome_at,
    tabulated,
    utility_at,
)

# In log λ. A q that is this far off is still affordable, so the value is off by its square.
TOLERANCE = 1e-4
BUDGET_TOLERANCE = 1e-6  # relative to consumption


class Saving(NamedTuple):
    """What follows from each A' alone, at one pair of permanent wages."""

    assets: np.ndarray
    outlay: np.ndarray  # on C̃ and on saving
    worth: np.ndarray  # of both
    targets: np.ndarray  # log(λ·χ(1 − μ)), once for each transitory shock
    later_value: np.ndarray
    is_last: bool


class Points(NamedTuple):
    """For each transitory shock and each A' in turn. They are kept, as the next guesses."""

    log_income: np.ndarray
    net_income: np.ndarray
    utility: np.ndarray  # of time
    q: np.ndarray
    slope: np.ndarray
    limited_q: np.ndarray


@kernel
def step_back(
    stage: Stage,
    assets: np.ndarray,
    wages: np.ndarray,
    weights: np.ndarray,
    later_value: np.ndarray,
    later_log_lambda: np.ndarray,
    is_last: bool,
) -> tuple[np.ndarray, np.ndarray]:
    """V and λ by permanent wages and assets, as means over the transitory shocks.

    `wages` is by permanent wages and transitory shock. The shocks form a square, and his is the
    same along each row. So with her at home, one solution serves a whole row.
    """
    size, nodes, side = len(assets), len(weights), round(len(weights) ** 0.5)
    mean_value, mean_lambda = np.zeros(later_value.shape), np.zeros(later_value.shape)
    line = Candidates(np.empty(size), np.empty(size), np.empty(size), np.empty(size))
    value, inverse_lambda = np.empty((nodes, size)), np.empty((nodes, size))
    outlay, worth, targets = np.empty(size), np.empty(size), np.empty(nodes * size)
    spaces = np.zeros((6, side * size)), np.zeros((6, nodes * size))
    for state in range(len(wages)):
        saving = Saving(assets, outlay, worth, targets, later_value[state], is_last)
        _prepare(stage, later_log_lambda[state], saving, line)
        value[:] = -np.inf
        for works in range(2):
            own, stride = spaces[works], 1 if works else side
            points = Points(own[0], own[1], own[2], own[3], own[4], own[5])
            offers = wages[state, ::stride]
            best = value[::stride], inverse_lambda[::stride]
            _try_choice(stage, offers, works == 1, saving, points, line, best)
            for node in range(nodes):
                for a in range(size if node % stride else 0):
                    value[node, a] = value[node - 1, a]
                    inverse_lambda[node, a] = inverse_lambda[node - 1, a]
        for node in range(nodes):
            for a in range(size):
                mean_value[state, a] += weights[node] * value[node, a]
                mean_lambda[state, a] += weights[node] / inverse_lambda[node, a]
    return mean_value, mean_lambda


@helper
def _prepare(stage: Stage, log_lambda: np.ndarray, saving: Saving, line: Candidates) -> None:
    size = len(log_lambda)
    for a in range(size):
        consumption, marginal = consumption_at(stage, log_lambda[a]), exp(log_lambda[a])
        line.slope[a], line.policy[a] = marginal, 1 / marginal
        saving.outlay[a] = saving.assets[a] / stage.interest + consumption
        saving.worth[a] = saving.later_value[a] + consumption_utility(stage, consumption, marginal)
    for first in range(0, len(saving.targets), size):
        for a in range(size):
            saving.targets[first + a] = log_lambda[a] + stage.log_rate


@helper
def _try_choice(
    stage: Stage,
    wages: np.ndarray,
    works: bool,
    saving: Saving,
    points: Points,
    line: Candidates,
    best: tuple[np.ndarray, np.ndarray],
) -> None:
    """Raise the `best` value, with its 1/λ, wherever this choice of hers is better."""
    assets, size = saving.assets, len(saving.assets)
    _solve_hours(stage, wages, works, saving.targets, points)
    for node in range(len(wages)):
        job, first = job_of(stage, wages[node], works), node * size
        value, inverse_lambda = best[0][node], best[1][node]
        for a in range(size):
            line.state[a] = saving.outlay[a] + job.cost - points.net_income[np.uint64(first + a)]
            line.value[a] = saving.worth[a] + points.utility[np.uint64(first + a)]
        if not saving.is_last:
            raise_envelope(line, assets, value, inverse_lambda)
        for a in range(size):
            if saving.is_last or _limit_may_bind(line, assets[a], value[a]):
                guess = points.limited_q[first + a :]
                utility, inverse = _at_the_limit(stage, job, assets[a], guess)
                if utility + saving.later_value[0] > value[a]:
                    value[a], inverse_lambda[a] = utility + saving.later_value[0], inverse


@helper
def _limit_may_bind(line: Candidates, assets: float, best: float) -> bool:
    """With nothing saved the value is concave, so it lies below its tangent at the first point."""
    short = line.state[0] - assets
    return short > 0 and line.value[0] - line.slope[0] * short >= best


@helper
def _at_the_limit(stage: Stage, job: Job, assets: float, guess: np.ndarray) -> tuple[float, float]:
    """Utility and 1/λ with nothing saved. `guess[0]` is a q to start from, and takes the root."""
    q, low, high = guess[0], -Q_RANGE, Q_RANGE
    for steps in range(MOST_STEPS):
        now = outcome_at(stage, job, q)
        left = assets - now.dissaving
        if abs(left) < BUDGET_TOLERANCE * now.consumption:
            guess[0] = q
            return utility_at(stage, job, q, now), exp(-now.log_lambda)
        q, low, high = newton_step(q, left, -now.dissaving_slope, low, high, steps)
    return -np.inf, 0.0  # no hours can pay for her cost of work


@helper
def _solve_hours(
    stage: Stage, wages: np.ndarray, works: bool, targets: np.ndarray, points: Points
) -> None:
    """One Newton step for all points at once nearly always does, and uses vector instructions."""
    log_income, income, utility, q, slope, _ = points
    size = len(q) // len(wages)
    for node in range(len(wages)):
        job = job_of(stage, wages[node], works)
        for n in range(np.uint64(node * size), np.uint64((node + 1) * size)):
            q[n] = targets[n] - stage.mu * log_income[n]
            income[n], slope[n] = income_at(stage, job, q[n])
    for n in range(len(q)):
        residual = q[n] + stage.mu * log(income[n]) - targets[n]
        q[n] -= residual * income[n] / (income[n] + stage.mu * slope[n])
    for node in range(len(wages)):
        job = job_of(stage, wages[node], works)
        for n in range(np.uint64(node * size), np.uint64((node + 1) * size)):
            both = income_at(stage, job, q[n])[0], tabulated(stage, job, q[n], UTILITY)[0]
            income[n], utility[n] = both
    for n in range(len(q)):
        log_income[n] = log(income[n])
    for n in range(len(q)):
        miss = abs(q[n] + stage.mu * log_income[n] - targets[n])
        if miss > TOLERANCE:
            job = job_of(stage, wages[n // size], works)
            q[n], log_income[n] = _search(stage, job, targets[n], q[n], miss)
            utility[n] = tabulated(stage, job, q[n], UTILITY)[0]
    for n in range(len(q)):
        points.net_income[n] = net_of_tax(stage, log_income[n])


@helper
def _search(stage: Stage, job: Job, target: float, q: float, miss: float) -> tuple[float, float]:
    """The equation's slope is at least 1, so the root is within `miss` of `q`."""
    low, high = q - 2 * miss, q + 2 * miss
    for steps in range(MOST_STEPS):
        income, slope = income_at(stage, job, q)
        log_income = log(income)
        residual = q + stage.mu * log_income - target
        if abs(residual) <= TOLERANCE:
            break
        q, low, high = newton_step(q, residual, 1 + stage.mu * slope / income, low, high, steps)
    return q, log_income
