"""Our model as a plain numba program on consav, in the style of that package's notebooks.

It has every saving that is a matter of economics: households whose children will be alike share
a policy, expectations are taken once for each, and nobody is simulated past their window.
"""

from typing import NamedTuple

import numpy as np
from consav.linear_interp import interp_1d, interp_1d_prep, interp_1d_vec_mon
from numba import njit

from eulerbounds.model.calibration import Calibration
from eulerbounds.model.family import families, schedule_probabilities
from eulerbounds.model.solver import next_income, successors


class Solution(NamedTuple):
    """A row for each year and state, starting at no cash. There is no borrowing."""

    cash: np.ndarray
    consumption: np.ndarray
    rows: np.ndarray  # (years, schedules)

    def at(self, cash: np.ndarray, schedule: int, year: int) -> np.ndarray:
        row = self.rows[year, schedule]
        return np.interp(cash, self.cash[row], self.consumption[row])


@njit(fastmath=True, error_model="numpy", inline="always")
def _power(x: float, exponent: float, shortcut: bool) -> float:
    if shortcut and exponent == -2:
        return 1 / (x * x)
    return x**exponent


def solve(calibration: Calibration, theta: float, shortcut: bool) -> Solution:
    """With `shortcut`, ρ = 2 takes a product in place of a power."""
    family, assets = families(calibration), calibration.asset_grid
    first = family.first_row
    cash, consumption = np.zeros((2, first[-1], len(assets) + 1))
    cash[first[-2] :] = consumption[first[-2] :] = np.linspace(0, 100, len(assets) + 1)
    taste = [np.exp(theta * family.kids[year, s]) for year, s in enumerate(family.examples)]
    for year in reversed(range(calibration.years - 1)):
        now, then = slice(*first[year : year + 2]), slice(*first[year + 1 : year + 3])
        marginal = _expected_marginal_utility(
            cash[then], consumption[then], assets, *next_income(calibration, year),
            calibration.interest, calibration.rho, shortcut,
        )  # fmt: skip
        state, discount, chance = successors(calibration, year, taste[year], taste[year + 1])
        weights = discount * np.column_stack([1 - chance, chance])
        _invert(marginal, state, weights, assets, calibration.rho, cash[now], consumption[now])
    return Solution(cash, consumption, family.state + first[:-1, None])


@njit(fastmath=True, error_model="numpy")
def _expected_marginal_utility(
    cash: np.ndarray,
    consumption: np.ndarray,
    assets: np.ndarray,
    growth: np.ndarray,
    growth_weights: np.ndarray,
    transitory: np.ndarray,
    transitory_weights: np.ndarray,
    interest: float,
    rho: float,
    shortcut: bool,
) -> np.ndarray:
    points = len(assets)
    marginal, found = np.zeros((len(cash), points)), interp_1d_prep(points)
    next_cash, next_consumption = np.empty(points), np.empty(points)
    for state in range(len(cash)):
        for p in range(len(growth)):
            for q in range(len(transitory)):
                for j in range(points):
                    next_cash[j] = interest / growth[p] * assets[j] + transitory[q]
                interp_1d_vec_mon(
                    found, cash[state], consumption[state], next_cash, next_consumption
                )
                weight = growth_weights[p] * transitory_weights[q]
                for j in range(points):
                    level = growth[p] * max(next_consumption[j], 1e-12)
                    marginal[state, j] += weight * _power(level, -rho, shortcut)
    return marginal


@njit(fastmath=True, error_model="numpy")
def _invert(
    marginal: np.ndarray,
    successor: np.ndarray,
    weights: np.ndarray,
    assets: np.ndarray,
    rho: float,
    cash: np.ndarray,
    consumption: np.ndarray,
) -> None:
    for state in range(len(cash)):
        without, with_birth = marginal[successor[state, 0]], marginal[successor[state, 1]]
        for j in range(len(assets)):
            mean = weights[state, 0] * without[j] + weights[state, 1] * with_birth[j]
            consumption[state, j + 1] = mean ** (-1 / rho)
            cash[state, j + 1] = assets[j] + consumption[state, j + 1]


def simulate(
    model: Calibration,
    solution: Solution,
    households: int,
    window: int,
    shortcut: bool,
    runs: range,
) -> np.ndarray:
    """The count, Σ log g and Σ g^−ρ, by run, year and Δk."""
    probabilities, sums = schedule_probabilities(model), []
    kid_change = np.diff(families(model).kids, axis=0, prepend=0)
    for generator in map(np.random.default_rng, runs):
        counts = generator.multinomial(households, probabilities)
        schedules = np.repeat(np.arange(len(counts)), counts)  # sorted, for the cache
        starts = generator.integers(model.working_years - window + 1, size=households)
        sums.append(_simulate(
            *solution, kid_change, schedules, starts, window, generator,
            model.growth[: model.working_years], model.var_permanent, model.var_transitory,
            model.low_income_prob, model.low_income, model.interest, model.rho, shortcut,
        ))  # fmt: skip
    return np.array(sums)


@njit(fastmath=True, error_model="numpy")
def _simulate(
    cash: np.ndarray,
    consumption: np.ndarray,
    rows: np.ndarray,
    kid_change: np.ndarray,
    schedules: np.ndarray,
    starts: np.ndarray,
    window: int,
    generator: np.random.Generator,
    trend: np.ndarray,
    var_permanent: float,
    var_transitory: float,
    low_chance: float,
    low_income: float,
    interest: float,
    rho: float,
    shortcut: bool,
) -> np.ndarray:
    sums = np.zeros((len(trend), 3, 3))
    wealth, consumed = np.zeros(len(starts)), np.ones(len(starts))
    sd_permanent, sd_transitory = np.sqrt(var_permanent), np.sqrt(var_transitory)
    for year in range(len(trend)):
        chance = low_chance if year else 0.0
        usual = (1 - low_income * chance) / (1 - chance)
        for i in range(len(starts)):
            if year >= starts[i] + window:
                continue
            first, second = generator.standard_normal(), generator.standard_normal()
            growth = trend[year] * np.exp(sd_permanent * first - var_permanent / 2)
            income = usual * np.exp(sd_transitory * second - var_transitory / 2)
            if chance > 0 and generator.random() < chance:
                income = low_income
            resources, row = interest * wealth[i] / growth + income, rows[year, schedules[i]]
            spent = interp_1d(cash[row], consumption[row], resources)
            if year > starts[i]:
                ratio, kind = growth * spent / consumed[i], kid_change[year, schedules[i]] + 1
                sums[year, kind, 0] += 1
                sums[year, kind, 1] += np.log(ratio)
                sums[year, kind, 2] += _power(ratio, -rho, shortcut)
            wealth[i], consumed[i] = resources - spent, spent
    return sums
