"""Households' lives, a year at a time. The first half are of one type, the rest of the other."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from eulerbounds.simulation.design import SEED, Seed
from eulerbounds.simulation.seeds import run_generator
from eulerbounds.studies.time_allocation.model import wages
from eulerbounds.studies.time_allocation.model.choices import Choices, choose
from eulerbounds.studies.time_allocation.model.settings import HOURS
from eulerbounds.studies.time_allocation.model.solver import SIGNS, Solution


@dataclass(frozen=True, eq=False)
class Year:
    solution: Solution
    age: int
    assets: np.ndarray
    permanent: np.ndarray
    transitory: np.ndarray
    choices: Choices

    @property
    def kids(self) -> bool:
        return self.age in self.solution.model.child_ages

    @property
    def wages(self) -> np.ndarray:
        profile = wages.profile(self.solution.model, self.age)
        return np.exp(profile + self.permanent + self.transitory)

    def outcomes(self) -> dict[str, np.ndarray]:
        """In dollars and hours, under the source's names. E2 is 1 if she works."""
        chosen = self.choices
        scaled = {
            "C": chosen.net_consumption + chosen.work_cost,
            "H1": chosen.his_hours,
            "H2": chosen.her_hours,
            "L1": 1 - chosen.his_hours - chosen.his_care,
            "L2": 1 - chosen.her_hours - chosen.her_care,
            "T1": chosen.his_care,
            "T2": chosen.her_care,
        }
        works = (chosen.her_hours > 0).astype(float)
        return {name: HOURS * values for name, values in scaled.items()} | {"E2": works}


def types(households: int) -> dict[int, slice]:
    half = households // 2
    return dict(zip(SIGNS, (slice(half), slice(half, None)), strict=True))


def live(
    solution: Solution, age: int, assets: np.ndarray, permanent: np.ndarray, transitory: np.ndarray
) -> Year:
    parts = [
        choose(solution, age, sign, assets[part], permanent[:, part], transitory[:, part])
        for sign, part in types(len(assets)).items()
    ]
    return Year(solution, age, assets, permanent, transitory, Choices(*np.hstack(parts)))


def simulate(
    solution: Solution, households: int, seed: Seed = SEED, run: int = 0
) -> Iterator[Year]:
    """The draws do not depend on the parameters, so two models can be compared by household."""
    model = solution.model
    assets = np.full(households, model.entry_wealth / HOURS)
    shocks = wages.histories(model, households, run_generator(seed, run))
    for age, (permanent, transitory) in zip(model.ages, shocks, strict=True):
        year = live(solution, age, assets, permanent, transitory)
        assets = year.choices.saved
        yield year
