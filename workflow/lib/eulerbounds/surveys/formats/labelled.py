"""What a column's value labels change: codes that mean 'missing', and codes for other numbers."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from eulerbounds.errors import listed
from eulerbounds.notices import note, warning
from eulerbounds.surveys.formats import words
from eulerbounds.surveys.formats.column import Column, categories_of, tidy_name


def numbers(column: Column) -> np.ndarray:
    """What the cells stand for, as floats."""
    column = answered(column)
    if not (labels := labels_in_use(column)):
        return column.numbers()
    if counts_in_labels(column):
        code, label = next(iter(_other_numbers(labels).items()))
        column.warn(warning("labels_as_numbers", code=tidy_name(code), label=label))
        return as_text(column, _stated(labels)).numbers()
    unexplained = {code: label for code, label in labels.items() if not _agrees(code, label)}
    if is_all_labelled(column) and _are_brackets(unexplained):
        examples = listed(f"{code} {label!r}" for code, label in _pairs(unexplained))
        raise column.error(
            column.values.isin(list(unexplained)).to_numpy(),
            f"is a code for a category ({examples}), where a number is needed. "
            "Name a column of exact values.",
        )
    _warn_of_codes(column)
    return column.numbers()


def taken_as_missing(column: Column, codes: np.ndarray) -> None:
    """Takes these `codes` out of any earlier warning that labelled codes count as numbers."""
    column.table.found_codes.setdefault(column.name, set()).update(codes.tolist())
    if not counts_in_labels(column):
        column.retract("labelled_codes")
        _warn_of_codes(answered(column))


def _warn_of_codes(column: Column) -> None:
    missing = column.table.found_codes.get(column.name, set())
    labels = labels_in_use(column).items()
    if counted := {
        code: label for code, label in labels if code not in missing and not _agrees(code, label)
    }:
        column.warn(warning("labelled_codes", labels=_pairs(counted)))


def names(column: Column) -> pd.Categorical:
    """A label stands in for its code."""
    codes = column.names
    labels = {tidy_name(code): tidy_name(label) for code, label in column.labels.items()}
    text = pa.array([labels.get(name, name) for name in codes.categories], pa.string())
    return categories_of(text, codes.codes)


def answered(column: Column) -> Column:
    """Without the cells whose label says that there is no answer."""
    if not (absent := _no_answers(labels_in_use(column))):
        return column
    cells = column.values.isin(list(absent)).to_numpy()
    column.warn(note("missing_by_label", labels=_pairs(absent), rows=cells.sum()))
    return column.without(cells)


def labels_in_use(column: Column) -> dict[Any, str]:
    if not column.labels:
        return {}
    used = set(column.values[column.values.isin(list(column.labels))].unique().tolist())
    return {code: label for code, label in column.labels.items() if code in used}


def is_all_labelled(column: Column) -> bool:
    return bool((column.values.isin(list(column.labels)) | column.values.isna()).all())


def counts_in_labels(column: Column) -> bool:
    """Whether the codes only number the labels, as R's factors and Stata's `encode` make them."""
    labels = labels_in_use(column)
    absent = _no_answers(labels)
    answers = {code: label for code, label in labels.items() if code not in absent}
    others = len(_other_numbers(answers))
    # A few other words among them are faults in a column of numbers.
    numeric = len(_stated(answers)) > 0.6 * len(answers)
    return numeric and (others > 1 or (others == 1 and is_all_labelled(column)))


def as_text(column: Column, instead: dict[Any, str] | None = None) -> Column:
    """The labels in place of their codes. A code that has none stands for itself."""
    labels = column.labels | (instead or {})
    shown = {
        code: labels.get(code, tidy_name(code)) for code in column.values.dropna().unique().tolist()
    }
    text = column.values.map(shown).astype("string")
    return replace(column, values=text, labels={})


def _no_answers(labels: dict[Any, str]) -> dict[Any, str]:
    return {code: label for code, label in labels.items() if words.says_missing(label, code)}


def _stated(labels: dict[Any, str]) -> dict[Any, str]:
    found = words.stated_numbers(labels.values())
    return {code: found[label] for code, label in labels.items() if label in found}


def _other_numbers(labels: dict[Any, str]) -> dict[Any, str]:
    return {
        code: labels[code]
        for code, number in _stated(labels).items()
        if not _agrees(code, number) or (code == 0 and re.search("[1-9]", number))
    }


def _agrees(code: Any, label: str) -> bool:
    """Whether the label says what the code does, as in 9 '9 or more'. Zero is none of anything."""
    label = words.stated_numbers([label]).get(label, label)
    mentioned = re.findall(r"-?\d+(?:\.\d+)?", label.replace(",", ""))
    return code == 0 or tidy_name(code) in map(tidy_name, mentioned)


def _are_brackets(labels: dict[Any, str]) -> bool:
    return sum(bool(re.search(r"\d", label)) for label in labels.values()) > 1


def _pairs(labels: dict[Any, str]) -> list[tuple[str, str]]:
    """Each code with the start of its label."""
    return [
        (tidy_name(code), text[:60] + "..." * (len(text) > 60)) for code, text in labels.items()
    ]
