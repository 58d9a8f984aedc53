"""What a reader returns: the columns that were asked for, and what the file says about them."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from eulerbounds.notices import Notice


class Clock(NamedTuple):
    """How a column of plain numbers counts time."""

    origin: str
    unit: str  # "ms", "s" or "D", or else the number of periods in a year.


@dataclass
class Table:
    source: str
    # Under the file's own names. The index is each row's number in the file.
    frame: pd.DataFrame
    header: dict[str, str]  # Every column of the file, with its label or "".
    value_labels: dict[str, dict[Any, str]] = field(default_factory=dict)
    clocks: dict[str, Clock] = field(default_factory=dict)
    decimal: str | None = None  # As the user set it.
    usual_decimal: str | None = None  # For this kind of file.
    settings: tuple[str, ...] = ()  # The keys of `FileFormat` that have an effect on it.
    one_of_several: bool = False
    aside: dict[str, pd.Series] = field(default_factory=dict)  # See `Request.aside`.
    # For each column, the values that were found to be codes for 'missing'.
    found_codes: dict[str, set[float]] = field(default_factory=dict)
    _notices: dict[str, dict[str, Notice]] = field(default_factory=dict)  # By topic and place.

    @classmethod
    def of_several(cls, source: str, tables: list["Table"]) -> "Table":
        """A table that names all the `tables` in messages, and shares one list of notices."""
        read = dict.fromkeys(name for table in tables for name in table.frame)
        whole = cls(
            source,
            pd.DataFrame(columns=list(read)),
            merged_headers(table.header for table in tables),
        )
        for table in tables:
            whole.settings += table.settings
            for topic, notices in table._notices.items():
                whole._notices.setdefault(topic, {}).update(notices)
            table._notices, table.one_of_several = whole._notices, True
        return whole

    def muted(self) -> "Table":
        return replace(self, found_codes={}, _notices={})

    def warn(self, notice: Notice, topic: str = "", place: str = "") -> None:
        """Of a `topic`, only the first place is kept, as a wide file has a column for each wave."""
        self._notices.setdefault(topic or repr(notice), {}).setdefault(place, notice)

    def retract(self, topic: str, place: str) -> None:
        self._notices.get(topic, {}).pop(place, None)

    @property
    def notices(self) -> list[Notice]:
        return [
            first.with_values(other_columns=len(others)) if others else first
            for first, *others in (found.values() for found in self._notices.values() if found)
        ]


def merged_headers(headers: Iterable[dict[str, str]]) -> dict[str, str]:
    """Every column, with the first label that any header gives it."""
    merged: dict[str, str] = {}
    for header in headers:
        merged |= {name: merged.get(name) or label for name, label in header.items()}
    return merged


def pick(frame: pd.DataFrame, positions: dict[str, int], first_row: int = 1) -> pd.DataFrame:
    chosen = frame.iloc[:, list(positions.values())].set_axis(list(positions), axis=1)
    chosen.attrs = {}
    return chosen.set_axis(pd.RangeIndex(first_row, first_row + len(frame)))


def narrowed(values: Any) -> Any:
    """Plain whole numbers in the smallest type that holds them, to save memory."""
    if not (isinstance(values.dtype, np.dtype) and values.dtype.kind == "i" and len(values)):
        return values
    return values.astype(np.min_scalar_type(min(int(values.min()), -int(values.max()) - 1)))
