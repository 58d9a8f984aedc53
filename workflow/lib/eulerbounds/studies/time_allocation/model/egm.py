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


class Points(NamedTuple):
    """One choice of hers, for each transitory shock and each A' in turn."""

    log_income: np.ndarray
    net_income: np.ndarray
    utility: np.ndarray  # of time
    q: np.ndarray
    slope: np.ndarray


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

    `wages` is by permanent wages and transitory shock.
    """
    size, nodes = len(assets), len(weights)
    mean_value, mean_lambda = np.zeros(later_value.shape), np.zeros(later_value.shape)
    line = Candidates(np.empty(size), np.empty(size), np.empty(size), np.empty(size))
    value, inverse_lambda = np.empty((nodes, size)), np.empty((nodes, size))
    outlay, worth, targets = np.empty(size), np.empty(size), np.empty(nodes * size)
    # Each of her choices keeps its last solutions, as the next ones are near them.
    space, limited = np.zeros((2, 5, nodes * size)), np.zeros((2, size))
    for state in range(len(wages)):
        for a in range(size):
            log_lambda = later_log_lambda[state, a]
            consumption, marginal = consumption_at(stage, log_lambda), exp(log_lambda)
            line.slope[a], line.policy[a] = marginal, 1 / marginal
            outlay[a] = assets[a] / stage.interest + consumption
            worth[a] = later_value[state, a] + consumption_utility(stage, consumption, marginal)
        for node in range(nodes):
            for a in range(size):
                targets[node * size + a] = later_log_lambda[state, a] + stage.log_rate
                value[node, a] = -np.inf
        for works in (1, 0):
            own = space[works]
            points = Points(own[0], own[1], own[2], own[3], own[4])
            if not is_last:
                _solve_hours(stage, wages[state], works == 1, targets, points)
            for node in range(nodes):
                job = job_of(stage, wages[state, node], works == 1)
                for a in range(size):
                    line.state[a] = outlay[a] + job.cost - points.net_income[node * size + a]
                    line.value[a] = worth[a] + points.utility[node * size + a]
                if not is_last:
                    raise_envelope(line, assets, value[node], inverse_lambda[node])
                for a in range(size):
                    if is_last or _limit_may_bind(line, assets[a], value[node, a]):
                        utility, inverse = _at_the_limit(stage, job, assets[a], limited[works, a:])
                        if utility + later_value[state, 0] > value[node, a]:
                            value[node, a] = utility + later_value[state, 0]
                            inverse_lambda[node, a] = inverse
        for node in range(nodes):
            for a in range(size):
                mean_value[state, a] += weights[node] * value[node, a]
                mean_lambda[state, a] += weights[node] / inverse_lambda[node, a]
    return mean_value, mean_lambda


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
    log_income, income, utility, q, slope = points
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
