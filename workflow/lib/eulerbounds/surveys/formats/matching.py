"""The cells that an entry of a layout means: by code or by label, at the column's precision."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from eulerbounds.surveys.formats import labelled
from eulerbounds.surveys.formats.column import Column, is_single, tidy_name


class Matcher:
    """Its methods mark distinct values, which `cells` turns into the column's cells."""

    def __init__(self, column: Column) -> None:
        self.column = column
        self._places, self._distinct = column.distinct
        self._single = is_single(column.values)
        self.nothing = np.zeros(len(self._distinct.values), dtype=bool)

    @classmethod
    def by_labels_if_numbers(cls, column: Column, values: Sequence[str] = ()) -> "Matcher":
        """Where 2 is both a code and another code's label, it must not mean both.

        It is the label, unless more of `values` are found among the codes.
        """
        if not labelled.counts_in_labels(column):
            return cls(column)
        choices = cls(labelled.as_text(column)), cls(replace(column, labels={}))
        return max(choices, key=lambda one: sum(one.first(value).any() for value in values))

    def cells(self, marked: np.ndarray) -> np.ndarray:
        return np.append(marked, False)[self._places]

    def first(self, value: str) -> np.ndarray:
        """As it is spelt or, if that finds nothing, as a number: so '01' and '1' can differ."""
        spelt = self._spelt(value)
        return spelt if spelt.any() else self._equal(value)

    def every(self, value: str) -> np.ndarray:
        return self._spelt(value) | self._equal(value)

    def in_any_case(self, value: str) -> np.ndarray:
        return self._spelt(value, any_case=True)

    def between(self, least: float | None, most: float | None) -> np.ndarray:
        return within(self._numbers, least, most, self._single)

    def choices(self) -> list[str]:
        stored = self._distinct.values.head(1000).tolist()
        return sorted(self.column.labels.get(value) or tidy_name(value) for value in stored)

    @cached_property
    def _numbers(self) -> np.ndarray:
        return self._distinct.numbers_if_any()

    @cached_property
    def _text(self) -> pa.Array:
        floats = self._distinct.values.dtype.kind == "f"
        return pa.nulls(len(self.nothing), pa.string()) if floats else self._distinct.text()

    def _spelt(self, value: str, any_case: bool = False) -> np.ndarray:
        fold = str.lower if any_case else str
        wanted, text = fold(tidy_name(value)), pc.utf8_lower(self._text) if any_case else self._text
        codes = [
            code for code, label in self.column.labels.items() if fold(tidy_name(label)) == wanted
        ]
        spelt = np.asarray(pc.equal(text, wanted).fill_null(False))
        return spelt | self._distinct.values.isin(codes).to_numpy()

    def _equal(self, value: str) -> np.ndarray:
        number = float(
            pd.to_numeric({"True": "1", "False": "0"}.get(value, value), errors="coerce")
        )
        if np.isnan(number) or (abs(number) > 2**53 and self._distinct.values.dtype.kind != "f"):
            return self.nothing
        if (equal := self._numbers == number).any():
            return equal
        # A float's 99999.99 is 99999.992, also once it is exported or recast.
        with np.errstate(over="ignore"):
            near = self._numbers.astype(np.float32) == np.float32(number)
        return near if self._single else near & (self._numbers % 1 > 0) & (number % 1 > 0)


def within(values: np.ndarray, least: float | None, most: float | None, single: bool) -> np.ndarray:
    limits = [-np.inf if least is None else least, np.inf if most is None else most]
    with np.errstate(over="ignore"):
        low, high = np.array(limits, np.float32 if single else float)
    return (values >= low) & (values <= high)
