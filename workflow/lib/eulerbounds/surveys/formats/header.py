"""Finds a table's header, and the columns that were asked for in it."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from eulerbounds.errors import InputError, did_you_mean
from eulerbounds.surveys.formats.column_names import plain_name, stubs

# A title and notes may fill this many rows above the header.
HEADER_SEARCH_ROWS = 60
MAX_ROWS = 20_000_000
IN_A_LAYOUT = "Name the column with a flag or in a layout. `eulerbounds layout` drafts one."
Found = str | dict[int, str]


def check_size(source: str, rows: int | None) -> None:
    if rows is not None and rows > MAX_ROWS:
        raise InputError(
            f"{source} has more than {MAX_ROWS:,} rows, which is the limit. "
            "Keep a random sample of the households, each with all its years."
        )


def header_names(header: Sequence[object]) -> list[str]:
    """A pivoted DataFrame has names of two parts."""
    joined = (
        "_".join(map(str, cell)).strip("_") if isinstance(cell, tuple) else cell for cell in header
    )
    return [str(cell).strip() for cell in joined]


def with_letters(row: Sequence[object]) -> list[str]:
    return [cell for cell in row if isinstance(cell, str) and re.search(r"[^\W\d_]", cell)]


@dataclass(frozen=True)
class Request:
    """The columns wanted from `source`. With none named, the first stands in for them."""

    source: str
    required: Sequence[str] = ()
    optional: Sequence[str] = ()
    year: str | None = None  # If the file may be wide, the column that it would then lack.
    wide: Mapping[str, Mapping[int, str]] = field(default_factory=dict)  # Columns by name and year.
    remedy: str = IN_A_LAYOUT  # For a column that is absent.
    advice: Mapping[str, str] = field(default_factory=dict)  # More of that, for some columns.
    # Picks further columns, which are read at the same time but get no say in the cleaning.
    aside: Callable[[str], object] | None = None

    def score(self, row: Sequence[object]) -> tuple[int, int, int]:
        """How much `row` looks like the header: by the names wanted, then by its words."""
        cells = [plain_name(cell) for cell in row if isinstance(cell, str)]
        words = with_letters(cells)
        by_wave = stubs(words) if self.year else {}
        known = {
            *cells,
            *by_wave,
            *([plain_name(self.year)] if len(by_wave) > 1 or self.wide else ()),
        }
        required, optional = (
            len({plain_name(name) for name in names} & known)
            for names in (self._required_in_file(), self.optional)
        )
        return required, len(words), optional

    def header_row(self, rows: Sequence[Sequence[object]]) -> int:
        return max(range(len(rows)), key=lambda number: self.score(rows[number]))

    def choose(self, tops: dict[str, list[list[Any]]], asked: str | None, kind: str) -> str:
        """The part of a file that has the columns, from the first rows of each."""
        if asked is not None:
            if asked not in tops:
                raise InputError(f"{self.source}: no {kind} '{asked}'. {did_you_mean(asked, tops)}")
            return asked
        scores = {name: max(map(self.score, top), default=(0, 0, 0)) for name, top in tops.items()}
        complete = [name for name in tops if scores[name][0] >= len(self._required_in_file()) > 0]
        if len(complete) > 1:
            raise self._two_parts(kind, *complete[:2])
        return max(tops, key=scores.__getitem__)

    def positions(self, header: Sequence[object]) -> dict[str, int]:
        """Where each column to be read is, under the file's own name."""
        names = header_names(header)
        places = {name: place for place, name in reversed(list(enumerate(names)))}
        return {name: places[name] for name in (*self._asked(names), *self.only_aside(names))}

    def only_aside(self, header: Sequence[object]) -> list[str]:
        """The columns that are read for no other reason than that `aside` picks them."""
        names = header_names(header)
        picked = list(dict.fromkeys(filter(self.aside, names))) if self.aside else []
        return [name for name in picked if name not in self._asked(names)]

    def find(self, names: list[str]) -> dict[str, Found]:
        """The column of each name that is asked for or, in a wide file, that of each wave."""
        named = [name for name in names if name]
        if not named:
            raise InputError(f"{self.source} has no named columns. Add a header row.")
        required = self._required_in_file()
        optional = [name for name in self.optional if name not in self.wide]
        places = {name: self._position(name, names) for name in [*required, *optional] or named[:1]}
        stored = {name: names[place] for name, place in places.items() if place is not None}
        by_wave = self._by_wave(stored, names) if self.year else {}
        given = [*stored, *by_wave, *([self.year] if by_wave or self.wide else [])]
        if absent := [name for name in required if name not in given]:
            raise self.absence(absent, named)
        for name, waves in self.wide.items():
            by_wave[name] = {wave: stored[own] for wave, own in waves.items()}
        asked = {*self.required, *self.optional} - ({self.year} if by_wave else set())
        return {name: own for name, own in stored.items() if name in asked or not asked} | by_wave

    def _asked(self, names: list[str]) -> list[str]:
        return [
            name
            for columns in self.find(names).values()
            for name in (columns.values() if isinstance(columns, dict) else [columns])
        ]

    def _two_parts(self, kind: str, first: str, second: str) -> InputError:
        return InputError(
            f"{self.source}: {kind}s '{first}' and '{second}' both have the columns. Set `sheet` "
            "to the one to read."
        )

    def _required_in_file(self) -> list[str]:
        mapped = [own for waves in self.wide.values() for own in waves.values()]
        return list(
            dict.fromkeys([*(one for one in self.required if one not in self.wide), *mapped])
        )

    def _by_wave(self, stored: dict[str, str], names: list[str]) -> dict[str, dict[int, str]]:
        """The columns of a wide file. kids1 and kids2 beside a year are no waves."""
        known = stubs(names)
        by_wave = {
            name: known[plain_name(name)]
            for name in (*self.required, *self.optional)
            if plain_name(name) in known and (name not in stored or name == self.year)
        }
        varying = [waves for name, waves in by_wave.items() if name in self.required]
        dated = all(min(waves) > 1800 for waves in varying)
        wide = self.wide or (len(varying) > 1 and (dated or self.year not in stored))
        return by_wave if wide else {}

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

    def absence(self, absent: list[str], names: list[str]) -> InputError:
        unclaimed = [name[:40] for name in names if name not in self.required] or names
        by_wave = stubs(names) if self.year else {}
        wide = len(by_wave) > 1 and self._position(self.year or "", names) is None
        if wide:
            absent = [name for name in absent if name not in (self.year, *by_wave)] or absent
            waves = {name for columns in by_wave.values() for name in columns.values()}
            unclaimed = [*by_wave, *(name for name in unclaimed if name not in waves)]
        hints = [did_you_mean(name, unclaimed) for name in absent]
        # The list of all columns is given once.
        lines = [
            f"no column '{name}'. {hint * (hint not in hints[:place])}".rstrip()
            for place, (name, hint) in enumerate(zip(absent, hints, strict=True))
        ]
        if wide:
            lines.append("If the file is wide, name each variable without its year or wave.")
        if any("+" in name or "," in name for name in absent):
            lines.append("Write a sum, or an id of two columns, in a layout, as a list: [a, b].")
        if not with_letters(names):
            lines.append(
                "Its first line has numbers, and no names. If its columns have fixed places, keep "
                "its .do, .sas or .sps script beside it, under the same name."
            )
        if not all(name.isascii() for name in absent):
            lines.append("If the file's names look garbled, set its encoding.")
        lines += [self.remedy, *(self.advice[name] for name in absent if name in self.advice)]
        return InputError(f"{self.source}:\n  " + "\n  ".join(dict.fromkeys(lines)))
