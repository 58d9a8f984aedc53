"""Backward induction, for each of the two types."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import correlate

from eulerbounds.errors import InputError
from eulerbounds.model.calibrate import crowded_grid
from eulerbounds.studies.time_allocation.model import wages
from eulerbounds.studies.time_allocation.model.egm import step_back
from eulerbounds.studies.time_allocation.model.period import Stage, stage_of, with_levels
from eulerbounds.studies.time_allocation.model.settings import HOURS, OF_CHILDREN, TimeModel

SIGNS = (-1, 1)  # of her type's taste for leisure
ASSET_SCALE = 5000 / HOURS  # points are evenly spaced below about this, and geometrically above
# βE V' and log(βR·E λ'), each by the pair of permanent wages and by saving.
Future = tuple[np.ndarray, np.ndarray]


@dataclass(frozen=True, eq=False)
class Solution:
    model: TimeModel
    assets: np.ndarray
    futures: dict[int, dict[int, Future]]  # by sign and age

    def stage(self, age: int, sign: int) -> Stage:
        return stage_of(self.model, age in self.model.child_ages, sign)


def solve(model: TimeModel, like: Solution | None = None) -> Solution:
    """If `like` differs only while there is a young child, it lends the ages after that."""
    assets = crowded_grid(model.max_assets / HOURS, model.asset_points, ASSET_SCALE)
    solution = Solution(model, assets, {})
    nothing = np.zeros((model.wage_points**2, len(assets)))
    shared = _shared_ages(model, like.model) if like else []
    for sign in SIGNS:
        futures = {model.last_age: (nothing, nothing)}
        futures |= {age: like.futures[sign][age] for age in shared if like}
        for age in range(min(futures), model.entry_age, -1):
            futures[age - 1] = _year_before(solution, age, sign, futures[age])
        solution.futures[sign] = futures
    return solution


def _shared_ages(model: TimeModel, other: TimeModel) -> list[int]:
    if {key for key, value in model if value != getattr(other, key)} - OF_CHILDREN:
        return []
    last_with_a_child = max([model.entry_age, *model.child_ages, *other.child_ages])
    return [age for age in model.ages if age >= last_with_a_child]


def _year_before(solution: Solution, age: int, sign: int, future: Future) -> Future:
    model = solution.model
    shocks, weights = wages.quadrature(model, "u", model.transitory_nodes)
    log_wages = (wages.profile(model, age) + wages.lattice(model)).T[:, None] + shocks.T
    value, marginal = step_back(
        solution.stage(age, sign),
        solution.assets,
        with_levels(log_wages),
        weights,
        *future,
        age == model.last_age,
    )
    if not (np.isfinite(value).all() and (marginal > 0).all()):
        raise InputError(
            f"time_allocation.model: no solution was found at age {age}. Raise asset_points or "
            "max_assets, or move the parameters towards their defaults."
        )
    later_marginal = model.discount * model.interest * _expected(model, marginal)
    return model.discount * _expected(model, value), np.log(later_marginal)


def _expected(model: TimeModel, by_state: np.ndarray) -> np.ndarray:
    """A step off the lattice stays at its edge."""
    square = by_state.reshape(model.wage_points, model.wage_points, -1)
    return correlate(square, wages.step_chances(model)[..., None], mode="nearest").reshape(
        by_state.shape
    )
