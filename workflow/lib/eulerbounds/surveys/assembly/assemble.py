"""Reads a survey's files, chooses their rows, and makes one table of households from them."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from eulerbounds import progress
from eulerbounds.errors import InputError
from eulerbounds.notices import warning, with_notices
from eulerbounds.surveys.assembly import joining, keys, periods, reading, roster
from eulerbounds.surveys.assembly.filters import filtered
from eulerbounds.surveys.assembly.kinds import by_kind
from eulerbounds.surveys.assembly.paths import Survey, check_files, parts_of
from eulerbounds.surveys.assembly.stray_rows import absent_waves, totals
from eulerbounds.surveys.formats import mark
from eulerbounds.surveys.formats.data_file import DataFile
from eulerbounds.surveys.formats.header import Request, check_size
from eulerbounds.surveys.formats.readers import unused_scripts, warn_of_idle_settings
from eulerbounds.surveys.formats.table import Table
from eulerbounds.surveys.layouts import Layout, Members
from eulerbounds.surveys.ledger import Ledger
from eulerbounds.surveys.values import roles, selection, wanted
from eulerbounds.surveys.values.cells import SurveyCells


class Assembled(NamedTuple):
    cells: SurveyCells  # A row for each household and time.
    layout: Layout  # As it applies to those rows.
    files: list[str]  # Those that they are from.
    is_marked: bool  # Whether any says of itself that it is synthetic.


def assemble(survey: Survey, layout: Layout, ledger: Ledger) -> Assembled:
    request = replace(wanted.request(layout), aside=_may_be_of_use)
    if layout.members:
        request = replace(request, optional=[*request.optional, *roster.PERSON_IDS])
    table, files = _read(survey, request, layout, ledger)
    warn_of_idle_settings(table, layout)
    is_marked = any(mark.is_marked(file.table) for file in files)
    with with_notices(lambda: table.notices):
        if not any(layout.household[0] in file for file in files):
            layout = _without_ids(files, layout)
        files, layout = _with_any_period(table, files, request, layout)
        files, kinds = by_kind(files, layout)
        names = [file.source for file in files]
        is_plain = not (layout.members or kinds.any())
        cells = files[0] if is_plain and len(files) == 1 else SurveyCells.stacked(table, files)
        del files
        cells = _data_rows(cells, request, layout, ledger)
        if is_plain:
            cells = filtered(cells, None, layout.filters, layout, ledger)[0]
        else:
            cells = _households(cells, kinds, layout, ledger)
    _warn_of_gaps(cells, layout)
    check_size(table.source, len(cells))
    return Assembled(cells, layout, names, is_marked)


def _may_be_of_use(name: str) -> bool:
    return mark.may_be_the_mark(name) or bool(roles.period_in(name))


def _with_any_period(
    table: Table, files: list[SurveyCells], request: Request, layout: Layout
) -> tuple[list[SurveyCells], Layout]:
    if not (period := periods.unnamed_period(files, layout)):
        return files, layout
    used, kinds = by_kind(files, layout)
    if layout.cross_sections and not (layout.members or kinds.any()):
        return files, layout  # Nothing is matched, so a household may come again within a year.
    cells = _data_rows(SurveyCells.stacked(table, used), request, layout, ledger=Ledger())
    if not periods.repeat_within_years(cells, kinds, layout):
        return files, layout
    key, column = period
    table.warn(warning("period_found", setting=key, name=column))
    files = [periods.with_period(file, key, column) for file in files]
    return files, layout.model_copy(update={key: column})


def _read(
    survey: Survey, request: Request, layout: Layout, ledger: Ledger
) -> tuple[Table, list[SurveyCells]]:
    parts = parts_of(survey)
    check_files(parts, layout)
    if isinstance(path := parts[0], Path) and len(parts) == 1 and layout.companions(path):
        from eulerbounds.surveys.bpp2008.raw import prepare_raw_file

        request = replace(request, source=str(path))
        table = prepare_raw_file(path, layout, request, ledger)
        return table, [SurveyCells.of(table, request)]
    with reading.opened(parts, layout) as sources:
        on_disk = [source for source in sources.values() if isinstance(source, DataFile)]
        in_vain = unused_scripts(on_disk, request)
        with with_notices(lambda: in_vain):
            table, files = reading.read_files(sources, request, layout, wanted.named(layout))
    for notice in in_vain:
        table.warn(notice)
    return table, files


def _without_ids(files: list[SurveyCells], layout: Layout) -> Layout:
    """The layout of cross-sections that have no household column, which they can do without."""
    for file in files:
        if len(file.columns.get(layout.year, ())) > 1:
            raise InputError(
                f"{file.source} is wide, so its households repeat, and it has no column "
                "'household'. Name their ids with --household, or as `household` in a layout."
            )
    return layout.model_copy(update={"household": ()})


def _data_rows(cells: SurveyCells, request: Request, layout: Layout, ledger: Ledger) -> SurveyCells:
    """The rows that are data, with the codes for 'missing' emptied."""
    if (summing := totals(cells, layout)).any():
        ledger.drop("row of totals", np.full(len(cells), np.nan), summing)
    cells = cells.where(~summing)
    cells = cells.where(~absent_waves(cells, layout))
    cells = selection.without_missing(cells, layout, [*request.required, *request.optional])
    return cells.where(~absent_waves(cells, layout)) if layout.missing else cells


def _warn_of_gaps(cells: SurveyCells, layout: Layout) -> None:
    for name in wanted.essential(layout):
        for column in cells.columns.get(name, ()):
            if column.table.one_of_several and len(column.values) and column.empty().all():
                column.warn(warning("empty_column"))
    for name in cells.columns:
        if name in wanted.in_panel(layout) and (lacking := ~cells.has(name)).any():
            files = reading.files_of(cells, lacking)
            cells.warn(name, warning("column_in_some_files", rows=lacking.sum(), files=files))


def _households(
    cells: SurveyCells, kinds: np.ndarray, layout: Layout, ledger: Ledger
) -> SurveyCells:
    progress.say("Matching the rows by household and year")
    # Filters on time come before the keys are read, as they may drop a year that is unreadable.
    early = tuple(rule for rule in layout.filters if rule.column in layout.time)
    on_made = tuple(rule for rule in layout.filters if roster.is_on_households(rule, layout))
    others = tuple(rule for rule in layout.filters if rule not in (*early, *on_made))
    cells = filtered(cells, pd.DataFrame({"kind": kinds[cells.files]}), early, layout, ledger)[0]
    cells, seen = keys.keyed(cells, layout, kinds, ledger)
    cells, rows = filtered(cells, seen, others, layout, ledger)
    if layout.members:
        progress.say("Counting each household's members")
        _warn_of_shared_names(cells, layout, layout.members)
        cells, rows = roster.households(cells, rows, layout, layout.members, ledger)
        cells, rows = filtered(cells, rows, on_made, layout, ledger)
    return joining.joined(cells, rows, seen, layout, ledger) if kinds.any() else cells


def _warn_of_shared_names(cells: SurveyCells, layout: Layout, members: Members) -> None:
    used = wanted.in_use(layout)
    for name in layout.made:
        if name in used and name not in members.names and name in cells.table.header:
            cells.warn(name, warning("made_from_members"))
    if any(rule.column == members.age for rule in layout.filters):
        cells.table.warn(warning("filter_on_people", name=members.age))
