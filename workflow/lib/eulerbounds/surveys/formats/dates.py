"""Years and dates in any spelling, as years with a fraction: 2001.5 is the middle of 2001."""

import re
import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.notices import warning
from eulerbounds.surveys.formats import labelled, words
from eulerbounds.surveys.formats.column import Column
from eulerbounds.surveys.formats.table import Clock

CALENDAR = 1000  # From here on, a number is a year written in full.
_YEAR = r"(?<!\d)(1[89]\d\d|2[01]\d\d)(?!\d)"
_LAST_YEAR = 2600  # Of the Buddhist era too.
_PER_YEAR = {"h": 2, "q": 4, "m": 12, "w": 53}
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_IN_A_DAY = {"D": 1, "s": 86_400, "ms": 86_400_000}
_IN_FIGURES = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d\d|\d{4})")
_SHORT_DATE = re.compile(r"(?:\d\d?[-/. ]?[a-z]{3}[-/. ]?|[a-z]{3}[- ]|\d\d?[-/.]\d\d?[-/.])(\d\d)")
_WAVE = re.compile(r"(?:(?:wave|welle|round|year|w|r|t)[ _-]?)?(-?\d+)")


def years(column: Column) -> np.ndarray:
    """Numbers that are no dates, such as those of waves, come back as they are."""
    column = labelled.answered(column)
    series = column.values
    if isinstance(series.dtype, pd.PeriodDtype):
        series = series.dt.to_timestamp()
    if series.dtype.kind == "M":
        return _of_dates(series)
    if clock := column.table.clocks.get(column.name):
        return _of_counts(column.numbers(), clock)
    if labels := labelled.labels_in_use(column):
        dated = labelled.is_all_labelled(column) and all(
            re.search(_YEAR, text) for text in labels.values()
        )
        if labelled.counts_in_labels(column) or (dated and not _look_like_years(column.numbers())):
            column.warn(warning("years_from_labels", label=next(iter(labels.values()))))
            column = labelled.as_text(column)
    if column.values.dtype.kind in "iuf" or _is_numbers(column.distinct[1]):
        return _of_numbers(column)
    return _of_text(column)


def periods(column: Column, count: int) -> np.ndarray:
    """Quarters or months from 1 to `count`, also as Q2 or June."""
    names = labelled.answered(column).names
    found = np.array([_period(text.lower(), count) for text in names.categories] + [np.nan])[
        names.codes
    ]
    if (faulty := np.isinf(found)).any():
        raise column.error(
            faulty,
            f"is not a {'quarter' if count == 4 else 'month'} from 1 to {count}. Name another "
            "column or, if it is a code, list it under `missing` in a layout.",
        )
    return found


def _period(text: str, count: int) -> float:
    """Infinite if the text cannot be read."""
    if count == 12 and text[:3] in _MONTHS:
        return _MONTHS.index(text[:3]) + 1
    number = re.fullmatch(r"[a-z ]*(\d\d?)[a-z ]*", text)
    return int(number[1]) if number and 1 <= int(number[1]) <= count else np.inf


def _is_numbers(column: Column) -> bool:
    with suppress(InputError):
        column.numbers()
        return True
    return False


def _look_like_years(values: np.ndarray) -> bool:
    return not ((values < 1850) | (values > 2100)).any()


def _fraction(period: Any, day: Any, periods: int = 12) -> Any:
    """Of a year. By months and not by days, so that quarters are exact."""
    return (period - 1 + (day - 1) / 31) / periods


def _of_dates(dates: pd.Series) -> np.ndarray:
    year, month, day = (
        part.to_numpy(float, na_value=np.nan)
        for part in (dates.dt.year, dates.dt.month, dates.dt.day)
    )
    return year + _fraction(month, day)


def _of_counts(counts: np.ndarray, clock: Clock) -> np.ndarray:
    # Plain years keep a date format that was put on them by mistake. As weeks they are 1996–2000.
    if clock.unit != "52" and _look_like_years(counts):
        return counts
    if clock.unit not in _IN_A_DAY:
        return int(clock.origin[:4]) + counts / int(clock.unit)
    days = np.floor(counts / _IN_A_DAY[clock.unit]).astype("timedelta64[D]")
    return _of_dates(pd.Series(np.datetime64(clock.origin) + days))


def _of_numbers(column: Column) -> np.ndarray:
    values = column.numbers()
    if not (large := values > _LAST_YEAR).any() or large.sum() < (values <= _LAST_YEAR).sum():
        return values
    middle = np.median(values[large])
    if (packed := _packed(values, large, int(np.log10(middle)) - 3)) is not None:
        return packed
    if middle > 60_000:
        raise column.error(
            large,
            "is not a year. If it counts seconds, give the column a date format and save the "
            "file again.",
        )
    if middle <= 9999 and np.ptp(values[large]) < 300:
        return values  # Codes, or the years of another era.
    # Where the count starts changes the years' names, and not the time between them.
    program, origin = ("spreadsheets", "1899-12-30") if middle > 25_000 else ("Stata", "1960-01-01")
    column.warn(warning("days_as_dates", origin=origin, program=program))
    days = np.where((values > 0) & (values < 99_000), values, np.nan)
    return np.where(np.isnan(days), values, _of_counts(days, Clock(origin, "D")))


def _packed(values: np.ndarray, large: np.ndarray, digits: int) -> np.ndarray | None:
    """20012, 200106 and 20010615 have `digits` after the year: a quarter, a month and a day."""
    year, rest = np.divmod(values, 10**digits)
    dated = large & (year >= 1850) & (year <= 2100)
    if digits not in (1, 2, 4) or dated.sum() < 0.5 * large.sum():
        return None
    period, day = np.divmod(rest, 100) if digits == 4 else (rest, np.ones(len(rest)))
    periods = 4 if digits == 1 else 12
    if ((period >= 1) & (period <= periods))[dated].all():
        return np.where(dated, year + _fraction(period, np.clip(day, 1, 31), periods), values)
    # What is not a month is the end of a season, as in 201314.
    return np.where(dated, year, values) if digits > 1 else None


def _of_text(column: Column) -> np.ndarray:
    names = column.names
    # Without the time of day, there are few enough to read one by one.
    places, texts = pd.factorize(
        names.categories.str.lower().str.replace(r"[t :]\d\d?:\d\d.*", "", regex=True)
    )
    seasons, day_first = _are_seasons(texts), _day_comes_first(texts)
    read = np.array([_of_one(text, seasons, day_first) for text in texts] + [np.nan])
    found = read[np.append(places, -1)[names.codes]]
    if np.isinf(found).any():
        raise column.error(
            np.isinf(found),
            "is not a year, a date or the number of a wave. Correct it, or give each value's year "
            "under `years` in a layout.",
        )
    if short := next(filter(_SHORT_DATE.fullmatch, texts), None):
        column.warn(warning("short_dates", date=short))
    return found


def _are_seasons(texts: Sequence[str]) -> bool:
    """2001-02 is followed by 2002-03, and each counts as the year in which it starts."""
    spans = [match for text in texts if (match := re.fullmatch(r"(\d{4})[-/](\d\d)", text))]
    return all((int(span[1]) + 1) % 100 == int(span[2]) for span in spans)


def _day_comes_first(texts: Sequence[str]) -> bool:
    """The year is the same either way."""
    firsts = {int(match[1]) for match in map(_IN_FIGURES.fullmatch, texts) if match}
    return len(firsts) == 1 or max(firsts, default=0) > 12


def _of_one(text: str, seasons: bool, day_first: bool) -> float:
    """Infinite if the text cannot be read."""
    if wave := _WAVE.fullmatch(text):
        return float(wave[1])
    if words.says_missing(text) or text.startswith(("9999-", "0000-")):
        return np.nan
    if not (year := _SHORT_DATE.fullmatch(text) or re.search(_YEAR, text)):
        return np.inf
    rest = text.replace(year[1], "", 1) if len(year[1]) == 4 else text
    if period := re.fullmatch(r"\W*([hqmw])(\d\d?)\W*", rest):
        return int(year[1]) + (int(period[2]) - 1) / _PER_YEAR[period[1]] % 1
    if re.search(_YEAR, rest) or (seasons and re.fullmatch(r"[-/]\d\d", rest)):
        return float(year[1])
    with warnings.catch_warnings(action="ignore"):
        date = pd.to_datetime(
            text, errors="coerce", dayfirst=day_first and bool(_IN_FIGURES.fullmatch(text))
        )
    return int(year[1]) + (0 if pd.isna(date) else _fraction(date.month, date.day))
