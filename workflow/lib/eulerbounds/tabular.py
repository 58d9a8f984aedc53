"""Tables as CSV, in which users' text stays text."""

import re
from pathlib import Path

import pandas as pd

from eulerbounds.files import damaged, write_text

# Columns that hold names chosen by users, which may look like numbers or like "NA".
NAME_COLUMNS = (
    "panel",
    "measure",
    "group",
    "scenario",
    "variant",
    "specification",
    "design",
    "reform",
)

_FORMULA_START = r"'*[=+\-@\t\r]"


def csv_text(table: pd.DataFrame) -> str:
    """CSV in which text that a spreadsheet would run as a formula follows an apostrophe."""

    def guard(cell: object) -> object:
        return f"'{cell}" if isinstance(cell, str) and re.match(_FORMULA_START, cell) else cell

    text = {name: table[name].map(guard) for name in table if table[name].dtype.kind == "O"}
    return table.assign(**text).to_csv(index=False, lineterminator="\n")


def save_csv(path: Path, table: pd.DataFrame) -> None:
    write_text(path, csv_text(table))


def load_csv(path: Path) -> pd.DataFrame:
    """Read back what `save_csv` wrote."""
    if not path.read_bytes().endswith(b"\n"):
        raise damaged(path)
    table = pd.read_csv(
        path,
        dtype=dict.fromkeys(NAME_COLUMNS, str),
        keep_default_na=False,
        na_values=[""],
    )
    for name in table.columns.intersection(NAME_COLUMNS):
        table[name] = table[name].str.replace(f"^'({_FORMULA_START})", r"\1", regex=True)
    return table
