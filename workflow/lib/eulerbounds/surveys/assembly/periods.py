"""Finds the quarter or month that dates the rows, if households repeat within a year."""

from dataclasses import replace

import numpy as np
import pandas as pd

from eulerbounds.surveys.assembly import roster
from eulerbounds.surveys.assembly.kinds import ROSTER
from eulerbounds.surveys.formats.column import Column
from eulerbounds.surveys.layouts import Layout
from eulerbounds.surveys.values import identity, roles, selection, timing
from eulerbounds.surveys.values.cells import SurveyCells
from eulerbounds.surveys.values.repeats import MANY


def unnamed_period(files: list[SurveyCells], layout: Layout) -> tuple[str, str] | None:
    """The layout key, `quarter` or `month`, and the first column that it could name."""
    if len(layout.time) > 1 or not layout.household:
        return None
    found = ((roles.period_in(name), name) for file in files for name in file.table.header)
    return next(((key, name) for key, name in found if key), None)


def repeat_within_years(cells: SurveyCells, kinds: np.ndarray, layout: Layout) -> bool:
    """Whether many households do in any kind of file, once the filters have chosen the rows."""
    on_people = [rule for rule in layout.filters if not roster.is_on_households(rule, layout)]
    years = timing.calendar_if_readable(cells, layout)
    for _, keep in list(selection.passing(cells, on_people, layout, years)):
        cells = cells.where(keep)
    if layout.members:
        cells = cells.where((kinds[cells.files] != ROSTER) | roster.wives(cells, layout.members))
    parts, years = identity.id_parts(cells, layout), timing.calendar(cells, layout)
    keys = {"kind": kinds[cells.files], "household": identity.combined(list(parts.values()))}
    # In a file of prices, the years alone are the key.
    known = ~np.isnan(years) & (identity.has_id(parts) | ~cells.has(layout.household[0]))
    rows = pd.DataFrame(keys | {"year": years})[known]
    return bool((rows.duplicated().groupby(rows["kind"]).mean() > MANY).any())


def with_period(file: SurveyCells, key: str, name: str) -> SurveyCells:
    """With its own column of quarters or months, if it has one, under that `name`."""
    read = [*file.table.aside, *file.table.frame]
    if not (own := [column for column in read if roles.period_in(column) == key]):
        return file
    waves = len(next(iter(file.columns.values())))
    return replace(
        file, columns=file.columns | {name: [Column.of(file.table, own[0], name)] * waves}
    )
