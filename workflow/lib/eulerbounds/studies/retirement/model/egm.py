"""Discrete-continuous EGM with taste shocks, for any problem that is given as tables.

Each year a household is in a *state*, sees its incomes and taste shocks, and takes an option d.
That gives it cash M_d and a *plan*, which leads to next year's states. With savings a,

    v_d(M) = max_C u(C) + L_d + w_d(M − C)         EV = E[σ log Σ_d exp(v_d/σ)]
    w(a) = β E[EV′]         w′(a) = β E[Σ_d P(d) u′(C_d) ∂M_d/∂a]         u′(C) = w′(a)

If nobody lives, EV′ is γa. Plans and states are solved in each of a few Markov circumstances.
"""

from typing import NamedTuple

import numpy as np

from eulerbounds.numerics.elementary import exp, log
from eulerbounds.numerics.envelope import Splits, best_splits
from eulerbounds.numerics.jit import helper, kernel

LEAST_CASH = 1e-6
# With nothing to save for, this puts the first point of the grid beyond any cash.
_LEAST_SLOPE = 1e-12
_LOG_UTILITY_WITHIN = 1e-7


class Plans(NamedTuple):
    """In the order of their years."""

    first: np.ndarray  # of each year, and one more for the end
    possible: np.ndarray  # by plan and circumstance
    spouses: np.ndarray  # 0 or 1
    next_state: np.ndarray  # by plan and branch, counted from next year's first
    moves: np.ndarray  # by plan, branch, circumstance and next circumstance
    ending: np.ndarray  # the chance that nobody lives, by plan and circumstance


class States(NamedTuple):
    """In the order of their years. A state's open options come first."""

    first: np.ndarray
    possible: np.ndarray
    options: np.ndarray  # how many
    plan: np.ndarray  # by state and option
    activity: np.ndarray  # the row of Tastes.leisure, by state and option
    test: np.ndarray  # the row of Problem.cash, by state and option
    income: np.ndarray  # by state, option and node
    weights: np.ndarray  # by state and node; zeros come last


class Problem(NamedTuple):
    savings: np.ndarray
    cash: np.ndarray  # what the savings bring next year, under each wealth test; rising
    cash_slope: np.ndarray
    plans: Plans
    states: States


class Tastes(NamedTuple):
    rho: float
    nu: float
    sigma: float
    beta: float
    gamma: float
    leisure: np.ndarray  # by activity and circumstance


class Policy(NamedTuple):
    """By plan, circumstance and savings. What is not possible is left unset."""

    consumption: np.ndarray
    future: np.ndarray  # w


class _Work(NamedTuple):
    cash: np.ndarray
    spent: np.ndarray
    best: np.ndarray
    odds: np.ndarray
    mixed: np.ndarray
    value: np.ndarray  # by option
    slope: np.ndarray


@kernel
def solve_backwards(problem: Problem, tastes: Tastes) -> Policy:
    plans, states, points = problem.plans, problem.states, len(problem.savings)
    count, circumstances = plans.possible.shape
    shape = (count, circumstances, points)
    policy = Policy(np.empty(shape), np.empty(shape))
    widest = 0
    for year in range(len(states.first) - 1):
        widest = max(widest, states.first[year + 1] - states.first[year])
    # EV and its slope, for one year at a time.
    value, slope = np.empty((2, widest, circumstances, points)), np.empty((5, points))
    by_option = np.empty((2, states.plan.shape[1], points))
    work = _Work(slope[0], slope[1], slope[2], slope[3], slope[4], by_option[0], by_option[1])
    for year in range(len(plans.first) - 2, -1, -1):
        for plan in range(plans.first[year], plans.first[year + 1]):
            for now in range(circumstances):
                if plans.possible[plan, now]:
                    _invert(problem, tastes, plan, now, value[0], value[1], policy)
        for state in range(states.first[year], states.first[year + 1] if year else 0):
            place = state - states.first[year]
            for now in range(circumstances):
                if states.possible[state, now]:
                    outlook = value[0, place, now], value[1, place, now]
                    _expect(problem, tastes, policy, state, now, work, outlook[0], outlook[1])
    return policy


@helper
def _invert(
    problem: Problem,
    tastes: Tastes,
    plan: int,
    now: int,
    value: np.ndarray,
    slope: np.ndarray,
    policy: Policy,
) -> None:
    """Mix next year's values into w, and get consumption from the Euler equation."""
    plans, savings = problem.plans, problem.savings
    future, marginal = policy.future[plan, now], policy.consumption[plan, now]
    bequest = tastes.beta * tastes.gamma * plans.ending[plan, now]
    for point in range(len(savings)):
        future[point], marginal[point] = bequest * savings[point], bequest
    for branch in range(plans.moves.shape[1]):
        for then in range(plans.moves.shape[3]):
            chance = tastes.beta * plans.moves[plan, branch, now, then]
            if chance > 0:
                state = plans.next_state[plan, branch]
                values, slopes = value[state, then], slope[state, then]
                for point in range(len(savings)):
                    future[point] += chance * values[point]
                    marginal[point] += chance * slopes[point]
    size, power = 1 + tastes.nu * plans.spouses[plan], -1 / tastes.rho
    for point in range(len(savings)):
        marginal[point] = size * exp(power * log(size * max(marginal[point], _LEAST_SLOPE)))


@helper
def _expect(
    problem: Problem,
    tastes: Tastes,
    policy: Policy,
    state: int,
    now: int,
    work: _Work,
    value: np.ndarray,
    slope: np.ndarray,
) -> None:
    """EV and its slope, before the incomes and the taste shocks are seen."""
    states, cash, options = problem.states, work.cash, problem.states.options[state]
    for point in range(len(cash)):
        value[point], slope[point] = 0.0, 0.0
    for node in range(states.weights.shape[1]):
        if states.weights[state, node] == 0:
            break
        for option in range(options):
            income = states.income[state, option, node]
            if node and income == states.income[state, option, node - 1]:
                continue
            plan, test = states.plan[state, option], states.test[state, option]
            brought, gained = problem.cash[test], problem.cash_slope[test]
            for point in range(len(cash)):
                cash[point] = max(brought[point] + income, LEAST_CASH)
            values, slopes, spent = work.value[option], work.slope[option], work.spent
            shape = (tastes.rho, 1 + tastes.nu * problem.plans.spouses[plan])
            points = Splits(
                problem.savings, policy.consumption[plan, now], policy.future[plan, now]
            )
            _split(points, shape, cash, spent, values)
            leisure = tastes.leisure[states.activity[state, option], now]
            for point in range(len(cash)):
                utility, marginal = _utility_and_slope(spent[point], shape)
                values[point] += utility + leisure
                slopes[point] = marginal * gained[point]
        _add_logit(work, options, tastes.sigma, states.weights[state, node], value, slope)


@helper
def _add_logit(
    work: _Work, options: int, sigma: float, weight: float, value: np.ndarray, slope: np.ndarray
) -> None:
    best, odds, mixed, sharpness = work.best, work.odds, work.mixed, 1 / sigma
    for point in range(len(best)):
        best[point], odds[point], mixed[point] = work.value[0, point], 0.0, 0.0
    if options == 1:
        for point in range(len(best)):
            value[point] += weight * best[point]
            slope[point] += weight * work.slope[0, point]
        return
    for option in range(1, options):
        for point in range(len(best)):
            best[point] = max(best[point], work.value[option, point])
    for option in range(options):
        values, slopes = work.value[option], work.slope[option]
        for point in range(len(best)):
            relative = exp((values[point] - best[point]) * sharpness)
            odds[point] += relative
            mixed[point] += relative * slopes[point]
    for point in range(len(best)):
        value[point] += weight * (best[point] + sigma * log(odds[point]))
        slope[point] += weight * mixed[point] / odds[point]


@kernel
def look_up(
    problem: Problem,
    tastes: Tastes,
    policy: Policy,
    plan: np.ndarray,
    now: np.ndarray,
    cash: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Consumption, and v without leisure. It is fastest in the order of plan, `now` and cash."""
    spent, value, start = np.empty(len(cash)), np.empty(len(cash)), 0
    for end in range(1, len(cash) + 1):
        row, column = plan[start], now[start]
        if (
            end < len(cash)
            and plan[end] == row
            and now[end] == column
            and cash[end] >= cash[end - 1]
        ):
            continue
        shape = (tastes.rho, 1 + tastes.nu * problem.plans.spouses[row])
        points = Splits(
            problem.savings, policy.consumption[row, column], policy.future[row, column]
        )
        spending, values = spent[start:end], value[start:end]
        _split(points, shape, cash[start:end], spending, values)
        for place in range(end - start):
            values[place] += _utility(spending[place], shape)
        start = end
    return spent, value


@helper
def _utility_and_slope(spent: float, shape: tuple[float, float]) -> tuple[float, float]:
    rho, size = shape
    logged = log(spent * (1 / size))
    power = exp((1 - rho) * logged)
    is_log = abs(1 - rho) < _LOG_UTILITY_WITHIN
    return logged if is_log else (power - 1) * (1 / (1 - rho)), power / spent


@helper
def _utility(spent: float, shape: tuple[float, float]) -> float:
    return _utility_and_slope(spent, shape)[0]


_split = best_splits(_utility)
