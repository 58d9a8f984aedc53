"""Finds a table's header, and the columns that were asked for in it."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from eulerbounds.errors import InputError, did_you_mean

# A title and notes may fill this many rows above the header.
HEADER_SEARCH_ROWS = 60
MAX_ROWS = 20_000_000


def check_size(source: str, rows: int | None) -> None:
    if rows is not None and rows > MAX_ROWS:
        raise InputError(
            f"{source} has more than {MAX_ROWS:,} rows, which is the limit. "
            "Keep a random sample of the households, each with all its years."
        )


def plain_name(name: object) -> str:
    """A column name without the differences of case and spacing that mean nothing."""
    text = unicodedata.normalize("NFKC", str(name)).casefold()
    return re.sub(r"[\s_\-]+", "_", text.strip(" \t\r\n\"'\ufeff\u200b"))


@dataclass(frozen=True)
class Request:
    """The columns wanted from `source`. With none named, all are wanted."""

    source: str
    required: Sequence[str] = ()
    optional: Sequence[str] = ()

    def score(self, row: Sequence[object]) -> tuple[int, int, int]:
        """How much `row` looks like the header: by the names wanted, then by its words."""
        cells = [plain_name(cell) for cell in row if isinstance(cell, str)]
        words = sum(bool(re.search(r"[^\W\d_]", cell)) for cell in cells)
        required, optional = (
            len({plain_name(name) for name in names} & set(cells))
            for names in (self.required, self.optional)
        )
        return required, words, optional

    def header_row(self, rows: Sequence[Sequence[object]]) -> int:
        return max(range(len(rows)), key=lambda number: self.score(rows[number]))

    def positions(self, header: Sequence[object]) -> dict[str, int]:
        """Where each wanted column is, under the name by which it was asked for."""
        names = [str(cell).strip() for cell in header]
        wanted = [*self.required, *self.optional] or [name for name in names if name]
        found = {name: self._position(name, names) for name in wanted}
        if absent := [name for name in dict.fromkeys(self.required) if found[name] is None]:
            raise self._absent(absent, [name for name in names if name])
        return {name: position for name, position in found.items() if position is not None}

    def _position(self, wanted: str, names: list[str]) -> int | None:
        # An exact match comes first, because Stata files can hold both lc and lC.
        matches = [place for place, name in enumerate(names) if name == wanted] or [
            place for place, name in enumerate(names) if plain_name(name) == plain_name(wanted)
        ]
        if len(matches) > 1:
            raise InputError(
                f"{self.source}: columns {matches[0] + 1} and {matches[1] + 1} are both named "
                f"'{wanted}'. Rename one of them."
            )
        return matches[0] if matches else None

    def _absent(self, absent: list[str], names: list[str]) -> InputError:
        if not names:
            return InputError(f"{self.source} has no named columns. Add a header row.")
        unclaimed = [name[:40] for name in names if name not in self.required] or names
        lines = [f"no column '{name}'. {did_you_mean(name, unclaimed)}" for name in absent]
        if any("+" in name for name in absent):
            lines.append("Write a sum of columns in a layout, as a list: [food, fout].")
        if not all(name.isascii() for name in absent):
            lines.append("If the file's names look garbled, set its encoding.")
        lines.append("Rename the column, or give its name in the layout or with a flag.")
        return InputError(f"{self.source}:\n  " + "\n  ".join(dict.fromkeys(lines)))
