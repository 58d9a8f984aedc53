"""From a user's file or DataFrame, by way of a layout, to a clean panel."""

from pathlib import Path

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError, did_you_mean
from eulerbounds.surveys import checks
from eulerbounds.surveys.formats.cells import Cells
from eulerbounds.surveys.formats.readers import read_table, take_columns
from eulerbounds.surveys.layouts import (
    CARRIED,
    EVERY_COLUMN,
    Filter,
    Layout,
    LayoutLike,
    Measure,
    Sum,
    check_files,
    resolve_layout,
)
from eulerbounds.surveys.panel import Drop, Panel

__all__ = ["Panel", "load_panel"]

ONE_GROUP = "all"


def load_panel(source: Path | str | pd.DataFrame, layout: LayoutLike = "default") -> Panel:
    layout = resolve_layout(layout)
    cells, drops = _read(source, layout)
    warnings = list(cells.frame.attrs.get("warnings", ()))
    for rule in layout.filters:
        cells = _filtered(cells, rule, drops)
    rows = _identified_rows(cells, layout, drops, warnings)
    rows = _sorted(rows, cells.source)
    measures = tuple(layout.consumption)
    warnings += checks.doubts(rows, measures, layout)
    rows = rows.assign(household=pd.factorize(rows["household"].cat.codes)[0])
    gap = checks.wave_gap(rows, layout.wave_gap, cells.source)
    rows = rows.reset_index(drop=True)
    columns = {role: text for role, text in _sources(cells, layout).items() if role in rows}
    return Panel(rows, measures, gap, layout.trim, tuple(drops), tuple(warnings), columns)


def _sources(cells: Cells, layout: Layout) -> dict[str, str]:
    """What each column of the clean panel would be made from."""
    group = layout.group or "group"
    sources = {
        "household": layout.household,
        "year": f"{layout.year} + {layout.year_offset}" if layout.year_offset else layout.year,
        "age": layout.age,
        "kids": layout.kids.formula,
        **{name: measure.formula for name, measure in layout.consumption.items()},
        "group": group if group in cells else None,
        "weight": layout.weight,
        **{role: _carried(layout, role).formula for role in CARRIED},
    }
    return {role: text for role, text in sources.items() if text}


def _read(source: Path | str | pd.DataFrame, layout: Layout) -> tuple[Cells, list[Drop]]:
    required = _required_columns(layout)
    optional = [name for role in CARRIED for name in _carried(layout, role).names]
    optional += [] if layout.group else ["group"]
    drops: list[Drop] = []
    if isinstance(source, pd.DataFrame):
        name, frame = "the DataFrame", take_columns(source, "the DataFrame", required, optional)
    elif isinstance(source, str | Path):
        name, path = str(source), Path(source).expanduser()
        check_files(path, layout)
        if layout.companions(path):
            from eulerbounds.surveys.bpp2008.raw import prepare_raw_file

            frame, drops = prepare_raw_file(path, layout, required, optional)
        else:
            frame = read_table(path, required, optional, layout)
    else:
        raise InputError(f"expected a pandas DataFrame or a path, not {type(source).__name__}.")
    missing = _missing_codes(layout, [*required, *optional])
    return Cells(frame, name, layout.decimal, missing), drops


def _required_columns(layout: Layout) -> list[str]:
    names = [layout.household, layout.year, layout.age, *layout.kids.names]
    names += [name for measure in layout.consumption.values() for name in measure.names]
    names += [rule.column for rule in layout.filters]
    group = layout.group or ("group" if layout.groups else None)
    return list(dict.fromkeys([*names, *filter(None, (group, layout.weight))]))


def _carried(layout: Layout, role: str) -> Sum:
    return getattr(layout, role) or Sum(columns=(role,))


def _missing_codes(layout: Layout, columns: list[str]) -> dict[str, tuple[str, ...]]:
    for name in layout.missing.keys() - {EVERY_COLUMN, *columns}:
        raise InputError(
            f"missing: the layout uses no column '{name}'. {did_you_mean(name, columns)}"
        )
    # A general code such as 99 is a real household or year.
    general = dict.fromkeys(columns, layout.missing.get(EVERY_COLUMN, ()))
    general |= {layout.household: (), layout.year: ()}
    return {name: codes + layout.missing.get(name, ()) for name, codes in general.items()}


def _filtered(cells: Cells, rule: Filter, drops: list[Drop]) -> Cells:
    keep = np.ones(len(cells.frame), dtype=bool)
    if rule.values:
        keep &= cells.among(rule.column, rule.values)
    if rule.min is not None:
        keep &= cells.numbers(rule.column) >= rule.min
    if rule.max is not None:
        keep &= cells.numbers(rule.column) <= rule.max
    if not keep.any():
        raise InputError(
            f"{cells.source}: the filter on '{rule.column}' leaves no rows. Check its values."
        )
    rejected = Cells(cells.frame[~keep], cells.source)
    drops.append((f"filter on {rule.column}", int((~rejected.empty_rows()).sum())))
    return Cells(cells.frame[keep], cells.source, cells.decimal, cells.missing)


def _identified_rows(
    cells: Cells, layout: Layout, drops: list[Drop], warnings: list[str]
) -> pd.DataFrame:
    """The rows that have a household and a year, indexed by their number in the file."""
    columns = {
        "household": cells.names(layout.household),
        "year": cells.years(layout.year) + layout.year_offset,
        "age": np.floor(checks.ages(cells, layout.age)),
        "kids": _total(cells, layout.kids, checks.children),
        "group": _groups(cells, layout),
    }
    if layout.weight:
        columns["weight"] = checks.weights(cells, layout.weight)
    columns |= _carried_columns(cells, layout, warnings)
    columns |= {name: _levels(cells, measure) for name, measure in layout.consumption.items()}
    rows = pd.DataFrame(columns, index=cells.frame.index, copy=False)
    unidentified = (rows["household"].isna() | rows["year"].isna()).to_numpy()
    lost = Cells(cells.frame[unidentified], cells.source)
    drops.append(("no household or year", int((~lost.empty_rows()).sum())))
    if unidentified.all():
        raise InputError(
            f"{cells.source}: no row has both '{layout.household}' and '{layout.year}'. "
            "Check those columns."
        )
    return (rows[~unidentified] if unidentified.any() else rows).astype({"year": np.int64})


def _total(cells: Cells, parts: Sum, read: checks.ColumnReader = Cells.numbers) -> np.ndarray:
    """A sum is missing if any part of it is."""
    added = np.sum([read(cells, name) for name in parts.columns], axis=0)
    return added - sum(read(cells, name) for name in parts.subtract)


def _levels(cells: Cells, measure: Measure) -> np.ndarray:
    return _total(cells, measure, checks.levels_from_logs if measure.log else Cells.numbers)


def _carried_columns(cells: Cells, layout: Layout, warnings: list[str]) -> dict[str, np.ndarray]:
    """The bounds do not need these, so a fault in one is a warning."""
    columns = {}
    for role in CARRIED:
        parts = _carried(layout, role)
        if absent := [name for name in parts.names if name not in cells]:
            if getattr(layout, role):
                warnings.append(f"{role} is left out: the data has no column '{absent[0]}'.")
            continue
        try:
            columns[role] = _total(cells, parts)
        except InputError as error:
            warnings.append(f"{role} is left out: {error}")
    return columns


def _groups(cells: Cells, layout: Layout) -> pd.Categorical:
    column = layout.group or "group"
    codes = np.zeros(len(cells.frame), dtype=np.int16)
    if column not in cells:
        return pd.Categorical.from_codes(codes, [ONE_GROUP])
    if not layout.groups:
        return checks.groups(cells, column)
    codes -= 1
    for code, (name, values) in enumerate(layout.groups.items()):
        members = cells.among(column, values)
        if not members.any():
            raise InputError(
                f"{cells.source}: no row of column '{column}' holds {' or '.join(values)}, the "
                f"values of group '{name}'. "
                + did_you_mean(", ".join(values), cells.names(column).categories)
            )
        codes[members] = code
    return pd.Categorical.from_codes(codes, list(layout.groups))


def _sorted(rows: pd.DataFrame, source: str) -> pd.DataFrame:
    year = rows["year"].to_numpy() - rows["year"].min()
    key = rows["household"].cat.codes.to_numpy(np.int64) * (year.max() + 1) + year
    order = np.argsort(key, kind="stable")
    repeats = np.flatnonzero(np.diff(key[order]) == 0)
    if len(repeats):
        twins = rows.iloc[order[repeats[0] : repeats[0] + 2]]
        raise InputError(
            f"{source}, rows {twins.index[0]} and {twins.index[1]}: household "
            f"{twins['household'].iloc[0]} appears twice in {twins['year'].iloc[0]} "
            f"(repeats in all: {len(repeats):,}). Keep one row for each household and year, "
            "or name the column that identifies a household."
        )
    return rows.iloc[order]
