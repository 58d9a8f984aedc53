"""Backward induction over the life cycle, for every scenario."""

import numpy as np

from eulerbounds.errors import InputError
from eulerbounds.model.calibration import Calibration
from eulerbounds.model.egm import Income, Successors, egm_step, transition
from eulerbounds.model.family import birth_chance, families
from eulerbounds.model.policy import Policy
from eulerbounds.model.tastes import Taste

# At the last age, saving even the first asset point takes more cash than anyone has.
NEVER_SAVE = 1e30


class UnsolvableError(InputError):
    """The parameters are too extreme for floating-point numbers."""


def solve(calibration: Calibration, taste: Taste) -> Policy:
    family, assets, limit = families(calibration), calibration.asset_grid, calibration.limit
    first_row = family.first_row
    tastes = [taste(family.child_ages(year, s)) for year, s in enumerate(family.examples)]
    table = np.empty((first_row[-2], len(assets)), dtype=np.float32)
    cash = np.tile(NEVER_SAVE * (1 + assets), (len(tastes[-1]), 1))
    with np.errstate(all="ignore"):  # each year is checked instead
        for year in reversed(range(calibration.years - 1)):
            income = next_income(calibration, year)
            move = transition(assets, income, calibration.interest, limit[year], limit[year + 1])
            ahead = successors(calibration, year, tastes[year], tastes[year + 1])
            cash = egm_step(cash, move, ahead, calibration.rho)
            rows = table[first_row[year] : first_row[year + 1]]
            rows[:] = cash
            _check(rows, calibration.entry_age + year)
    return Policy(calibration, table, np.concatenate(tastes))


def next_income(calibration: Calibration, year: int) -> Income:
    growth, sure = calibration.growth[year + 1], np.ones(1)
    if year + 1 >= calibration.working_years:
        return Income(growth * sure, sure, calibration.replacement_rate * sure, sure)
    return Income(
        growth * calibration.permanent_nodes,
        calibration.permanent_weights,
        calibration.transitory_nodes,
        calibration.transitory_weights,
    )


def successors(
    calibration: Calibration, year: int, taste: np.ndarray, next_taste: np.ndarray
) -> Successors:
    family = families(calibration)
    examples = family.examples[year]
    chance = birth_chance(calibration.birth_hazard, year + 1, family.births[examples])
    if calibration.foresight:
        chance[:] = 0  # the example's own schedule already holds every birth
    state = family.state[year + 1][np.column_stack([examples, family.with_birth[year]])]
    # γ scales utility at every retired age, so it cancels except on retiring.
    retiring = calibration.gamma if year + 1 == calibration.working_years else 1.0
    patience = calibration.interest * calibration.beta * retiring
    return Successors(state, patience * next_taste[state] / taste[:, None], chance)


def _check(cash: np.ndarray, age: int) -> None:
    if not (np.all(cash[:, 1:] > cash[:, :-1]) and np.isfinite(cash[:, -1]).all()):
        raise UnsolvableError(
            f"The consumption function at age {age} is beyond floating-point precision. "
            "Use a larger rho, a theta nearer zero, or fewer grid_points."
        )
