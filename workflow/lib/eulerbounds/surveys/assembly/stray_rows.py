"""Rows that are no household's: totals, and the waves that a wide file fills with nothing."""

import numpy as np
import pyarrow.compute as pc

from eulerbounds.notices import note
from eulerbounds.surveys.formats import labelled
from eulerbounds.surveys.formats.column import Column
from eulerbounds.surveys.formats.words import TOTAL
from eulerbounds.surveys.layouts import Layout
from eulerbounds.surveys.values import wanted
from eulerbounds.surveys.values.cells import SurveyCells


def totals(cells: SurveyCells, layout: Layout) -> np.ndarray:
    return np.any(
        [cells.read(name, _says_total) for name in (*layout.household, layout.year)], axis=0
    )


def _says_total(column: Column) -> np.ndarray:
    rows = np.zeros(len(column.values), dtype=bool)
    if column.values.dtype.kind in "OU":
        places, text = column.spelt
        is_total = pc.match_substring_regex(pc.utf8_lower(text), f"^({TOTAL})$").fill_null(False)
        rows = np.append(is_total, False)[places]
    if rows.any():
        place = rows.argmax()
        text, row = str(column.values.iloc[place]), column.values.index[place]
        column.warn(note("totals_row", row=row, text=text))
    return rows


def absent_waves(cells: SurveyCells, layout: Layout) -> np.ndarray:
    """The PSID, for one, has zeros for the years in which a family was not there."""
    asked = wanted.essential(layout) + ([layout.members.age] if layout.members else [])
    varying = [name for name in asked if name in cells.by_wave and name != layout.birth_year]
    if not varying:
        return np.zeros(len(cells), dtype=bool)
    empty = np.array([cells.empty(name) for name in varying])
    zero = np.array([cells.read(name, _is_zero) for name in varying])
    # Zero children, or a member aged zero, is a real answer. It takes a zero in the wife's age or
    # in spending to show that the family was absent.
    answers = (*layout.kids.names, layout.members and layout.members.age)
    telling = [name not in answers for name in varying]
    absent = empty.all(axis=0) | ((empty | zero).all(axis=0) & zero[telling].any(axis=0))
    return absent & np.any([cells.has(name) for name in varying], axis=0)


def _is_zero(column: Column) -> np.ndarray:
    return (column.numbers_if_any() == 0) & (not labelled.counts_in_labels(column))
