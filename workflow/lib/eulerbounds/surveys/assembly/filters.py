"""Applies a layout's filters, and reports one that does less or more than it seems to."""

import numpy as np
import pandas as pd

from eulerbounds.notices import warning
from eulerbounds.surveys.assembly import keys, reading
from eulerbounds.surveys.layouts import Filter, Layout
from eulerbounds.surveys.ledger import Ledger, Nature
from eulerbounds.surveys.values import selection, timing, wanted
from eulerbounds.surveys.values.cells import SurveyCells

FEW_BLANKS = 0.01  # Of the rows that a filter looks at.


def filtered(
    cells: SurveyCells,
    rows: pd.DataFrame | None,
    rules: tuple[Filter, ...],
    layout: Layout,
    ledger: Ledger,
) -> tuple[SurveyCells, pd.DataFrame]:
    """`rows` has the `kind` of each row's file, and its `year` if that has been read."""
    rows = pd.DataFrame({"kind": np.zeros(len(cells), dtype=np.int8)}) if rows is None else rows
    if not rules:
        return cells, rows
    if "year" not in rows:
        rows = rows.assign(year=timing.calendar_if_readable(cells, layout))
    for rule, keep in list(selection.passing(cells, rules, layout, rows["year"].to_numpy())):
        name, lost = rule.column, cells.filled(~keep)
        has, years = cells.has(name), rows["year"].to_numpy()
        _warn_if_in_some_files(cells, name, rows["kind"].to_numpy())
        _report(cells, name, lost, years, is_needed=name in wanted.essential(layout))
        nature: Nature = "meant" if name in layout.time else "loss"
        ledger.drop(f"filter on {name}", years[has], lost[has], nature, columns=[name])
        cells, rows = keys.chosen(cells, rows, keep)
    return cells, rows


def _warn_if_in_some_files(cells: SurveyCells, name: str, kind: np.ndarray) -> None:
    has = cells.has(name)
    if not has.all() and (untested := ~has & np.isin(kind, np.unique(kind[has]))).any():
        files = reading.files_of(cells, untested)
        cells.table.warn(warning("partial_filter", name=name, files=files))


def _report(
    cells: SurveyCells, name: str, lost: np.ndarray, years: np.ndarray, is_needed: bool
) -> None:
    """Where a column `is_needed`, a blank is a fault of the row whatever the filter."""
    if not lost.any():
        cells.table.warn(warning("idle_filter", name=name))
    elif (blank := lost & cells.empty(name)).any():
        waves = np.unique(np.floor(years[blank & ~np.isnan(years)]))
        notice = warning("blank_in_a_filter", name=name, rows=blank.sum(), waves=waves)
        is_rare = blank.sum() < FEW_BLANKS * cells.has(name).sum()
        cells.table.warn(notice.as_note() if is_rare or is_needed else notice)
