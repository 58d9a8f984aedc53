"""Columns that are lined up with runs of spaces."""

import io
import re
from collections.abc import Sequence

import pandas as pd


def collapsed(text: str) -> str:
    """With one space between fields, and nothing left of a rule under the header."""
    parts = re.sub(r"\r\n?", "\n", f"\n{text}\n").split('"')
    for place in range(0, len(parts), 2):
        parts[place] = re.sub(r" ?\n ?", "\n", re.sub(r"[ \t]+", " ", parts[place]))
    return re.sub(r"(?m)^[-=]{3}[-= ]*$", "", '"'.join(parts)[1:-1])


def by_position(text: str, names: Sequence[str], header_line: int) -> pd.DataFrame | None:
    """Where cells are blank, only its place on the line says whose a value is.

    None unless the gaps that run through all lines leave exactly the header's `names`.
    """
    lines = text.splitlines()[header_line - 1 :]
    kept = {
        number: line for number, line in enumerate(lines, header_line) if line.strip(" \t-=\x1a")
    }
    cells = pd.read_fwf(
        io.StringIO("\n".join(kept.values())),
        header=None,
        dtype=str,
        na_filter=False,
        infer_nrows=len(kept),
    )
    if [name for name in cells.iloc[0] if name] != [name for name in names if name]:
        return None
    return cells.set_axis(list(kept)).set_axis(list(cells.iloc[0]), axis=1).iloc[1:]
