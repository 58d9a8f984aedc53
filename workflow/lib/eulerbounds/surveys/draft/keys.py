"""The household and the year: those under which no row repeats, and ages follow the years."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, combinations
from typing import NamedTuple

import numpy as np

from eulerbounds.errors import InputError
from eulerbounds.surveys.cleaning.cross_sections import MOST_SURVEYS
from eulerbounds.surveys.draft.evidence import TRIED, Evidence, Guess, mostly
from eulerbounds.surveys.layouts import Layout
from eulerbounds.surveys.values import roles, timing

PSID_IDS = ("ER30001", "ER30002")  # The family of 1968, and the person's number in it.
NO_YEARS = "Its values cannot be read as years or dates."


class Links(NamedTuple):
    """The places of a household's consecutive rows, and the time between them."""

    earlier: np.ndarray = np.empty(0, dtype=int)
    later: np.ndarray = np.empty(0, dtype=int)
    apart: np.ndarray = np.empty(0)

    def change(self, values: np.ndarray) -> np.ndarray:
        return values[self.later] - values[self.earlier]


class Keys(NamedTuple):
    guesses: dict[str, Guess]
    links: Links = Links()
    people: np.ndarray | None = None  # The rows of files that have one for each person.
    when: np.ndarray | float = np.nan  # Each row's, as is the next, if they are known.
    household: np.ndarray | float = np.nan


def guess_keys(evidence: Evidence) -> Keys:
    """Names decide, unless the values refute them."""
    ids = sorted(
        evidence.likely["household"],
        key=lambda name: roles.is_a_persons_id(name, evidence.label(name)),
    )
    found = {"household": evidence.guess("household", ids[0])} if ids else {}
    if all(name in evidence.names for name in PSID_IDS):
        return Keys({"household": Guess(PSID_IDS, note="Together they follow a person.")})
    if not (years := list(_years(evidence))):
        named = tuple(evidence.likely["year"][:1])
        return Keys(found | {"year": Guess(named, doubt=NO_YEARS)} if named else found)
    for year, when in years:
        dated = {} if evidence.has_implied_years else {"year": evidence.guess("year", year)}
        if ids and (people := _people(evidence, ids[0], when)).any():
            return Keys(found | dated, people=people, when=when, household=evidence.ids(ids[0]))
        for columns, links in _panels(evidence, ids, year, when):
            ages = map(evidence.numbers, evidence.likely["age"])
            if max((share_in_step(age, links) for age in ages), default=1) > 0.5:
                return Keys(
                    {"household": evidence.guess("household", *columns)} | dated, links, when=when
                )
    year, when = years[0]
    if not evidence.has_implied_years:
        found["year"] = guess = evidence.guess("year", year)
        if not (guess.doubt or roles.says_no_more("year", year, evidence.label(year))):
            found["year"] = guess._replace(doubt="It may not be the year of the survey.")
    return Keys(found, when=when)


def _panels(
    evidence: Evidence, named: list[str], year: str, when: np.ndarray
) -> Iterator[tuple[tuple[str, ...], Links]]:
    """Each id that makes a panel of the survey, the likeliest by its name first."""
    # A named id that comes back is taken even if it repeats, since `bounds` then says why.
    comes_back = bool(named) and bool(_linked(evidence, named[:1], when).apart.any())
    taken = (year, *chain(*evidence.likely.values()))
    free = [] if comes_back else [name for name in evidence.names if name not in taken]
    others = [name for name in free if evidence.ids(name).max() > len(when) / MOST_SURVEYS]
    for ids in (*combinations(named, 1), *combinations(named[:TRIED], 2), *combinations(others, 1)):
        links = _linked(evidence, ids, when)
        if len(links.apart) > 0.2 * len(when) and (links.apart == 0).mean() < 0.01:
            yield ids, links


def _years(evidence: Evidence) -> Iterator[tuple[str, np.ndarray]]:
    named = ["year"] if evidence.has_implied_years else evidence.likely["year"]
    by_values = (name for name in evidence.names if mostly(evidence.numbers(name), 1950, 2100))
    for name in named or by_values:
        with suppress(InputError):
            when = timing.calendar(evidence.cells, Layout(year=name))
            # An amount can pass for a count of days.
            is_a_date = evidence.has_implied_years or evidence.fitness("year", name) > 1
            if (
                is_a_date
                or len(np.unique(when)) <= MOST_SURVEYS
                or "date" in evidence.label(name).lower()
            ):
                yield name, when


def _people(evidence: Evidence, household: str, when: np.ndarray) -> np.ndarray:
    """Rows that share an id and a year are people if some are children, or all spend alike."""
    links, found = _linked(evidence, [household], when), np.zeros(len(when), dtype=bool)
    for kind in np.unique(evidence.kind):
        rows = evidence.kind == kind
        together = rows[links.later] & (links.apart == 0)
        if together.sum() > 0.2 * rows.sum():
            changes = (
                links.change(evidence.numbers(name))[together]
                for name in evidence.likely["consumption"][:1]
            )
            signs = ages_of_all(evidence, rows) or any(mostly(change, 0, 0) for change in changes)
            related = any(
                evidence.cells.has(name)[rows].any() for name in evidence.likely["relation"]
            )
            found |= rows & bool(signs or related)
    return found


def ages_of_all(evidence: Evidence, rows: np.ndarray) -> list[str]:
    """The columns that could be the ages of children and adults, the likeliest first."""
    found = []
    for name in dict.fromkeys([*evidence.likely["age"], *evidence.names]):
        ages = evidence.numbers(name)[rows]
        # Days of the month stop at 31.
        has_all = 0.05 < (ages < 15).mean() < 0.7 and ((ages > 31) & (ages < 90)).mean() > 0.05
        if has_all and mostly(ages, 0, 100) and len(np.unique(ages)) > 30:
            found.append(name)
    return [name for name in found if name not in evidence.likely["household"]]


def _linked(evidence: Evidence, ids: Sequence[str], when: np.ndarray) -> Links:
    """Within each kind of file."""
    return _links(np.array([*map(evidence.ids, ids), evidence.kind]), when)


def _links(ids: np.ndarray, when: np.ndarray) -> Links:
    order = np.lexsort([when, *ids])
    order = order[((ids >= 0).all(axis=0) & ~np.isnan(when))[order]]
    same = (np.diff(ids[:, order]) == 0).all(axis=0)
    earlier, later = order[:-1][same], order[1:][same]
    return Links(earlier, later, when[later] - when[earlier])


def share_in_step(ages: np.ndarray, links: Links) -> float:
    """The share of ages that could be one person's, however far apart the waves are."""
    aged = links.change(ages)
    if not (known := ~np.isnan(aged)).any():
        return 1.0
    pace = np.median(aged[known] / np.maximum(links.apart[known], 1e-3))
    return float((np.abs(aged - pace * links.apart)[known] <= 5).mean())
