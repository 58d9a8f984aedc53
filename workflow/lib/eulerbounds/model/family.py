"""Birth schedules, and the states that they put a household in at each age."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

import numpy as np

from eulerbounds.model.calibration import Calibration

NEVER = 255  # the birth year of a child who is not born
ABSENT = -1  # the age of a child who is not at home


@dataclass(frozen=True, eq=False)
class Families:
    """Years count from entry. Schedules that look alike from a year on share a state."""

    births: np.ndarray  # (schedules, most children): birth years, in order
    kids: np.ndarray  # (years, schedules): children at home
    state: np.ndarray  # (years, schedules): the state within that year
    examples: tuple[np.ndarray, ...]  # for each year, a schedule in each state
    with_birth: tuple[np.ndarray, ...]  # for each year, each example with a birth next year
    years_at_home: int

    @property
    def first_row(self) -> np.ndarray:
        """Where each year starts in a table with a row for every year and state."""
        return np.cumsum([0, *map(len, self.examples)])

    def child_ages(self, year: int, schedules: np.ndarray) -> np.ndarray:
        """Ages of the children at home, oldest first, then ABSENT."""
        ages = year - self.births[schedules]
        return -np.sort(-np.where((ages >= 0) & (ages < self.years_at_home), ages, ABSENT))

    def youngest(self, years: np.ndarray, schedules: np.ndarray) -> np.ndarray:
        """The age of the youngest child at home, or NaN. The two arguments are broadcast."""
        ages = years[..., None] - self.births[schedules]
        least = np.where(ages >= 0, ages, np.inf).min(axis=-1)
        return np.where(least < self.years_at_home, least, np.nan)


def families(calibration: Calibration) -> Families:
    fertile_years, most = calibration.birth_hazard.shape
    return _families(
        calibration.years, fertile_years, most, calibration.years_at_home, calibration.foresight
    )


def all_schedules(fertile_years: int, most: int) -> np.ndarray:
    """(schedules, most): every way to have at most that many births."""
    chosen = (years for n in range(most + 1) for years in combinations(range(fertile_years), n))
    return np.array(sorted(born + (NEVER,) * (most - len(born)) for born in chosen))


def birth_chance(hazard: np.ndarray, year: int, births: np.ndarray) -> np.ndarray:
    """The chance of a birth in `year`, given each schedule's births before it."""
    if year >= len(hazard):
        return np.zeros(len(births))
    return np.append(hazard[year], 0.0)[(births < year).sum(axis=1)]


def schedule_probabilities(calibration: Calibration) -> np.ndarray:
    return chances_of(families(calibration).births, calibration.birth_hazard)


def chances_of(births: np.ndarray, hazard: np.ndarray) -> np.ndarray:
    probability = np.ones(len(births))
    for year in range(len(hazard)):
        chance = birth_chance(hazard, year, births)
        probability *= np.where((births == year).any(axis=1), chance, 1 - chance)
    return probability


def find_schedules(known: np.ndarray, births: np.ndarray) -> np.ndarray:
    """The position in `known` of each row of `births`, or −1 if there is no such schedule."""
    codes, wanted = _encode(known), _encode(births)
    position = np.minimum(np.searchsorted(codes, wanted), len(codes) - 1)
    valid = ((births >= 0) & (births <= NEVER)).all(axis=1)
    return np.where(valid & (codes[position] == wanted), position, -1)


def _encode(births: np.ndarray) -> np.ndarray:
    return births @ (NEVER + 1) ** np.arange(births.shape[1])[::-1]


@lru_cache(maxsize=4)
def _families(years: int, fertile: int, most: int, years_at_home: int, foresight: bool) -> Families:
    births = all_schedules(fertile, most)
    kids, states, examples, with_birth = [], [], [], []
    for year in range(years):
        gone = births + years_at_home <= year
        kids.append(((births <= year) & ~gone).sum(axis=1))
        known = births if foresight else np.where(births <= year, births, NEVER)
        # A child who has left matters only while the number of births can change the hazard.
        still_matters = not foresight and year + 1 < fertile
        relevant = np.sort(np.where(gone, NEVER - 1 if still_matters else NEVER, known))
        _, first, state = np.unique(_encode(relevant), return_index=True, return_inverse=True)
        example = known[first]
        next_birth = np.sort(np.column_stack([example, np.full(len(first), year + 1)]))[:, :most]
        states.append(state)
        examples.append(find_schedules(births, example))
        with_birth.append(find_schedules(births, next_birth))
    return Families(
        births, np.array(kids), np.array(states), tuple(examples), tuple(with_birth), years_at_home
    )
