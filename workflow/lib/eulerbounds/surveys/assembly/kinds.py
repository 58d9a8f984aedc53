"""Sorts a survey's files into kinds. Those of one kind are stacked, and the kinds are matched."""

import numpy as np

from eulerbounds.errors import InputError, did_you_mean, listed
from eulerbounds.notices import warning
from eulerbounds.surveys.assembly import reading
from eulerbounds.surveys.layouts import Layout, Members
from eulerbounds.surveys.values import wanted
from eulerbounds.surveys.values.cells import SurveyCells

ROSTER = 0  # The kind of rosters, if there are any.


def by_kind(files: list[SurveyCells], layout: Layout) -> tuple[list[SurveyCells], np.ndarray]:
    """The files that are of use, and the number of each one's kind."""
    numbers = {frozenset[str](): ROSTER} if layout.members else {}
    kept, kinds = [], []
    for file in files:
        if layout.members and _is_a_roster(file, layout.members):
            _require_keys(file, layout, are_needed=True)
            kept.append(file)
            kinds.append(ROSTER)
        elif own := _columns_in_use(file, layout):
            kept.append(file.only(*own))
            kinds.append(numbers.setdefault(_telling_columns(kept[-1], layout), len(numbers)))
    title = reading.title_of([file.source for file in files])
    if layout.members and ROSTER not in kinds:
        raise InputError(
            f"{title}: no file is a roster with all of {listed(map(repr, layout.members.names))}. "
            "Name its columns under `members`."
        )
    if not layout.household and (layout.members or any(kinds)):
        raise InputError(
            f"{title}: no column 'household'. Rosters, and files with different columns, need the "
            f"households' ids. Name them with --household. {reading.RENAMED}"
        )
    return kept, np.array(kinds, dtype=np.int16)


def _telling_columns(file: SurveyCells, layout: Layout) -> frozenset[str]:
    """The columns that define a file's kind. Optional ones and filters' may vary between waves."""
    names, keys = file.columns.keys(), file.columns.keys() & set(layout.keys)
    essential = names & set(wanted.essential(layout))
    _require_keys(file, layout, are_needed=bool(essential))
    asked = names & wanted.named(layout) & wanted.in_panel(layout) - keys
    # Cross-sections may have no ids to be matched by.
    return frozenset(keys | ((essential if layout.cross_sections else asked) or asked or names))


def _is_a_roster(file: SurveyCells, members: Members) -> bool:
    """A file of households may have a column `age` too, but none of the wife's."""
    absent = [name for name in members.names if name not in file]
    if members.age in absent or len(absent) == len(members.wife):
        if absent == [members.age] and len(members.wife) > 1:
            raise _absent(file, absent[0], "It has the other columns of `members`.")
        return False
    if absent:
        raise _absent(file, absent[0], f"It has '{members.age}', so it is taken as a roster.")
    return True


def _columns_in_use(file: SurveyCells, layout: Layout) -> list[str]:
    if not layout.members:
        return list(file.columns)
    used = wanted.in_use(layout)
    names = [name for name in file.columns if name in used and name not in layout.made]
    if set(names) <= set(layout.keys):
        file.table.warn(warning("no_roster", file=file.source, names=layout.members.names))
        return []
    return names


def _require_keys(file: SurveyCells, layout: Layout, are_needed: bool) -> None:
    """A file of prices needs no ids, and one of what never changes needs no years."""
    absent = [name for name in layout.household if name not in file]
    if absent and (are_needed or layout.year not in file or len(absent) < len(layout.household)):
        raise _absent(file, absent[0], "Files are matched by the household's id.")
    if are_needed and layout.year not in file:
        raise reading.no_year(file.source, layout.year)


def _absent(file: SurveyCells, name: str, reason: str) -> InputError:
    unclaimed = [own for own in file.table.header if own and own not in file.table.frame]
    return InputError(
        f"{file.source}: no column '{name}'. {reason} "
        + f"{did_you_mean(name, unclaimed)} " * bool(unclaimed)
        + reading.RENAMED
    )
