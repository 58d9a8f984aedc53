"""How far a policy is from its Euler equation.

Only the policy's consumption is used. Expectations run over all shocks jointly, two periods ahead.
"""

from typing import NamedTuple

import numpy as np

from eulerbounds.studies.habits.model.simulator import Shocks, simulate
from eulerbounds.studies.habits.model.solver import Policy


class Points(NamedTuple):
    period: int
    state: np.ndarray
    cash: np.ndarray
    habit: np.ndarray


def euler_errors(policy: Policy, at: Points) -> np.ndarray:
    """|c*/c − 1|, where c* is what the Euler equation and the limit imply from later periods."""
    economy = policy.economy
    consumed, felicity = _choice(policy, at)
    later, weights, growth = _next_period(policy, at, consumed)
    later_consumed, later_felicity = _choice(policy, later)
    value = (later_felicity - _habit_cost(policy, later, later_consumed)) / later_consumed
    saving = economy.beta * (weights * economy.returns[later.state] * value / growth).sum(axis=-1)
    ratio = (saving * consumed + _habit_cost(policy, at, consumed)) / felicity
    affordable = (at.cash - economy.limit[at.period]) / consumed
    return np.abs(np.minimum(ratio ** (-1 / economy.rho), affordable) - 1)


def errors_on_paths(policy: Policy, shocks: Shocks) -> np.ndarray:
    """Where these households find themselves."""
    paths = simulate(policy, shocks)
    visits = zip(
        range(policy.economy.periods - 1), shocks.state, paths.cash, paths.habit, strict=False
    )
    return np.concatenate([euler_errors(policy, Points(*visit)) for visit in visits])


def _choice(policy: Policy, at: Points) -> tuple[np.ndarray, np.ndarray]:
    economy, consumed = policy.economy, policy.consume(*at)
    relative = consumed / at.habit**economy.alpha
    return consumed, np.exp(economy.taste[at.period, at.state]) * relative ** (1 - economy.rho)


def _habit_cost(policy: Policy, at: Points, consumed: np.ndarray) -> np.ndarray:
    economy = policy.economy
    if at.period == economy.periods - 1:
        return np.zeros(consumed.shape)
    later, weights, _ = _next_period(policy, at, consumed)
    return economy.alpha * economy.beta * (weights * _choice(policy, later)[1]).sum(axis=-1)


def _next_period(
    policy: Policy, at: Points, consumed: np.ndarray
) -> tuple[Points, np.ndarray, np.ndarray]:
    """On a new last axis: each outcome, its chance times the growth in utility's unit, and Gη."""
    economy, income = policy.economy, policy.economy.income[at.period]
    reachable = np.argsort(-economy.chain)[:, : np.count_nonzero(economy.chain, axis=1).max()]
    sizes = (reachable.shape[1], len(income.growth), len(income.transitory))
    move, permanent, transitory = np.indices(sizes).reshape(3, -1)
    state, growth = reachable[at.state][..., move], income.growth[permanent]
    chance = economy.chain[at.state[..., None], state]
    chance = chance * income.growth_weights[permanent] * income.transitory_weights[transitory]
    wealth = economy.returns[state] * (at.cash - consumed)[..., None] / growth
    later = Points(
        at.period + 1, state, wealth + income.transitory[transitory], consumed[..., None] / growth
    )
    return later, chance * growth ** ((1 - economy.alpha) * (1 - economy.rho)), growth
