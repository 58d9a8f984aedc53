"""How far a policy is from its Euler equation."""

import numpy as np

from eulerbounds.model.family import families
from eulerbounds.model.policy import Policy
from eulerbounds.model.solver import next_income, successors


def euler_errors(policy: Policy, year: int, schedule: np.ndarray, cash: np.ndarray) -> np.ndarray:
    """|c*/c − 1|, where c* is what the Euler equation and the limit imply from next year's policy.

    The expectation is taken over both shocks jointly, not by the solver's two stages.
    """
    calibration, family = policy.calibration, families(policy.calibration)
    now, following = np.split(policy.taste, family.first_row[year : year + 3])[1:3]
    ahead, income = successors(calibration, year, now, following), next_income(calibration, year)
    state = family.state[year, schedule]
    consumed = policy.consume(np.full(len(cash), year), schedule, cash)

    growth = income.growth[:, None, None]
    weights = np.outer(income.growth_weights, income.transitory_weights)[:, :, None]
    next_cash = calibration.interest * (cash - consumed) / growth + income.transitory[:, None]
    expected = np.zeros(len(cash))
    for outcome, chance in enumerate((1 - ahead.birth_chance[state], ahead.birth_chance[state])):
        if chance.any():
            examples = family.examples[year + 1][ahead.state[state, outcome]]
            schedules = np.broadcast_to(examples, next_cash.shape)
            later = policy.consume(np.full(next_cash.shape, year + 1), schedules, next_cash)
            marginal = (growth * np.maximum(later, 1e-12) / consumed) ** -calibration.rho
            expected += chance * ahead.discount[state, outcome] * (weights * marginal).sum((0, 1))
    affordable = (cash - calibration.limit[year]) / consumed
    return np.abs(np.minimum(expected ** (-1 / calibration.rho), affordable) - 1)


def errors_between_nodes(policy: Policy, samples_per_year: int = 200) -> np.ndarray:
    """Errors at working ages, halfway between grid points, where interpolation is worst."""
    calibration, generator = policy.calibration, np.random.default_rng(0)
    errors = []
    for year in range(calibration.working_years):
        schedule = generator.integers(policy.rows.shape[1], size=samples_per_year)
        cell = generator.integers(len(calibration.asset_grid) - 1, size=samples_per_year)
        row = policy.rows[year, schedule]
        middle = (policy.cash[row, cell].astype(float) + policy.cash[row, cell + 1]) / 2
        errors.append(euler_errors(policy, year, schedule, middle + calibration.limit[year]))
    return np.concatenate(errors)
