"""Households who follow a policy through given shocks."""

from typing import NamedTuple

import numpy as np

from eulerbounds.studies.habits.model.solver import Policy


class Shocks(NamedTuple):
    """By period and household, for as many periods as are to be simulated."""

    state: np.ndarray
    growth: np.ndarray  # of permanent income, which starts at 1
    transitory: np.ndarray


class Paths(NamedTuple):
    """By period and household, over permanent income."""

    cash: np.ndarray
    habit: np.ndarray
    consumption: np.ndarray


def simulate(policy: Policy, shocks: Shocks) -> Paths:
    """Households enter with no wealth, and with the habit of consuming their permanent income."""
    economy, paths = policy.economy, Paths(*np.empty((3, *shocks.state.shape)))
    wealth, consumed = np.zeros(shocks.state.shape[1]), np.ones(shocks.state.shape[1])
    for period, (state, growth, transitory) in enumerate(zip(*shocks, strict=True)):
        paths.cash[period] = cash = economy.returns[state] * wealth / growth + transitory
        paths.habit[period] = habit = consumed / growth
        paths.consumption[period] = consumed = policy.consume(period, state, cash, habit)
        # A draw beyond the worst quadrature node can leave a debt that must be written off.
        wealth = np.maximum(cash - consumed, economy.limit[period])
    return paths
