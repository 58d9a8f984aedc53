"""Rows that have the same household and time, or that were given twice."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.notices import note, warning
from eulerbounds.surveys.formats import labelled
from eulerbounds.surveys.formats.column import Column
from eulerbounds.surveys.layouts import Layout
from eulerbounds.surveys.ledger import Ledger
from eulerbounds.surveys.values import identity
from eulerbounds.surveys.values.cells import SurveyCells

COPIES, REPEATED = "exact copy of another row", "household with two rows for one time"
# From this share of rows on, repeats are the rule in a file, and no accident.
MANY = 0.2
RUN = 12  # So many rows in a row do not come again by chance.
_NO_NUMBER = -1e200  # To compare cells, each word gets its own multiple of this.


def one_row_each(
    rows: pd.DataFrame,
    cells: SurveyCells,
    layout: Layout,
    ledger: Ledger,
    others_stay: bool = False,
) -> pd.DataFrame:
    """Exact copies count once. `rows` are sorted, and indexed by their place in `cells`."""
    if not (again := _again(rows)).any():
        return rows
    involved = again | np.append(again[1:], False)
    copies = np.zeros(len(rows), dtype=bool)
    copies[involved] = exact_copies(rows.loc[involved, ["household", "year"]], cells, layout)
    if copies.any():
        first = int(copies.argmax())
        pair = _pair(cells, layout, rows.index[first - 1], rows.index[first])
        ledger.drop(COPIES, _years(rows, cells, layout), copies, "merge")
        cells.table.warn(note("exact_copies", rows=copies.sum(), first=pair))
        rows = rows[~copies]
    if not (again := _again(rows)).any() or (others_stay and not layout.drop_repeats):
        return rows
    repeated = rows["household"].isin(rows["household"][again]).to_numpy()
    if not layout.drop_repeats or repeated.all():
        raise _refusal(rows, again, cells, layout)
    ledger.drop(REPEATED, _years(rows, cells, layout), repeated, "meant")
    households = rows["household"][again].nunique()
    cells.table.warn(warning("repeats_dropped", households=households, rows=repeated.sum()))
    return rows[~repeated]


def exact_copies(keys: pd.DataFrame, cells: SurveyCells, layout: Layout) -> np.ndarray:
    """The rows with an earlier one's `keys` and values. The index is their place in `cells`."""
    places = keys.index.to_numpy()
    alike = cells.gathered({name: places for name in cells.columns if name not in layout.keys})
    values = {f"value {name}": comparable(alike, name) for name in alike.columns}
    return keys.assign(**values).duplicated().to_numpy()


def given_twice(rows: pd.DataFrame, further: Iterable[np.ndarray] = ()) -> np.ndarray:
    """The copies among rows that no id tells apart. They have a `year`, and the files' order.

    Two households or twins can be alike by chance. So a row is a copy only if a whole run of rows
    comes again, or if every row of its year does. `further` columns are taken one at a time.
    """
    hashes = pd.util.hash_pandas_object(rows, index=False).to_numpy()
    for column in further:
        hashes = pd.util.hash_array(hashes) ^ pd.util.hash_array(column)
    copies, (suspects, codes) = np.zeros(len(rows), dtype=bool), _recurring(hashes)
    if len(codes) - len(np.unique(codes)) < RUN:
        return copies
    starts = np.flatnonzero(suspects[RUN - 1 :] - suspects[: 1 - RUN] == RUN - 1)
    runs = np.lib.stride_tricks.sliding_window_view(codes, RUN)[starts]
    # A sorted file repeats runs of one row, so most neighbours must differ.
    is_varied = (runs[:, 1:] != runs[:, :-1]).sum(axis=1) > RUN // 2
    again = suspects[starts[is_varied & pd.DataFrame(runs).duplicated().to_numpy()]]
    for offset in range(RUN):
        copies[again + offset] = True

    year = rows["year"].to_numpy()
    left = pd.DataFrame({"year": year[suspects], "code": codes}, suspects)[~copies[suspects]]
    left = left[~left["year"].isin(pd.unique(np.delete(year, suspects)))]
    alike = left.groupby(["year", "code"]).size().groupby("year")
    times = alike.agg(np.gcd.reduce).where(alike.size() >= identity.LEAST_LINKS, 1)
    copies[left.index] = left.groupby("code").cumcount() % left["year"].map(times) > 0
    return copies


def _recurring(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The places of those that occur more than once, which are mostly few, and a code for each."""
    ordered = np.sort(values)
    recurring = pd.Index(ordered[1:][ordered[1:] == ordered[:-1]]).unique()
    codes = recurring.get_indexer(values).astype(np.int32)
    return np.flatnonzero(codes >= 0), codes[codes >= 0]


def count_once(
    copies: np.ndarray, years: pd.Series, cells: SurveyCells, name: str, ledger: Ledger
) -> None:
    """Records the rows that were `given_twice`. They all have a cell in the column `name`."""
    if copies.any():
        ledger.drop(COPIES, years, copies, "merge")
        file, row = cells.origin(name, int(copies.argmax()))
        waves = np.unique(np.floor(years[copies]))
        found = {"rows": copies.sum(), "waves": waves, "first": f"{file}, row {row}"}
        cells.table.warn(note("given_twice", **found))


def comparable(cells: SurveyCells, name: str) -> np.ndarray:
    """Numbers that are equal where the cells mean the same, and NaN for the empty ones."""
    values = cells.read(name, _numbers)
    if (wordy := np.isnan(values) & ~cells.empty(name)).any():
        codes = cells.names(name, labelled.names).codes
        values = np.where(wordy, _NO_NUMBER * (codes + 1.0), values)
    return values


def _numbers(column: Column) -> np.ndarray:
    places, distinct = column.distinct
    return np.append(distinct.numbers_if_any(), np.nan)[places]


def rows_named(cells: SurveyCells, name: str, first: int, second: int) -> str:
    (file, row), (other_file, other_row) = (cells.origin(name, place) for place in (first, second))
    if file == other_file:
        return f"{file}, rows {row} and {other_row}"
    return f"{file}, row {row}, and {other_file}, row {other_row}"


def _years(rows: pd.DataFrame, cells: SurveyCells, layout: Layout) -> pd.Series:
    """NaN in a file without years."""
    return rows["year"].where(cells.has(layout.year)[rows.index])


def _again(rows: pd.DataFrame) -> np.ndarray:
    return np.append(False, identity.links(rows) & (np.diff(rows["year"]) == 0))[: len(rows)]


def _pair(cells: SurveyCells, layout: Layout, first: int, second: int) -> str:
    key = next(name for name in layout.keys if cells.has(name)[first])
    return rows_named(cells, key, first, second)


def _refusal(
    rows: pd.DataFrame, again: np.ndarray, cells: SurveyCells, layout: Layout
) -> InputError:
    first, second = rows.index[again.argmax() - 1 : again.argmax() + 1]
    place, year = _pair(cells, layout, first, second), f"{rows['year'][first] // 1:.0f}"
    if not cells.has(layout.household[0])[first]:
        return InputError(
            f"{place}: the year {year} appears twice, and the file has no column "
            f"'{layout.household[0]}'. Only a file with one row for each year can do without ids."
        )
    parts = identity.id_parts(cells, layout)
    name = ", ".join(ids[first] for ids in parts.values())
    when = f"in {year}" if cells.has(layout.year)[first] else "in a file without years"
    is_rare = again.sum() <= MANY * len(rows)
    return InputError(
        f"{place}: household {name} appears twice {when} (repeats in all: {int(again.sum()):,}). "
        + _cause(cells, parts, name, layout, is_rare)
    )


def _cause(
    cells: SurveyCells, parts: dict[str, pd.Categorical], name: str, layout: Layout, is_rare: bool
) -> str:
    for column, ids in parts.items():
        if identity.rounded_id(cells, column, ids) or identity.were_floats(ids):
            return (
                f"The ids in column '{column}' look rounded, as if they had lost precision as "
                "floats or in a spreadsheet. Make them again from the original data, as text."
            )
    if re.fullmatch(r"-\d+|0|9{3,}[5-9]", name):
        return (
            f"If that id is a code, write `missing: {{{next(iter(parts))}: [{name}]}}` in a layout."
        )
    if is_rare:
        return (
            "The rows differ. To leave such households out, add --drop-repeats, or "
            "`drop_repeats: true` in a layout. If the id is only unique together with another "
            "column, write `household: [a, b]`."
        )
    period = (
        ""
        if len(layout.time) > 1
        else (
            " If there is one for each quarter or month, name that column as `quarter` or `month`."
        )
    )
    return (
        "Name the column that identifies a household, or several as `household: [a, b]` in a "
        "layout. If there is a row for each person, describe them with `members`, or keep the "
        f"wife's with `filters`.{period}"
    )
