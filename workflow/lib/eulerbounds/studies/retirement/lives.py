"""One row for each simulated household: who retires when, and what the government gets."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from eulerbounds.studies.retirement.lives_file import NEVER
from eulerbounds.studies.retirement.model.choices import solve
from eulerbounds.studies.retirement.model.kinds import Kind, kinds
from eulerbounds.studies.retirement.model.problem import tabulate
from eulerbounds.studies.retirement.model.rules import RETIRES
from eulerbounds.studies.retirement.model.simulator import (
    generator_for,
    is_settled,
    settled_years,
    simulate,
)
from eulerbounds.studies.retirement.settings import Population


def lives(given: Population, chosen: Iterable[int]) -> pd.DataFrame:
    """`chosen` are places in the list of kinds. The weights of all the couples sum to one."""
    every = list(kinds(given.model.entry).items())
    return pd.concat([_of_kind(given, *every[place]) for place in chosen], ignore_index=True)


def _of_kind(given: Population, kind: Kind, share: float) -> pd.DataFrame:
    count = max(round(given.households * share), 1)
    retires, intact, surplus = np.full((2, count), NEVER), np.zeros(count, int), np.zeros(count)
    solution, draws = solve(tabulate(given.model, kind)), generator_for(given.seed, 0, kind)

    def add(households: np.ndarray, status: np.ndarray, paid: np.ndarray) -> None:
        intact[households] += kind.is_intact(status)
        surplus[households] += paid

    for year, now in enumerate(simulate(solution, count, draws)):
        spouse, row = np.nonzero(RETIRES[:, now.choice])
        retires[spouse, now.households[row]] = year
        add(now.households, now.seen.status, now.surplus)
        if is_settled(given.model, year):
            for later in settled_years(solution.tables, now, draws):
                add(*later)
            break
    ages = kind.ages(given.model, np.zeros(count, int))
    # Retirement is in years from entry. `intact` counts the years before the first death.
    small = {"household": kind.household, "his_entry": ages[0], "her_entry": ages[1]}
    small |= {"his_retires": retires[0], "her_retires": retires[1], "intact": intact}
    return pd.DataFrame(small).astype(np.int16).assign(weight=share / count, surplus=surplus)
