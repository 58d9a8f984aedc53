"""The clean panel's rows: one for each household and year, with a column for each role."""

import numpy as np
import pandas as pd
import pyarrow as pa

from eulerbounds.errors import InputError
from eulerbounds.notices import warning
from eulerbounds.surveys.cleaning import cross_sections, spacing
from eulerbounds.surveys.cleaning.continuity import split_where_ages_jump
from eulerbounds.surveys.layouts import CARRIED, CLUSTER, CONTROL, SHIFTER, Layout
from eulerbounds.surveys.ledger import Ledger
from eulerbounds.surveys.panel import NO_KEY, NO_YEAR
from eulerbounds.surveys.values import (
    amounts,
    couples,
    identity,
    repeats,
    selection,
    timing,
    wanted,
)
from eulerbounds.surveys.values.cells import SurveyCells

Ids = dict[str, pd.Categorical]  # By column.


def clean_rows(
    cells: SurveyCells, layout: Layout, ledger: Ledger
) -> tuple[pd.DataFrame, tuple[int, ...], Ids]:
    """With the years between their waves, and the households' ids as the files have them."""
    parts, years = identity.id_parts(cells, layout), timing.calendar(cells, layout)
    needed = {} if layout.cross_sections else parts
    known = ~np.isnan(years) & identity.has_id(needed)
    if not ledger.has(NO_KEY):  # If files were matched, they are counted.
        ledger.drop(NO_KEY if needed else NO_YEAR, years, cells.filled(~known), columns=[*needed])
    if not known.any():
        names = "both " * bool(needed) + " and ".join(map(repr, (*needed, layout.year)))
        raise InputError(f"{cells.source}: no row has {names}. Check those columns.")
    cells, parts = cells.where(known), {name: ids[known] for name, ids in parts.items()}

    pa.default_memory_pool().release_unused()  # Lowers the peak of memory.
    rows = pd.DataFrame(_columns(cells, layout, years[known]), copy=False)
    if layout.cross_sections:
        rows = cross_sections.by_household(rows, cells, parts, layout, ledger)
        gaps = cross_sections.survey_gaps(rows, cells, layout)
    else:
        rows.insert(0, "household", identity.households(cells, parts, rows))
        rows = identity.in_order(rows)
        rows = _one_a_year(rows, cells, layout, ledger)
        gaps = spacing.wave_gaps(rows, layout.wave_gap, cells, ledger)
    if layout.cluster:
        followed = not layout.cross_sections or cross_sections.follows_households(rows)
        rows[CLUSTER] = identity.first_clusters(rows, cells, layout.cluster, followed)

    if layout.drop_repeats and not ledger.has(repeats.REPEATED):
        cells.table.warn(warning("no_repeats"))
    return rows, gaps, parts


def _one_a_year(
    rows: pd.DataFrame, cells: SurveyCells, layout: Layout, ledger: Ledger
) -> pd.DataFrame:
    rows = repeats.one_row_each(rows, cells, layout, ledger)
    rows = rows.assign(year=spacing.waves_in_years(rows, cells, layout, ledger))
    rows = spacing.yearly(rows, cells, layout, ledger)
    rows = repeats.one_row_each(rows, cells, layout, ledger)
    return split_where_ages_jump(identity.renumbered(rows), cells, layout)


def _columns(cells: SurveyCells, layout: Layout, years: np.ndarray) -> dict[str, np.ndarray]:
    columns = {
        "year": years,
        "age": timing.ages(cells, layout, years),
        "kids": amounts.total(cells, layout.kids, amounts.children),
        "group": selection.groups(cells, layout),
    }
    if layout.weight:
        columns["weight"] = cells.read(layout.weight, amounts.weights)
    if layout.cluster:
        columns[CLUSTER] = identity.cluster_codes(cells, layout.cluster)
    columns |= _carried_columns(cells, layout)
    for name, control in layout.controls.items():
        columns[CONTROL + name] = amounts.total(cells, control, amounts.characteristic)
    columns |= {
        SHIFTER + name: cells.read(name, amounts.characteristic) for name in layout.shifters
    }
    columns |= {name: amounts.consumption(cells, one) for name, one in layout.consumption.items()}
    return columns | couples.columns(cells, layout, columns.get("price"))


def _carried_columns(cells: SurveyCells, layout: Layout) -> dict[str, np.ndarray]:
    """The bounds do not need these, so a fault in one is a warning."""
    columns, sources = {}, wanted.sources(layout)
    for role in CARRIED:
        if absent := [name for name in sources[role].names if name not in cells]:
            if getattr(layout, role):
                cells.table.warn(warning("role_absent", roles=[role], name=absent[0]))
            continue
        reader = amounts.characteristic if role == "family_size" else amounts.money
        try:
            columns[role] = amounts.total(cells, sources[role], reader)
        except InputError as error:
            cells.table.warn(warning("role_unreadable", roles=[role], error=str(error)))
    return columns
