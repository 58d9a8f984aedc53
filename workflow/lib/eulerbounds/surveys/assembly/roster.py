"""From a row for each person to a row for each household, by a layout's `members`."""

from dataclasses import replace

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.notices import note, warning
from eulerbounds.surveys.assembly.keys import chosen, key_of
from eulerbounds.surveys.assembly.kinds import ROSTER
from eulerbounds.surveys.assembly.reading import short_names
from eulerbounds.surveys.formats.column import Column
from eulerbounds.surveys.layouts import Filter, Layout, Members
from eulerbounds.surveys.ledger import Ledger
from eulerbounds.surveys.values import amounts, selection, timing, wanted
from eulerbounds.surveys.values.cells import NOWHERE, SurveyCells, places_of
from eulerbounds.surveys.values.identity import LEAST_LINKS
from eulerbounds.surveys.values.repeats import (
    comparable,
    count_once,
    exact_copies,
    given_twice,
    rows_named,
)

# A column of such a name tells twins from one child who is listed twice.
PERSON_IDS = ("person", "pid", "person_id", "personid", "member", "member_id", "pernum", "line")
YOUNG = 12  # No head or spouse is under this age.
WIVES, CHILDREN = "share of wives", "share of children"  # Among the people.
NO_WIFE, SEVERAL_WIVES = "household with no wife", "household with several wives"


def households(
    cells: SurveyCells, rows: pd.DataFrame, layout: Layout, members: Members, ledger: Ledger
) -> tuple[SurveyCells, pd.DataFrame]:
    """Each wife's row stands for her household. The rows of other files follow, as they are."""
    cells, rows = chosen(cells, rows, ~_copies(cells, rows, layout, ledger))
    cells, rows = chosen(cells, rows, ~_given_twice(cells, rows, members, ledger))
    is_person = rows["kind"].to_numpy() == ROSTER
    people, others = (np.flatnonzero(own).astype(np.int32) for own in (is_person, ~is_person))
    years = rows["year"].to_numpy()[people]
    home = pd.factorize(key_of(rows["household"].to_numpy()[people], years))[0].astype(np.int32)
    roster = cells.only(*members.names).where(is_person)
    if_births = warning("members_by_birth_year")
    age = timing.ages_or_births(roster, members.age, years, amounts.ages_from_birth, if_births)
    is_wife = wives(roster, members)
    is_child = (age < members.adult_age) & ~is_wife & ~_false_infants(roster, age, members)
    ledger.count(WIVES, years, is_wife, "share", columns=list(members.wife))
    ledger.count(CHILDREN, years, is_child, "share", columns=[members.age])
    wife = _one_wife(roster, home, years, is_wife, members, ledger)
    has_one = wife != NOWHERE

    _warn_if_spread(roster, home, wife, members)
    values = {
        name: _shared(cells, name, people, home, wife, layout)
        for name in cells.columns
        if name not in layout.made
    }
    places = {
        name: np.concatenate([shared[has_one], others])
        for name, shared in values.items()
        if shared is not None
    }
    counts = _counts(roster, home, age, is_wife, is_child, has_one, members)
    made = {"age": age[wife[has_one]]}
    made |= {name: count[has_one] for name, count in counts.items() if name in layout.made}
    kept = np.concatenate([people[wife[has_one]], others])
    cells = _with_columns(cells.gathered(places), made, members)
    return cells, rows.iloc[kept].reset_index(drop=True)


def _copies(cells: SurveyCells, rows: pd.DataFrame, layout: Layout, ledger: Ledger) -> np.ndarray:
    """Rows that are the same down to the person's id. Without one, they could be twins."""
    copies = np.zeros(len(rows), dtype=bool)
    name = next((name for name in PERSON_IDS if name in cells and name not in layout.keys), None)
    if name is None:
        return copies
    people = rows.assign(person=cells.names(name, lambda column: column.names).codes)
    with_id = ((people["kind"] == ROSTER) & (people["person"] >= 0)).to_numpy()
    again = people.duplicated(keep=False).to_numpy() & with_id
    # If half the people share their value within a household, the column is not an id.
    if not 0 < again.sum() < 0.5 * with_id.sum():
        return copies
    copies[again] = exact_copies(people[again], cells, layout)
    if count := int(copies.sum()):
        ledger.drop("exact copy of a person's row", rows["year"], copies, "merge")
        cells.table.warn(note("copies_of_people", name=name, rows=count))
    return copies


def _given_twice(
    cells: SurveyCells, rows: pd.DataFrame, members: Members, ledger: Ledger
) -> np.ndarray:
    copies, is_person = np.zeros(len(rows), dtype=bool), (rows["kind"] == ROSTER).to_numpy()
    own = [name for name in (*members.names, *PERSON_IDS) if name in cells]
    values = (comparable(cells.only(name).muted(), name)[is_person] for name in own)
    copies[is_person] = given_twice(rows[is_person], values)
    count_once(copies, rows["year"], cells, members.age, ledger)
    return copies


def _false_infants(roster: SurveyCells, age: np.ndarray, members: Members) -> np.ndarray:
    """An age of 0 is a code for 'unknown' in someone whose relation is otherwise an adult's."""
    found = np.zeros(len(age), dtype=bool)
    if not (infants := age == 0).any():
        return found
    for name in members.wife:
        kind = pd.factorize(comparable(roster.only(name).muted(), name))[0] + 1
        older, young = (np.bincount(kind, (age > 0) & (age < end)) for end in (np.inf, YOUNG))
        is_adults = (older >= LEAST_LINKS) & (young < 0.01 * older)
        if (own := infants & (kind > 0) & is_adults[kind]).any():
            roster.warn(members.age, warning("adults_aged_zero", name=name, rows=own.sum()))
            found |= own
    return found


def is_on_households(rule: Filter, layout: Layout) -> bool:
    return bool(layout.members and rule.column in set(layout.made) - set(layout.members.names))


def wives(roster: SurveyCells, members: Members) -> np.ndarray:
    tests = [
        np.any(list(selection.rows_with(roster, name, values, "members.wife").values()), axis=0)
        for name, values in members.wife.items()
    ]
    return np.all(tests, axis=0)


def _one_wife(
    roster: SurveyCells,
    home: np.ndarray,
    years: np.ndarray,
    is_wife: np.ndarray,
    members: Members,
    ledger: Ledger,
) -> np.ndarray:
    """Each household's wife, as a place among the people, or NOWHERE if it has none or several."""
    count = np.bincount(home, is_wife)
    none, several = int((count == 0).sum()), int((count > 1).sum())
    rule = " and ".join(f"{name} {' or '.join(values)}" for name, values in members.wife.items())
    if none + several == len(count):
        raise InputError(
            f"{roster.source}: of {len(count):,} households, counted once in each wave, {none:,} "
            f"have no wife and {several:,} have several. A wife is a member with {rule}. Change "
            "`wife` under `members` so that it picks one person, and check that `household` is "
            "the household's id."
        )
    if none + several:
        counts = {"households": len(count), "none": none, "several": several}
        roster.table.warn(warning("not_one_wife", rule=rule, **counts))
    is_further = pd.Index(home).duplicated()
    ledger.drop("further member of a household", years, is_further, "merge")
    for step, lost in ((NO_WIFE, count == 0), (SEVERAL_WIVES, count > 1)):
        ledger.drop(step, years[~is_further], lost, columns=list(members.wife), rule=rule)
    wife = np.full(len(count), NOWHERE)
    wife[home[is_wife]] = np.flatnonzero(is_wife)
    return np.where(count == 1, wife, NOWHERE)


def _counts(
    roster: SurveyCells,
    home: np.ndarray,
    age: np.ndarray,
    is_wife: np.ndarray,
    is_child: np.ndarray,
    kept: np.ndarray,
    members: Members,
) -> dict[str, np.ndarray]:
    """The wife is an adult at any age. Anyone else of unknown age could be a child."""
    size = np.bincount(home).astype(float)
    unknown = np.bincount(home, np.isnan(age) & ~is_wife) > 0
    kids = np.where(unknown, np.nan, np.bincount(home, is_child))
    if count := int((unknown & kept).sum()):
        roster.warn(members.age, warning("unknown_member_ages", households=count))
    if not (kids > 0).any():
        raise InputError(
            f"{roster.source}: by column '{members.age}', no household has a member under "
            f"{members.adult_age}. `members` needs a row for every child, and `filters` apply to "
            "people. To choose households by the wife's age, use --min-age and --max-age."
        )
    youngest = np.full(len(size), np.nan)
    np.fmin.at(youngest, home[is_child], age[is_child])
    return {"kids": kids, "adults": size - kids, "size": size, "youngest": youngest}


def _warn_if_spread(
    roster: SurveyCells, home: np.ndarray, wife: np.ndarray, members: Members
) -> None:
    if roster.files is None:
        return
    apart = (roster.files != roster.files[wife][home]) & (wife != NOWHERE)[home]
    if apart.any():
        files = short_names(roster.sources(members.age, apart))
        roster.table.warn(warning("members_in_several_files", files=files))


def _shared(
    cells: SurveyCells,
    name: str,
    people: np.ndarray,
    home: np.ndarray,
    wife: np.ndarray,
    layout: Layout,
) -> np.ndarray | None:
    """For each household, a row that holds its value. Other members' rows may leave it empty."""
    if name in layout.keys or not cells.has(name)[people].any():
        return people[wife]
    if name not in wanted.in_panel(layout):
        # The column only chose people. A filter's is kept all the same, since the join needs
        # every row to have one.
        is_filter = any(rule.column == name for rule in layout.filters)
        return people[wife] if is_filter else None
    values = comparable(cells, name)[people]
    known = np.flatnonzero(~np.isnan(values) & (wife != NOWHERE)[home])
    holder = wife.copy()
    holder[home[known]] = known
    if not (differs := known[values[known] != values[holder[home[known]]]]).size:
        return people[holder]
    pair = rows_named(cells, name, *sorted(people[[differs[0], holder[home[differs[0]]]]]))
    if name in wanted.named(layout):
        raise InputError(
            f"{pair}: members of one household differ in column '{name}'. Apart from the columns "
            "of `members` and `filters`, a roster's must be the household's own. Name such a "
            "column in its place."
        )
    cells.warn(name, warning("members_differ", first=pair))
    in_other_files = cells.has(name).sum() > cells.has(name)[people].sum()
    return np.full(len(wife), NOWHERE) if in_other_files else None


def _with_columns(cells: SurveyCells, made: dict[str, np.ndarray], members: Members) -> SurveyCells:
    titles = {
        "age": f"the wife's {members.age}",
        "kids": f"members under {members.adult_age}",
        "adults": "adult members",
        "size": "all members",
        "youngest": f"the youngest child's {members.age}",
    }
    columns, count = dict(cells.columns), len(made["age"])
    for name, values in made.items():
        cells.table.header[titles[name]] = ""
        series = pd.Series(values, pd.RangeIndex(1, count + 1))
        columns[name] = [Column(cells.table, titles[name], series, {}, name, is_made=True)]
    places = dict.fromkeys(made, places_of(np.arange(len(cells)) < count))
    return replace(cells, columns=columns, places=cells.places | places)
