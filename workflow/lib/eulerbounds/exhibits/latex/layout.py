"""How a table is made narrow enough, at one size of type.

In turn, and only as far as needed: the first column's names become headings over their rows,
headings and text wrap, standard errors go under their estimates, and the columns split into panels.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from eulerbounds.exhibits.latex.text import lines, width

# All in points. A4 is narrower than letter paper, and leaves this much between one-inch margins.
TEXT_WIDTH = 452.0
GAPS = 12, 9, 7  # between two columns
AMPLE, ROOMY, CRAMPED, LAST_RESORT = 160, 100, 72, 40  # the least room for text that wraps
LONGEST_WORD = 80  # a longer one may be broken
LONGEST_NUMBER = 150  # a longer entry wraps like text
HEADING_SHARE = 0.4  # of the room for text, so that headings wrap first


@dataclass(frozen=True)
class Column:
    heading: str
    entries: tuple[str, ...]
    is_text: bool
    stacked: bool = False

    def parts(self, row: int) -> list[str]:
        """What goes on the row's first line, and perhaps under it."""
        entry = self.entries[row]
        split = self.stacked and not self.is_text and re.fullmatch(r"(.+) (\(.+\))", entry)
        return list(split.groups()) if split else [entry]

    @cached_property
    def widest_entry(self) -> float:
        parts = (part for row in range(len(self.entries)) for part in self.parts(row))
        return max(map(width, parts), default=0)

    @cached_property
    def widest_word(self) -> float:
        return max(map(width, " ".join([self.heading, *self.entries]).split()), default=0)

    @property
    def can_wrap(self) -> bool:
        return self.is_text or self.widest_entry > LONGEST_NUMBER


class Fitted(NamedTuple):
    column: Column
    heading: list[str]  # its lines
    width: float
    wraps: bool


class Panel(NamedTuple):
    columns: list[Fitted]
    gap: float

    @property
    def width(self) -> float:
        return sum(one.width for one in self.columns) + self.gap * (len(self.columns) - 1)


class Layout(NamedTuple):
    panels: list[Panel]
    sections: Column | None  # the first column, if its names head their rows


def fitted(columns: list[Column], name_columns: int) -> Layout:
    """The leading `name_columns` say what a row is, so every panel repeats them."""
    if panel := _fit(columns, AMPLE):
        return Layout([panel], None)
    sections = None
    if name_columns > 1 and section_starts(columns[0]):
        sections, columns, name_columns = columns[0], columns[1:], name_columns - 1
    stacked = [replace(column, stacked=True) for column in columns]
    if panel := _fit(columns, ROOMY) or _fit(stacked, CRAMPED):
        return Layout([panel], sections)
    return Layout(list(_panels(stacked, max(name_columns, 1))), sections)


def section_starts(column: Column) -> list[int]:
    """The rows at which a new name starts, if names stand for several rows. A blank repeats."""
    starts: list[int] = []
    for row, entry in enumerate(column.entries):
        if entry and not (starts and entry == column.entries[starts[-1]]):
            starts.append(row)
    few = len(starts) <= max(1, len(column.entries) / 2)
    return starts if few and starts[:1] == [0] else []


def _panels(columns: list[Column], name_columns: int) -> Iterator[Panel]:
    """As few as will fit, with about as many columns in each."""
    for repeated in range(min(name_columns, len(columns) - 1), -1, -1):
        names, rest = columns[:repeated], columns[repeated:]
        for least in (CRAMPED, LAST_RESORT):
            for count in range(1, len(rest) + 1):
                size = math.ceil(len(rest) / count)
                found = [_fit(names + rest[i : i + size], least) for i in range(0, len(rest), size)]
                if all(found):
                    yield from filter(None, found)
                    return


def _fit(columns: list[Column], least: int) -> Panel | None:
    """With as much room for text as the page allows, if that is at least `least`."""

    def panel(room: int, gap: int) -> Panel:
        return Panel([_within(one, max(room, least), HEADING_SHARE * room) for one in columns], gap)

    rooms = range(int(TEXT_WIDTH), min(least, ROOMY) - 1, -4)
    for gap in GAPS:
        if panel(rooms[-1], gap).width <= TEXT_WIDTH:
            return next(one for room in rooms if (one := panel(room, gap)).width <= TEXT_WIDTH)
    return None


def _within(column: Column, room: float, heading_room: float) -> Fitted:
    word = min(column.widest_word, LONGEST_WORD)
    body = min(column.widest_entry, max(room, word)) if column.can_wrap else column.widest_entry
    heading = _balanced(column.heading, max(body, word, heading_room), word)
    size = max(body, *map(width, heading))
    return Fitted(column, heading, size, column.widest_entry > size)


def _balanced(heading: str, room: float, least: float) -> list[str]:
    """As few lines as the room allows, of about one length."""
    found = lines(heading, room)
    while len(found) > 1 and (room := max(map(width, found)) - 0.1) >= least:
        if len(narrower := lines(heading, room)) > len(found):
            break
        found = narrower
    return found
