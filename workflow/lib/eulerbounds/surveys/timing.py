"""Each row's year, and the wife's age in it, which may come from her year of birth."""

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.surveys import amounts
from eulerbounds.surveys.cells import Cells
from eulerbounds.surveys.formats import dates
from eulerbounds.surveys.formats.column import Column
from eulerbounds.surveys.layouts import Layout
from eulerbounds.surveys.selection import rows_with

CALENDAR = 1000  # From here on, a number is a year written in full.


def calendar(cells: Cells, layout: Layout) -> np.ndarray:
    """Each row's year, with a fraction if the file has dates, and NaN if it is unknown."""
    if layout.years:
        return _as_listed(cells, layout) + layout.year_offset
    years = cells.read(layout.year, _years_without_codes)
    short = years < CALENDAR
    if short.any() and (full := years >= CALENDAR).any():
        odd = short if short.sum() < full.sum() else full
        raise cells.error(
            layout.year,
            odd,
            "is not written like the other years. Write them all in full, or give each value's "
            "year under `years` in a layout. If it is a code, list it under `missing`.",
        )
    return _across_2000(years, cells, layout) if short.any() else years + layout.year_offset


def _as_listed(cells: Cells, layout: Layout) -> np.ndarray:
    years = np.full(len(cells), np.nan)
    for value, rows in rows_with(cells, layout.year, list(layout.years), "years").items():
        years[rows] = layout.years[value]
    if (unlisted := np.isnan(years) & ~cells.read(layout.year, Column.empty)).any():
        remedy = "Add it, or leave its rows out with `filters`."
        raise cells.error(layout.year, unlisted, f"is not under `years` in the layout. {remedy}")
    return years


def _years_without_codes(column: Column) -> np.ndarray:
    years = dates.years(column)
    found = np.unique(pd.unique(years[~np.isnan(years)]))
    # Years before an event run up to 0 without a break, and codes do not.
    counted_back = (
        len(found) and found[0] < -1 and np.isin(np.arange(max(found[0], -99), 1), found).all()
    )
    in_full = ((found >= CALENDAR) & (found < 9000)).any()
    codes = [
        year
        for year in found
        if (year < 0 and not counted_back)
        or (year == 0 and in_full)
        or (year > 990 and amounts.looks_like_a_code(year))
    ]
    years = amounts.without_codes(column, years, np.isin(years, codes), "a year of ")
    faulty, fractional = np.abs(years) > 9999, years % 1 > 0
    # A fraction that the file itself holds stands for a date only if it is the rule.
    if 0 < fractional.sum() < 0.1 * len(years):
        faulty |= fractional & (column.numbers_if_any() == years)
    if faulty.any():
        remedy = "Use whole years such as 2004 or dates, and delete any row of totals."
        raise column.error(faulty, f"is not a year. {remedy}")
    return years


def _across_2000(years: np.ndarray, cells: Cells, layout: Layout) -> np.ndarray:
    """Two digits wrap around where that leaves a shorter break than there is between them."""
    found = np.unique(np.floor(pd.unique(years[~np.isnan(years)])))
    breaks = np.diff(found, prepend=found[-1] - 100)
    first = found[breaks.argmax()]
    if found[0] < 0 or found[-1] > 99 or first == found[0]:
        return years + layout.year_offset
    century = 1900 if layout.year_offset in (0, 2000) else layout.year_offset
    years = np.where(years < first, years + 100, years) + century
    span = f"{np.nanmin(years) // 1:.0f} to {np.nanmax(years) // 1:.0f}"
    cells.warn(layout.year, f"its two-digit years were read as {span}.")
    return years


def ages(cells: Cells, layout: Layout, years: np.ndarray) -> np.ndarray:
    name = layout.birth_year or layout.age
    if not layout.birth_year:
        try:
            return np.floor(cells.read(name, amounts.ages))
        except InputError:
            if not _holds_births(cells, name):
                raise
        cells.warn(
            name, "it was read as the year of birth. Name it as `birth_year` to confirm that."
        )
    if not (years >= CALENDAR).all():
        raise InputError(
            f"{cells.source}: a birth year needs calendar years, and column '{layout.year}' has "
            f"{years.min():g}. Set `year_offset` or `years` in a layout."
        )
    age = np.floor(years) - np.floor(cells.read(name, _years_without_codes))
    if (faulty := (age < 0) | (age > amounts.MAX_AGE)).any():
        problem = f"as a year of birth gives an age of {age[faulty.argmax()]:.0f}"
        remedy = "Use years in full, such as 1956. If it is a code, list it under `missing`."
        raise cells.error(name, faulty, f"{problem}. {remedy}")
    return age


def _holds_births(cells: Cells, name: str) -> bool:
    try:
        born = cells.read(name, dates.years)
    except InputError:
        return False
    return ((born > 1850) & (born < 2100)).sum() > 0.5 * np.isfinite(born).sum()
