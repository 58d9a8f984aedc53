"""What a guess can go by: the names, labels and values of a file's likely columns."""

from functools import cache
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from eulerbounds.errors import InputError
from eulerbounds.surveys import roles
from eulerbounds.surveys.cells import Cells
from eulerbounds.surveys.draft.variables import variables_of
from eulerbounds.surveys.formats.header import Request
from eulerbounds.surveys.formats.options import FileFormat
from eulerbounds.surveys.formats.readers import read_table

TRIED = 6  # The columns that are tried for one role.
# Of a file with more variables, only the first few and those with a likely name are read.
MOST_READ = 40


class Guess(NamedTuple):
    columns: tuple[str, ...]
    others: tuple[str, ...]
    by_values: bool  # With nothing in its name or label to go by.


class Evidence:
    def __init__(self, path: Path, file_format: FileFormat) -> None:
        self.variables = variables_of(read_table(path, Request(str(path)), file_format).header)
        everything = list(self.variables.labels)
        first = everything if len(everything) <= MOST_READ else everything[:TRIED]
        self.likely = {role: self.variables.likely(role)[:TRIED] for role in roles.ROLES}
        self.names = list(dict.fromkeys([*first, *chain(*self.likely.values())]))
        wide = {name: waves for name, waves in self.variables.wide.items() if name in self.names}
        year = "year" if self.variables.is_wide else None
        request = Request(str(path), self.names, (), year, wide)
        self.cells = Cells.of(read_table(path, request, file_format), request)
        self.numbers, self.ids = cache(self._numbers), cache(self._ids)

    def guess(self, role: str, *columns: str) -> Guess:
        others = tuple(name for name in self.likely[role] if name not in columns)
        return Guess(columns, others, columns[0] not in self.likely[role])

    def _numbers(self, name: str) -> np.ndarray:
        try:
            return self.cells.read(name)
        except InputError:
            return np.full(len(self.cells), np.nan)

    def _ids(self, name: str) -> np.ndarray:
        """Codes, and −1 for none."""
        try:
            return self.cells.names(name, lambda column: column.names).codes
        except InputError:
            return np.full(len(self.cells), -1)


def mostly(values: np.ndarray, low: float, high: float) -> bool:
    known = values[~np.isnan(values)]
    return bool(len(known)) and ((known >= low) & (known <= high)).mean() > 0.9
