"""The columns that a layout names, with waves and files one below the other."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
import pandas as pd
import pyarrow as pa
from pandas.api.types import union_categoricals

from eulerbounds.errors import InputError
from eulerbounds.notices import Notice
from eulerbounds.surveys.formats import labelled
from eulerbounds.surveys.formats.column import Column, categories_of
from eulerbounds.surveys.formats.header import Request
from eulerbounds.surveys.formats.table import Table, narrowed

Reader = Callable[[Column], np.ndarray]
NOWHERE = -1


@dataclass(frozen=True)
class SurveyCells:
    """Each cell stays in its own file's column, with that file's labels and number of the row."""

    table: Table
    # For each name, a column for each wave of a wide file, and for each file that has it.
    columns: dict[str, list[Column]]
    # Each row's place in a name's columns, laid end to end, or NOWHERE. A name that is not here
    # has a cell for each row, in order.
    places: dict[str, np.ndarray] = field(default_factory=dict)
    by_wave: frozenset[str] = frozenset()  # The names that are wide in some file.
    files: np.ndarray | None = None  # Of stacked files: the number of each row's own.

    @classmethod
    def of(cls, table: Table, request: Request) -> Self:
        """The columns of one file, from the `request` that its `table` was read with."""
        found = request.find(list(table.header))
        needed = [found[name] for name in request.required if name in found]
        waves = sorted({wave for one in needed if isinstance(one, dict) for wave in one})
        columns = {}
        for name, one in found.items():
            if isinstance(one, str):
                columns[name] = [Column.of(table, one, name)] * max(len(waves), 1)
            else:
                columns[name] = [
                    Column.of(table, one[wave], name)
                    if wave in one
                    else constant(table, name, "", np.nan)
                    for wave in waves
                ]
        if waves and request.year and not isinstance(found.get(request.year), dict):
            origin = "the years under `wide`" if request.wide else "the waves in the names"
            columns[request.year] = [constant(table, request.year, origin, wave) for wave in waves]
        wide = (name for name in columns if len({one.name for one in columns[name]} - {""}) > 1)
        return cls(table, columns, by_wave=frozenset(wide))

    @classmethod
    def stacked(cls, table: Table, files: Sequence["SurveyCells"]) -> Self:
        """Several files, one below the other. None may have had rows removed yet."""
        owner = np.repeat(narrowed(np.arange(len(files))), list(map(len, files)))
        columns, places = {}, {}
        for name in dict.fromkeys(name for file in files for name in file.columns):
            columns[name] = [column for file in files for column in file.columns.get(name, ())]
            if not all(has_it := [name in file for file in files]):
                places[name] = places_of(np.array(has_it)[owner])
        by_wave = frozenset(name for file in files for name in file.by_wave)
        return cls(table, columns, places, by_wave, owner)

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __len__(self) -> int:
        name = next(iter(self.columns))
        return len(self.places[name]) if name in self.places else self._cell_count(name)

    @property
    def source(self) -> str:
        return self.table.source

    def stored(self, name: str) -> list[str]:
        """What the files call the column that the layout calls `name`."""
        return list(dict.fromkeys(column.name for column in self.columns[name] if column.name))

    def has(self, name: str) -> np.ndarray:
        """The rows that have a cell for it, even an empty one."""
        if name in self.places:
            return self.places[name] != NOWHERE
        return np.full(len(self), name in self)

    def read(self, name: str, reader: Reader = labelled.numbers) -> np.ndarray:
        return self.by_row(name, [reader(column) for column in self.columns[name]])

    def empty(self, name: str) -> np.ndarray:
        return self.read(name, Column.empty) | ~self.has(name)

    def names(self, name: str, reader: Callable[[Column], pd.Categorical]) -> pd.Categorical:
        parts = [reader(column) for column in self.columns[name]]
        names = parts[0] if len(parts) == 1 else union_categoricals(parts, sort_categories=True)
        return names.take(self.places[name], allow_fill=True) if name in self.places else names

    def ids(self, name: str) -> pd.Categorical:
        """The answers as text. Ids are many, so those of all files are sorted in one go."""
        places, texts = zip(
            *(labelled.answered(one).spelt for one in self.columns[name]), strict=True
        )
        starts = np.cumsum([0, *map(len, texts[:-1])], dtype=np.int32)
        joined = np.concatenate(
            [np.where(own < 0, own, own + start) for own, start in zip(places, starts, strict=True)]
        )
        if name in self.places:
            joined = np.append(joined, np.int32(NOWHERE))[self.places[name]]
        return categories_of(pa.concat_arrays(texts), joined)

    def by_row(self, name: str, parts: list[np.ndarray]) -> np.ndarray:
        """From an array for each of its columns. A row without a cell gets NaN or False."""
        values = parts[0] if len(parts) == 1 else np.concatenate(parts)
        if name not in self.places:
            return values
        return np.append(values, False if values.dtype == bool else np.nan)[self.places[name]]

    def where(self, keep: np.ndarray) -> Self:
        if keep.all():
            return self
        columns, places = {}, {}
        for name in self.columns:
            if name in self.places:
                columns[name], places[name] = self._taken(name, self.places[name][keep])
            else:
                columns[name] = [column.where(part) for column, part in self._parts(name, keep)]
        files = None if self.files is None else self.files[keep]
        return replace(self, columns=columns, places=places, files=files)

    def gathered(self, rows: Mapping[str, np.ndarray]) -> Self:
        """New rows, each with a name's cell from one of the old `rows`, or from NOWHERE."""
        columns, places = {}, {}
        for name, chosen in rows.items():
            own = np.append(self.places[name], NOWHERE)[chosen] if name in self.places else chosen
            columns[name], places[name] = self._taken(name, own)
        return replace(self, columns=columns, places=places, files=None)

    def only(self, *names: str) -> Self:
        columns = {name: self.columns[name] for name in names}
        places = {name: self.places[name] for name in names if name in self.places}
        return replace(self, columns=columns, places=places)

    def muted(self) -> Self:
        """The same cells, for a reading whose warnings are of no account."""
        columns = {
            name: [replace(column, table=column.table.muted()) for column in own]
            for name, own in self.columns.items()
        }
        return replace(self, table=self.table.muted(), columns=columns)

    def filled(self, rows: np.ndarray) -> np.ndarray:
        """Those of `rows` that have anything in them. The others are spacing, and not data."""
        filled = rows.copy()
        if rows.any():
            chosen = self.where(rows)
            filled[rows] = ~np.all([chosen.empty(name) for name in self.columns], axis=0)
        return filled

    def origin(self, name: str, row: int) -> tuple[str, int]:
        """The file that a row's cell is from, and the number of its row there."""
        column, marked = self._first(name, np.arange(len(self)) == row)
        return column.table.source, int(column.values.index[marked.argmax()])

    def sources(self, name: str, rows: np.ndarray) -> list[str]:
        """The files that the cells of `rows` are from."""
        parts = self._parts(name, self._marked(name, rows))
        return list(dict.fromkeys(column.table.source for column, part in parts if part.any()))

    def error(self, name: str, faulty: np.ndarray, problem: str) -> InputError:
        column, part = self._first(name, faulty)
        return column.error(part, problem)

    def warn(self, name: str, notice: Notice) -> None:
        self.table.warn(notice.with_values(column=name, asked_as=name))

    def _cell_count(self, name: str) -> int:
        return sum(len(column.values) for column in self.columns[name])

    def _parts(self, name: str, cells: np.ndarray) -> Iterator[tuple[Column, np.ndarray]]:
        ends = np.cumsum([len(column.values) for column in self.columns[name]])
        return zip(self.columns[name], np.split(cells, ends[:-1]), strict=True)

    def _first(self, name: str, rows: np.ndarray) -> tuple[Column, np.ndarray]:
        return next(pair for pair in self._parts(name, self._marked(name, rows)) if pair[1].any())

    def _marked(self, name: str, rows: np.ndarray) -> np.ndarray:
        return self._in_use(name, self.places[name][rows]) if name in self.places else rows

    def _in_use(self, name: str, places: np.ndarray) -> np.ndarray:
        # One extra place at the end takes the rows that are NOWHERE, which is −1.
        used = np.zeros(self._cell_count(name) + 1, dtype=bool)
        used[places] = True
        return used[:-1]

    def _taken(self, name: str, places: np.ndarray) -> tuple[list[Column], np.ndarray]:
        """The cells at `places`. The rest are dropped, so that a bad value there is no error."""
        used = self._in_use(name, places)
        columns = [column.where(part) for column, part in self._parts(name, used)]
        return columns, np.append(places_of(used), np.int32(NOWHERE))[places]


def places_of(chosen: np.ndarray) -> np.ndarray:
    """Each one's place among the `chosen`."""
    return np.where(chosen, np.cumsum(chosen, dtype=np.int32) - 1, np.int32(NOWHERE))


def constant(table: Table, asked_as: str, name: str, value: Any) -> Column:
    return Column(table, name, narrowed(pd.Series(value, table.frame.index)), {}, asked_as)
