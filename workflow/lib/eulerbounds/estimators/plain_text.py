"""Results as text for a terminal."""

import textwrap
from typing import Any

import pandas as pd
from tabulate import tabulate


def printable(value: Any) -> str:
    """Control characters in a name must not steer the terminal."""
    return "".join(char if char >= " " else repr(char)[1:-1] for char in str(value))


def wrapped(text: str, indent: str = "") -> str:
    """`indent` goes before each line but the first."""
    return textwrap.fill(printable(text), 100, subsequent_indent=indent, break_on_hyphens=False)


def some_of(items: list[str], most: int = 4) -> str:
    """For items that have commas of their own."""
    more = len(items) - most
    return "; ".join(items[:most]) + (f"; and {more} more" if more > 0 else "")


def plain_table(cells: pd.DataFrame, text_columns: int) -> str:
    alignment = ["left"] * text_columns + ["right"] * (cells.shape[1] - text_columns)
    body, header = cells.map(printable).to_numpy().tolist(), list(map(printable, cells.columns))
    return tabulate(body, header, disable_numparse=True, colalign=alignment if body else None)
