"""Results as text for a terminal."""

import textwrap
from typing import Any

import pandas as pd
from tabulate import tabulate


def printable(value: Any) -> str:
    """Control characters in a name must not steer the terminal."""
    return "".join(char if char >= " " else repr(char)[1:-1] for char in str(value))


def wrapped(text: str) -> str:
    return textwrap.fill(printable(text), 100, break_on_hyphens=False)


def plain_table(cells: pd.DataFrame, text_columns: int) -> str:
    alignment = ["left"] * text_columns + ["right"] * (cells.shape[1] - text_columns)
    body, header = cells.map(printable).to_numpy().tolist(), list(map(printable, cells.columns))
    return tabulate(body, header, disable_numparse=True, colalign=alignment)
