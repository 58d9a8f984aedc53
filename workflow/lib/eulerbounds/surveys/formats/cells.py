"""Turns a table's cells into numbers or names, or says which cell is in the way."""

import datetime
import numbers
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from eulerbounds.errors import InputError
from eulerbounds.surveys.formats import number_text


def tidy_name(value: object) -> str:
    """A name or code as text, the same whether it was stored as 3, 3.0 or ' 3 '."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    text = " ".join(unicodedata.normalize("NFC", str(value)).split())
    return re.sub(r"^(-?\d+)\.0+$", r"\1", text)


@dataclass(frozen=True)
class Cells:
    """A table from `read_table`. `missing` gives further codes for 'missing', by column."""

    frame: pd.DataFrame
    source: str
    decimal: str | None = None
    missing: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def __contains__(self, column: str) -> bool:
        return column in self.frame

    def error(self, column: str, faulty: np.ndarray, problem: str) -> InputError:
        """An error about the first of the `faulty` cells."""
        place, count = int(faulty.argmax()), int(faulty.sum())
        value = tidy_name(self.frame[column].iloc[place])[:60]
        more = f" ({count:,} such rows)" if count > 1 else ""
        return InputError(
            f"{self.source}, row {self.frame.index[place]}, column '{column}'{more}: "
            f"{value!r} {problem}"
        )

    def numbers(self, column: str) -> np.ndarray:
        """Floats, with NaN for what is missing."""
        values, text = self._split(column)
        if text is not None:
            values = np.where(np.isnan(values), self._parse(column, text), values)
        if np.isinf(values).any():
            raise self.error(column, np.isinf(values), "is not finite. Correct it or empty it.")
        codes = pd.to_numeric(pd.Series(self.missing.get(column, ()), dtype=str), errors="coerce")
        return np.where(np.isin(values, codes), np.nan, values) if len(codes) else values

    def years(self, column: str) -> np.ndarray:
        """Whole numbers, or the years of dates."""
        series = self.frame[column]
        if isinstance(series.dtype, pd.PeriodDtype) or series.dtype.kind == "M":
            return series.dt.year.to_numpy(float, na_value=np.nan)
        if series.dtype == object:
            series = series.map(lambda cell: cell.year if isinstance(cell, datetime.date) else cell)
        years = Cells(series.to_frame(), self.source, self.decimal, self.missing).numbers(column)
        if (faulty := (years % 1 > 0) | (np.abs(years) > 9999)).any():
            raise self.error(column, faulty, "is not a year. Use whole years, such as 2004.")
        return years

    def names(self, column: str, labelled: bool = False) -> pd.Categorical:
        """Text in sorted categories. With `labelled`, a value label stands in for its code."""
        try:
            codes, distinct = pd.factorize(self.frame[column])
        except TypeError:
            problem = "holds lists or records. Name a column of plain values."
            raise InputError(f"{self.source}: column '{column}' {problem}") from None
        text = pa.array([tidy_name(value) for value in distinct.tolist()], pa.string())
        names = pd.Series(self._without_missing(column, text).to_pylist(), dtype=object)
        if labelled:
            labels = self.labels(column)
            names = names.map(lambda name: labels.get(name, name))
        merged, categories = pd.factorize(names, sort=True)
        # The appended −1 is where missing cells, whose code is −1, look themselves up.
        return pd.Categorical.from_codes(np.append(merged, -1)[codes], categories.astype(str))

    def among(self, column: str, values: Sequence[str]) -> np.ndarray:
        """Which rows hold one of `values`, as a code or as its value label."""
        wanted = {tidy_name(value) for value in values}
        wanted |= {code for code, label in self.labels(column).items() if label in wanted}
        names = self.names(column)
        return np.isin(names.codes, np.flatnonzero(names.categories.isin(wanted)))

    def empty_rows(self) -> np.ndarray:
        """Rows with nothing in them, which are spacing and not data."""
        empty = np.ones(len(self.frame), dtype=bool)
        for column in self.frame if len(self.frame) else ():
            values, text = self._split(column)
            empty &= np.isnan(values)
            empty &= True if text is None else text.is_null().to_numpy(zero_copy_only=False)
        return empty

    def labels(self, column: str) -> dict[str, str]:
        stored = self.frame.attrs.get("labels", {}).get(column, {})
        return {tidy_name(code): tidy_name(label) for code, label in stored.items()}

    def _split(self, column: str) -> tuple[np.ndarray, pa.Array | None]:
        """The cells stored as numbers, and those stored as text. A spreadsheet mixes them."""
        series = self.frame[column]
        if isinstance(series.dtype, pd.CategoricalDtype):
            series = series.astype(object)
        if pd.api.types.is_numeric_dtype(series.dtype):
            return series.to_numpy(float, na_value=np.nan), None
        if series.dtype != object and pd.api.types.is_string_dtype(series.dtype):
            text = pa.array(series)
            text = text.combine_chunks() if isinstance(text, pa.ChunkedArray) else text
            return np.full(len(series), np.nan), self._without_missing(column, text)
        cells = series.to_numpy(object, na_value=np.nan)
        stored = np.array([isinstance(cell, numbers.Real | Decimal) for cell in cells])
        values = np.where(stored, cells, np.nan).astype(float)
        if stored.all():
            return values, None
        text = pa.array([str(cell) for cell in cells], mask=stored)
        return values, self._without_missing(column, text)

    def _without_missing(self, column: str, text: pa.Array) -> pa.Array:
        text = number_text.blank_missing(text)
        if codes := [tidy_name(code) for code in self.missing.get(column, ())]:
            return pc.if_else(pc.is_in(text, pa.array(codes, text.type)), None, text)
        return text

    def _parse(self, column: str, text: pa.Array) -> np.ndarray:
        decimal = self.decimal
        plain = None if decimal == "," else number_text.plain_numbers(text)
        if plain is not None and (decimal or self.frame.attrs.get("usual_decimal")):
            return plain
        text = number_text.tidy(text)
        decimal = decimal or number_text.evident_decimal(text) or self._likely_decimal(column, text)
        if (faulty := ~number_text.fits(text, decimal)).any():
            other = number_text.fits(text, number_text.OTHER_MARK[decimal])[faulty.argmax()]
            raise self.error(
                column,
                faulty,
                f"does not have the decimal mark '{decimal}'. Write all numbers one way."
                if other
                else "is not a number. Correct it, or list it under `missing` in a layout.",
            )
        return number_text.convert(text, decimal)

    def _likely_decimal(self, column: str, text: pa.Array) -> str:
        """The decimal mark of a column that fits both, from the rest of the file."""
        doubtful = number_text.has_mark(text) & number_text.fits(text, ".")
        if not (doubtful & number_text.fits(text, ",")).any():
            return "."
        others = (self._split(name)[1] for name in self.frame)
        marks = {number_text.evident_decimal(other) for other in others if other is not None}
        evident = [mark for mark in marks if mark] or [self.frame.attrs.get("usual_decimal")]
        if len(evident) == 1 and evident[0]:
            return evident[0]
        raise self.error(
            column,
            doubtful,
            "could hold a decimal mark or a thousands separator. Set decimal to '.' or ','.",
        )
