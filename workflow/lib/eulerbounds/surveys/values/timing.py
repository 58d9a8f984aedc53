"""Each row's year, and the wife's age in it, which may come from her year of birth."""

from functools import partial

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.notices import Notice, warning
from eulerbounds.surveys.formats import dates
from eulerbounds.surveys.formats.column import Column
from eulerbounds.surveys.formats.dates import CALENDAR
from eulerbounds.surveys.layouts import Layout
from eulerbounds.surveys.values import amounts
from eulerbounds.surveys.values.cells import Reader, SurveyCells
from eulerbounds.surveys.values.selection import rows_with


def calendar(cells: SurveyCells, layout: Layout) -> np.ndarray:
    """Each row's year, with a fraction if the file has dates, and NaN if it is unknown."""
    years = _years(cells, layout)
    for name in layout.time[1:]:
        periods = 4 if layout.quarter else 12
        period = cells.read(name, partial(dates.periods, count=periods))
        years = np.where(cells.has(name), np.floor(years) + (period - 1) / periods, years)
    return years


def calendar_if_readable(cells: SurveyCells, layout: Layout) -> np.ndarray:
    """For rows that filters have yet to choose from, so a fault is neither refused nor told."""
    try:
        return calendar(cells.only(*layout.time).muted(), layout)
    except InputError:
        return np.full(len(cells), np.nan)


def _years(cells: SurveyCells, layout: Layout) -> np.ndarray:
    if layout.years:
        return _as_listed(cells, layout) + layout.year_offset
    if (packed := _with_periods(cells, layout)) is not None:
        return packed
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


def _with_periods(cells: SurveyCells, layout: Layout) -> np.ndarray | None:
    """From numbers such as 864 and 8612, for the last quarter and the last month of 1986."""
    if any(one.labels or one.name in one.table.clocks for one in cells.columns[layout.year]):
        return None
    if any(one.values.dtype.kind not in "iufOU" for one in cells.columns[layout.year]):
        return None
    distinct = (values for _, values in (one.distinct for one in cells.columns[layout.year]))
    found = np.unique(np.concatenate([values.numbers_if_any() for values in distinct]))
    found = found[(found > 0) & ~np.isin(found, (999, 9999))]
    for unit, base, periods in (("quarter", 10, 4), ("month", 100, 12)):
        if _are_packed(found, base, periods, layout.year_offset):
            year, period = np.divmod(cells.read(layout.year, partial(_among, found=found)), base)
            last = found[-1]
            reading = {"unit": unit, "period": last % base, "year": _in_full(last // base)}
            cells.warn(layout.year, warning("years_with_periods", number=last, **reading))
            return _in_full(year) + (period - 1) / periods
    return None


def _are_packed(found: np.ndarray, base: int, periods: int, offset: int) -> bool:
    year, period = np.divmod(found, base)
    if not (np.isin(period, np.arange(1, periods + 1)) & (year < 100)).all():
        return False
    years = np.unique(_in_full(year))
    # 91 to 94 and 101 to 104 may be years since 1900, and 1991 to 2012 are years.
    if len(years) < (3 if offset else 2) or ((found > 1850) & (found < 2100)).all():
        return False
    turns = np.isin(found[period == periods] + base - periods + 1, found).any()
    return bool(np.diff(years).max() <= 5 and (turns or found.max() > 200))


def _among(column: Column, found: np.ndarray) -> np.ndarray:
    numbers = column.numbers()
    return amounts.without_codes(column, numbers, ~np.isin(numbers, found) & ~np.isnan(numbers))


def _in_full(two_digits: np.ndarray) -> np.ndarray:
    return two_digits + np.where(two_digits < 50, 2000, 1900)


def _as_listed(cells: SurveyCells, layout: Layout) -> np.ndarray:
    years = np.full(len(cells), np.nan)
    for value, rows in rows_with(cells, layout.year, list(layout.years), "years").items():
        years[rows] = layout.years[value]
    if (unlisted := np.isnan(years) & ~cells.empty(layout.year)).any():
        remedy = "Add it, or leave its rows out with `filters`."
        raise cells.error(layout.year, unlisted, f"is not under `years` in the layout. {remedy}")
    return years


def _years_without_codes(column: Column) -> np.ndarray:
    years = dates.years(column)
    found = np.unique(pd.unique(years[~np.isnan(years)]))
    # Negative years count back from an event if they run up to 0 without a break. Otherwise they
    # are codes.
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
    years = amounts.without_codes(column, years, np.isin(years, codes))
    faulty, fractional = np.abs(years) > 9999, years % 1 > 0
    # 2004.5 is a date if many years have a fraction, and a mistake if only a few do.
    if 0 < fractional.sum() < 0.1 * len(years):
        faulty |= fractional & (column.numbers_if_any() == years)
    if faulty.any():
        remedy = "Use whole years such as 2004 or dates, and delete any row of totals."
        raise column.error(faulty, f"is not a year. {remedy}")
    return years


def _across_2000(years: np.ndarray, cells: SurveyCells, layout: Layout) -> np.ndarray:
    """Reads two-digit years such as 98, 99, 0, 1 as running past 2000, if they cluster so."""
    found = np.unique(np.floor(pd.unique(years[~np.isnan(years)])))
    breaks = np.diff(found, prepend=found[-1] - 100)
    first = found[breaks.argmax()]
    if found[0] < 0 or found[-1] > 99 or first == found[0]:
        return years + layout.year_offset
    century = 1900 if layout.year_offset in (0, 2000) else layout.year_offset
    years = np.where(years < first, years + 100, years) + century
    first, last = np.floor([np.nanmin(years), np.nanmax(years)])
    cells.warn(layout.year, warning("two_digit_years", first=first, last=last))
    return years


def ages(cells: SurveyCells, layout: Layout, years: np.ndarray) -> np.ndarray:
    if layout.birth_year:
        return _ages_by_birth(cells, layout.birth_year, years)
    return ages_or_births(cells, layout.age, years, amounts.ages, warning("age_is_birth_year"))


def ages_or_births(
    cells: SurveyCells, name: str, years: np.ndarray, reader: Reader, notice: Notice
) -> np.ndarray:
    """Whole ages. If the column turns out to hold years of birth, the `notice` is given."""
    try:
        return np.floor(cells.read(name, reader))
    except InputError:
        if not _holds_births(cells, name):
            raise
    cells.warn(name, notice)
    return _ages_by_birth(cells, name, years)


def _ages_by_birth(cells: SurveyCells, name: str, years: np.ndarray) -> np.ndarray:
    if not (years >= CALENDAR).all():
        raise InputError(
            f"{cells.source}: a birth year needs calendar years, and the survey has the year "
            f"{years.min():g}. Set `year_offset` or `years` in a layout."
        )
    age = np.floor(years) - np.floor(cells.read(name, _years_without_codes))
    if (faulty := (age < 0) | (age > amounts.MAX_AGE)).any():
        problem = f"as a year of birth gives an age of {age[faulty.argmax()]:.0f}"
        remedy = "Use years in full, such as 1956. If it is a code, list it under `missing`."
        raise cells.error(name, faulty, f"{problem}. {remedy}")
    return age


def _holds_births(cells: SurveyCells, name: str) -> bool:
    try:
        born = cells.read(name, dates.years)
    except InputError:
        return False
    return ((born > 1850) & (born < 2100)).sum() > 0.5 * np.isfinite(born).sum()
