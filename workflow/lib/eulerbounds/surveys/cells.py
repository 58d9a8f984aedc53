"""The columns that a layout names, with a wide file's waves one below the other."""

import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from eulerbounds.errors import InputError
from eulerbounds.surveys.formats import labelled
from eulerbounds.surveys.formats.column import Column
from eulerbounds.surveys.formats.header import IN_A_LAYOUT, Request
from eulerbounds.surveys.formats.readers import read_table
from eulerbounds.surveys.formats.table import Table

Reader = Callable[[Column], np.ndarray]


@dataclass(frozen=True)
class Cells:
    table: Table
    # For each name, a column for each wave of a wide file, or else just one.
    columns: dict[str, list[Column]]

    @classmethod
    def of(cls, table: Table, request: Request) -> Self:
        """`request` is the one that `table` was read with."""
        found = request.find(list(table.header))
        needed = [found.get(name) for name in request.required]
        waves = sorted({wave for one in needed if isinstance(one, dict) for wave in one})
        columns = {}
        for name, one in found.items():
            if isinstance(one, str):
                columns[name] = [Column.of(table, one, name)] * max(len(waves), 1)
            else:
                columns[name] = [
                    Column.of(table, one[wave], name)
                    if wave in one
                    else _constant(table, name, "", np.nan)
                    for wave in waves
                ]
        if waves and request.year and not isinstance(found.get(request.year), dict):
            origin = "the years under `wide`" if request.wide else "the numbers in the names"
            columns[request.year] = [_constant(table, request.year, origin, wave) for wave in waves]
        return cls(table, columns)

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __len__(self) -> int:
        return sum(len(column.values) for column in next(iter(self.columns.values())))

    @property
    def source(self) -> str:
        return self.table.source

    def stored(self, name: str) -> list[str]:
        """The file's own names for it."""
        return list(dict.fromkeys(column.name for column in self.columns[name] if column.name))

    def read(self, name: str, reader: Reader = labelled.numbers) -> np.ndarray:
        parts = [reader(column) for column in self.columns[name]]
        return parts[0] if len(parts) == 1 else np.concatenate(parts)

    def names(self, name: str, reader: Callable[[Column], pd.Categorical]) -> pd.Categorical:
        parts = [reader(column) for column in self.columns[name]]
        return parts[0] if len(parts) == 1 else union_categoricals(parts, sort_categories=True)

    def where(self, keep: np.ndarray) -> Self:
        columns = {
            name: [column.where(part) for column, part in self._parts(name, keep)]
            for name in self.columns
        }
        return replace(self, columns=columns)

    def filled(self, rows: np.ndarray) -> int:
        """How many of `rows` have anything in them. The others are spacing, and not data."""
        if not rows.any():
            return 0
        chosen = self.where(rows)
        return int(
            (~np.all([chosen.read(name, Column.empty) for name in self.columns], axis=0)).sum()
        )

    def row(self, place: int) -> int:
        """The number in the file of the row at `place`."""
        parts = next(iter(self.columns.values()))
        return int(np.concatenate([column.values.index for column in parts])[place])

    def error(self, name: str, faulty: np.ndarray, problem: str) -> InputError:
        column, part = next(pair for pair in self._parts(name, faulty) if pair[1].any())
        return column.error(part, problem)

    def warn(self, name: str, text: str) -> None:
        self.table.warn(f"Column '{name}': {text}")

    def _parts(self, name: str, rows: np.ndarray) -> Iterator[tuple[Column, np.ndarray]]:
        ends = np.cumsum([len(column.values) for column in self.columns[name]])
        return zip(self.columns[name], np.split(rows, ends[:-1]), strict=True)


def _constant(table: Table, asked_as: str, name: str, value: float) -> Column:
    return Column(table, name, pd.Series(value, table.frame.index), {}, asked_as)


def read_columns(
    path: Path,
    numeric: Sequence[str] = (),
    text: Sequence[str] = (),
    optional: Sequence[str] = (),
    words: Sequence[str] = (),
    remedy: str = IN_A_LAYOUT,
) -> pd.DataFrame:
    """Columns as floats and as categories of text, missing where a cell is. Empty rows go.

    The `optional` ones are numeric. `words` are text in which a label stands in for its code.
    """
    request = Request(str(path), [*numeric, *text, *words], optional, remedy=remedy)
    cells = Cells.of(read_table(path, request), request)
    columns = {name: cells.read(name) for name in (*numeric, *optional) if name in cells}
    names = {name: cells.columns[name][0].names for name in text}
    names |= {name: cells.names(name, labelled.names) for name in words}
    for warning in cells.table.warnings:
        print(f"warning: {path}: {warning}", file=sys.stderr)
    return pd.DataFrame(columns | names).dropna(how="all").reset_index(drop=True)
