"""From a user's file or DataFrame, by way of a layout, to a clean panel."""

from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from eulerbounds.errors import InputError, did_you_mean, with_warnings
from eulerbounds.surveys import (
    amounts,
    couples,
    cross_sections,
    identity,
    selection,
    spacing,
    timing,
)
from eulerbounds.surveys.cells import Cells
from eulerbounds.surveys.doubts import doubts
from eulerbounds.surveys.formats.header import Request
from eulerbounds.surveys.formats.readers import read_table, take_table
from eulerbounds.surveys.layouts import (
    CARRIED,
    CLUSTER,
    CONTROL,
    OFFER_CROSS_SECTIONS,
    SHIFTER,
    Couple,
    Layout,
    LayoutLike,
    Sum,
    check_files,
    resolve_layout,
)
from eulerbounds.surveys.panel import NO_KEY, NO_YEAR, Drop, Panel
from eulerbounds.surveys.provenance import described
from eulerbounds.surveys.stray_rows import absent_waves, totals

__all__ = ["Panel", "load_panel"]


def load_panel(
    source: Path | str | pd.DataFrame, layout: LayoutLike = "default", couple: bool = False
) -> Panel:
    """The layout's `couple` is read only on request, so that no other study needs its columns."""
    layout = _narrowed(resolve_layout(layout), couple)
    if not isinstance(source, pd.DataFrame | str | Path):
        raise InputError(f"expected a pandas DataFrame or a path, not {type(source).__name__}.")
    request = _request("the DataFrame" if isinstance(source, pd.DataFrame) else str(source), layout)
    cells, drops = _read(source, request, layout)
    if layout.household[0] not in cells:
        layout = _without_ids(cells, layout)
    with with_warnings(lambda: cells.table.warnings):
        selected = _selected(cells, request, layout, drops)
        return _panel(selected, layout, drops)


def _without_ids(cells: Cells, layout: Layout) -> Layout:
    """Of cross-sections, which need none."""
    if len(cells.columns[layout.year]) > 1:
        raise InputError(
            f"{cells.source} is wide, so its households repeat, and it has no column 'household'. "
            "Name their ids with --household, or as `household` in a layout."
        )
    return layout.model_copy(update={"household": ()})


def _narrowed(layout: Layout, couple: bool) -> Layout:
    """With or without its `couple`, and without the entries for columns that then go unread."""
    whole = layout.model_copy(update={"couple": layout.couple or Couple()})
    part = couples.for_couple(whole) if couple else layout.model_copy(update={"couple": None})
    unread = _names(whole) - _names(part) - {rule.column for rule in layout.filters}
    kept = {
        key: {name: entry for name, entry in getattr(layout, key).items() if name not in unread}
        for key in ("missing", "wide")
    }
    return part.model_copy(update=kept)


def _names(layout: Layout) -> set[str]:
    return {name for parts in _sources(layout).values() for name in parts.names}


def _sources(layout: Layout) -> dict[str, Sum]:
    """What each column of the clean panel is made from, if the file has it."""
    single = {
        "household": layout.household,
        "year": layout.year,
        "age": layout.birth_year or layout.age,
    }
    further = {"group": layout.group or "group", "weight": layout.weight, CLUSTER: layout.cluster}
    return {
        **{role: Sum.model_validate(names) for role, names in single.items() if names},
        "kids": layout.kids,
        **layout.consumption,
        **{role: Sum.model_validate(name) for role, name in further.items() if name},
        **{role: getattr(layout, role) or Sum.model_validate(role) for role in CARRIED},
        **{SHIFTER + name: Sum.model_validate(name) for name in layout.shifters},
        **{CONTROL + name: control for name, control in layout.controls.items()},
        **couples.sources(layout.couple),
    }


def _request(source: str, layout: Layout) -> Request:
    spare = (*CARRIED, *([] if layout.group or layout.groups else ["group"]))
    spare += couples.spare_roles(layout.couple)
    if layout.cross_sections and layout.household == ("household",):
        spare += ("household",)
    sources = _sources(layout)
    optional = [name for role in spare for name in sources.pop(role).names]
    required = [name for parts in sources.values() for name in parts.names]
    required += [rule.column for rule in layout.filters]
    for name in layout.wide.keys() - {*required, *optional}:
        nearest = did_you_mean(name, [*required, *optional])
        raise InputError(f"wide: the layout uses no column '{name}'. {nearest}")
    advice = {} if layout.cross_sections else {"household": OFFER_CROSS_SECTIONS}
    required = list(dict.fromkeys(required))
    return Request(source, required, optional, layout.year, layout.wide, advice=advice)


def _read(
    source: Path | str | pd.DataFrame, request: Request, layout: Layout
) -> tuple[Cells, list[Drop]]:
    if isinstance(source, pd.DataFrame):
        return Cells.of(take_table(source, request, layout), request), []
    path = Path(source).expanduser()
    check_files(path, layout)
    if not layout.companions(path):
        return Cells.of(read_table(path, request, layout), request), []
    from eulerbounds.surveys.bpp2008.raw import prepare_raw_file

    table, drops = prepare_raw_file(path, layout, request)
    return Cells.of(table, request), drops


def _selected(cells: Cells, request: Request, layout: Layout, drops: list[Drop]) -> Cells:
    """The rows that are data, and that pass the filters."""
    if (summing := totals(cells, layout)).any():
        drops.append(("row of totals", int(summing.sum())))
    cells = cells.where(~summing)
    cells = cells.where(~absent_waves(cells, layout))
    cells = selection.without_missing(cells, layout, [*request.required, *request.optional])
    if layout.missing:
        cells = cells.where(~absent_waves(cells, layout))
    for rule, keep in list(selection.passing(cells, layout)):
        drops.append((f"filter on {rule.column}", cells.filled(~keep)))
        cells = cells.where(keep)
    return cells


def _panel(cells: Cells, layout: Layout, drops: list[Drop]) -> Panel:
    parts, years = identity.id_parts(cells, layout), timing.calendar(cells, layout)
    needed = {} if layout.cross_sections else parts
    known = ~np.isnan(years) & identity.has_id(needed)
    drops.append((NO_KEY if needed else NO_YEAR, cells.filled(~known)))
    if not known.any():
        names = "both " * bool(needed) + " and ".join(map(repr, (*needed, layout.year)))
        raise InputError(f"{cells.source}: no row has {names}. Check those columns.")
    cells, parts = cells.where(known), {name: ids[known] for name, ids in parts.items()}

    pa.default_memory_pool().release_unused()  # Or what the reader has freed adds to the peak.
    rows = pd.DataFrame(_columns(cells, layout, years[known]), copy=False)
    if layout.cross_sections:
        rows = cross_sections.by_household(rows, cells, parts, layout)
        gaps = cross_sections.survey_gaps(rows, cells, layout)
    else:
        rows.insert(0, "household", identity.households(cells, parts, rows))
        rows = identity.in_order(rows)
        rows = _one_a_year(rows, cells, layout, drops)
        gaps = spacing.wave_gaps(rows, layout.wave_gap, cells)
    if layout.cluster:
        followed = not layout.cross_sections or cross_sections.follows_households(rows)
        rows[CLUSTER] = identity.first_clusters(rows, cells, layout.cluster, followed)

    warnings = (*cells.table.warnings, *identity.doubts(cells, parts), *doubts(rows, cells, layout))
    used = {role: parts for role, parts in _sources(layout).items() if role in rows}
    effects = {name: control.effect for name, control in layout.controls.items()}
    about = (layout.trim, tuple(drops), warnings, *described(cells, used, layout), effects)
    return Panel(rows, tuple(layout.consumption), gaps, *about, layout.cross_sections)


def _one_a_year(
    rows: pd.DataFrame, cells: Cells, layout: Layout, drops: list[Drop]
) -> pd.DataFrame:
    identity.require_one_row_each(rows, cells, layout)
    rows = rows.assign(year=spacing.waves_in_years(rows, cells, layout))
    rows = spacing.yearly(rows, cells, layout, drops)
    identity.require_one_row_each(rows, cells, layout)
    return identity.renumbered(rows)


def _columns(cells: Cells, layout: Layout, years: np.ndarray) -> dict[str, np.ndarray]:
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
        columns[CONTROL + name] = amounts.total(cells, control, amounts.money)
    columns |= {SHIFTER + name: cells.read(name, amounts.money) for name in layout.shifters}
    columns |= {name: amounts.consumption(cells, one) for name, one in layout.consumption.items()}
    return columns | couples.columns(cells, layout, columns.get("price"))


def _carried_columns(cells: Cells, layout: Layout) -> dict[str, np.ndarray]:
    """The bounds do not need these, so a fault in one is a warning."""
    columns, sources = {}, _sources(layout)
    for role in CARRIED:
        if absent := [name for name in sources[role].names if name not in cells]:
            if getattr(layout, role):
                cells.table.warn(f"{role} is left out: the data has no column '{absent[0]}'.")
            continue
        try:
            columns[role] = amounts.total(cells, sources[role], amounts.money)
        except InputError as error:
            cells.table.warn(f"{role} is left out: {error}")
    return columns
