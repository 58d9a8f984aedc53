"""What is fixed about a household."""

from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from eulerbounds.studies.retirement.model.rules import ABSENT
from eulerbounds.studies.retirement.model.settings import Entry, RetirementModel

HOUSEHOLDS = ("couple", "single man", "single woman")
COUPLE, MAN, WOMAN = range(len(HOUSEHOLDS))
# Whether he and she are in each.
PRESENT = np.array([[True, True, False], [True, False, True]])


class Kind(NamedTuple):
    """At entry. A single has no gap, and an absent spouse has no skill."""

    household: int
    gap: int  # his age less hers
    his_skill: int
    her_skill: int
    children: int

    @property
    def skills(self) -> np.ndarray:
        return np.array([self.his_skill, self.her_skill])

    def is_intact(self, status: np.ndarray) -> np.ndarray:
        """Whether nobody has died in each household."""
        return ((status != ABSENT) == PRESENT[:, [self.household]]).all(axis=0)

    def ages(self, model: RetirementModel, year: np.ndarray) -> np.ndarray:
        """In year 0 the younger spouse has the age of entry."""
        return np.array([model.entry_age + year + max(gap, 0) for gap in (self.gap, -self.gap)])


@cache
def kinds(entry: Entry) -> dict[Kind, float]:
    """Each kind that exists, and how many there are of it for one couple."""
    found = {}
    for household, size in enumerate(entry.population):
        married = household == COUPLE
        gaps = zip(entry.gaps, entry.gap_shares, strict=True) if married else [(0, 1.0)]
        skilled = np.array(entry.high_skilled[:2] if married else entry.high_skilled[2:])
        chances = np.append(skilled * PRESENT[:, household], entry.children[household])
        for (gap, share), *traits in product(gaps, (0, 1), (0, 1), (0, 1)):
            weight = share * np.where(traits, chances, 1 - chances).prod()
            if weight * size > 0:
                found[Kind(household, gap, *traits)] = weight * size / entry.population[COUPLE]
    return found


def household_of(present: np.ndarray) -> np.ndarray:
    return np.where(present[0], np.where(present[1], COUPLE, MAN), WOMAN)
