"""Ages, children, weights and money: values that cannot be right, and codes among them."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.notices import note, warning
from eulerbounds.surveys.formats import labelled, words
from eulerbounds.surveys.formats.column import Column, is_single
from eulerbounds.surveys.layouts import Measure, Sum
from eulerbounds.surveys.values.cells import Reader, SurveyCells

MAX_CHILDREN, MAX_AGE = 30, 125
# An amount this many times above or below the median is called wild.
WILD_RATIO = 25
LEAST_TO_JUDGE = 20  # With fewer values, their spread says nothing.


def looks_like_a_code(value: float) -> bool:
    """Surveys use small negative numbers, and runs of a digit such as 98, −777 or 99999.99."""
    digits = f"{abs(value):.2f}".removesuffix(".00")
    small = -21 <= value < 0 and float(value).is_integer()
    return small or bool(re.fullmatch(r"9+[4-9](\.9\d)?|([5-8])\2+", digits))


def refusal(column: Column, values: np.ndarray, faulty: np.ndarray, problem: str) -> InputError:
    """With `missing` as the remedy only where the value could be a code."""
    value = values[faulty.argmax()]
    coded = looks_like_a_code(value) and faulty.sum() < 0.9 * np.isfinite(values).sum()
    remedy = _if_a_code(value, column) if coded else "Correct it, or name another column."
    if not coded and faulty.mean() < 0.1:
        remedy = "Correct it, or leave such rows out with `filters` in a layout."
    return column.error(faulty, f"{problem}. {remedy}")


def total(cells: SurveyCells, parts: Sum, reader: Reader) -> np.ndarray:
    """A sum is missing if any part of it is."""
    added = np.sum([cells.read(name, reader) for name in parts.columns], axis=0)
    return added - sum(cells.read(name, reader) for name in parts.subtract)


def children(column: Column) -> np.ndarray:
    count = labelled.numbers(column)
    if column.is_made:
        return count
    if (negative := count < 0).any():
        raise refusal(column, count, negative, "is a negative number of children")
    if (faulty := (count > MAX_CHILDREN) | (count % 1 > 0)).any():
        raise refusal(column, count, faulty, "is not a number of children")
    if (count == 9).sum() > 2 and not ((count > 6) & (count != 8) & (count != 9)).any():
        column.warn(warning("nine_children"))
    return count


def ages(column: Column) -> np.ndarray:
    """The wife's, which cannot be 0."""
    return _ages(column, of_all=False)


def ages_from_birth(column: Column) -> np.ndarray:
    return _ages(column, of_all=True)


def _ages(column: Column, of_all: bool) -> np.ndarray:
    age = labelled.numbers(column)
    if (faulty := (age < 0) | (age > MAX_AGE)).any():
        raise refusal(column, age, faulty, "is not an age in years")
    # 98 and 99 are real ages in a survey that has people in their early nineties.
    nines, nineties = np.isin(age, (98, 99)), ((age >= 90) & (age < 97)).sum()
    # A roster nearly always has very old people, but there a 99 could hide a child. So in a roster
    # 98 and 99 are codes once they outnumber those aged 90 to 96.
    are_codes = nines.sum() > nineties if of_all else not nineties
    codes = (nines & are_codes) | ((age == 0) & (not of_all))
    return without_codes(column, age, codes)


def weights(column: Column) -> np.ndarray:
    weight = labelled.numbers(column)
    if (negative := weight < 0).any():
        raise refusal(column, weight, negative, "is a negative weight")
    return weight


def money(column: Column) -> np.ndarray:
    """Negative values are codes if most of them look it. Otherwise they are debts or refunds."""
    values = _without_high_codes(column, labelled.numbers(column))
    negative = values < 0
    codes = among(values, negative & (values % 1 == 0), looks_like_a_code)
    return without_codes(column, values, codes) if 2 * codes.sum() > negative.sum() else values


def characteristic(column: Column) -> np.ndarray:
    """A control or the like. It may be in words, or have codes far above its real values."""
    if not column.labels and not pd.api.types.is_numeric_dtype(column.values):
        answers = column.names
        if readings := words.yes_or_no(answers.categories):
            column.warn(note("words_as_numbers", readings=list(readings.items())))
            return np.array([*map(readings.get, answers.categories), None], float)[answers.codes]
    values = money(column)
    codes = among(values, (values > 0) & (values % 1 == 0), _may_be_a_high_code)
    others = np.abs(values[~codes & ~np.isnan(values)])
    highest = others.max() if others.any() else np.inf
    return without_codes(column, values, codes & (values > 3 * highest))


def _may_be_a_high_code(value: float) -> bool:
    return value in (8, 9) or (value < 1e4 and looks_like_a_code(value))


def consumption(cells: SurveyCells, measure: Measure) -> np.ndarray:
    reader = _part_of_a_sum if len(measure.columns + measure.subtract) > 1 else _alone
    amount = total(cells, measure, _levels_from_logs if measure.log else reader)
    return amount * total(cells, measure.times, _heads) if measure.times else amount


def _heads(column: Column) -> np.ndarray:
    """People or adult equivalents. A code among them would pass for a leap in spending."""
    count = money(column)
    if (negative := count < 0).any():
        raise refusal(column, count, negative, "is a negative number to multiply by")
    codes = np.isin(count, (97, 98, 99)) & ~((count > 60) & (count < 97)).any()
    return without_codes(column, count, codes)


def _alone(column: Column) -> np.ndarray:
    """Negative values stay, for the sample flow to count as it drops them."""
    return _without_high_codes(column, labelled.numbers(column))


def _part_of_a_sum(column: Column) -> np.ndarray:
    values = money(column)
    if (negative := values < 0).any():
        found, counts = np.unique(values[negative], return_counts=True)
        commonest = found[counts.argmax()]
        column.warn(warning("negative_parts", value=commonest, rows=negative.sum()))
    return values


def _levels_from_logs(column: Column) -> np.ndarray:
    logs = money(column)
    if (faulty := np.abs(logs) > 300).any():
        if faulty.sum() > 0.5 * np.isfinite(logs).sum():
            raise column.error(faulty, "cannot be a logarithm. Remove `log`.")
        raise refusal(column, logs, faulty, "cannot be a logarithm")
    return np.exp(logs)


def _without_high_codes(column: Column, values: np.ndarray) -> np.ndarray:
    """Runs of nines above every other value. Unless they are wild, they could be a top code."""
    positive = values[values > 0]
    if not len(positive) or not _is_nines(top := positive.max(), column):
        return values
    codes = among(values, values > 0.99 * top, lambda value: _is_nines(value, column))
    others = values[~codes & (values > 0)]
    if len(others) and top > WILD_RATIO * np.median(others):
        return without_codes(column, values, codes)
    if codes.sum() > 2:
        column.warn(warning("top_code", value=top, rows=codes.sum()))
    return values


def _is_nines(value: float, column: Column) -> bool:
    """In single precision, eight nines or more are a power of ten."""
    rounded = is_single(column.values) and value >= 1e8 and np.log10(value) % 1 < 1e-7
    return bool(rounded or (value > 990 and looks_like_a_code(value)))


def among(values: np.ndarray, rows: np.ndarray, test: Callable[[float], bool]) -> np.ndarray:
    return np.isin(values, [value for value in np.unique(values[rows]) if test(value)])


def without_codes(column: Column, values: np.ndarray, codes: np.ndarray) -> np.ndarray:
    if not codes.any():
        return values
    found = np.unique(values[codes])
    labelled.taken_as_missing(column, found)
    column.warn(warning("taken_as_missing", codes=found, rows=codes.sum()))
    return np.where(codes, np.nan, values)


def _if_a_code(value: float, column: Column) -> str:
    entry = f"{{max: {max(value, -1):g}}}" if value < 0 else f"[{value:.10g}]"
    return f"If it is a code, write `missing: {{{column.asked_as}: {entry}}}` in a layout."


def looks_like_logs(values: np.ndarray, named_so: bool = False) -> bool:
    """Amounts in any unit are positive, widely spread and skewed. Their logs are none of these."""
    values = values[:: 1 + len(values) // 100_000]
    if len(values := values[np.isfinite(values) & (values != 0)]) < LEAST_TO_JUDGE:
        return False
    low, middle, high = np.quantile(values, [0.05, 0.5, 0.95])
    if abs(middle) > 30 or not 0 < high - low < 8:
        return False
    negative = ((values < 0) & (values % 1 > 0)).mean() > 0.01
    symmetric = (high + low - 2 * middle) / (high - low) < 0.12
    return bool(named_so or negative or symmetric or high - low < 0.5 * middle)


def wildness(amounts: pd.Series) -> np.ndarray:
    """Each wild amount's distance from the median, in logs, and 0 for any other amount."""
    positive = amounts.where(amounts > 0)
    if not positive.count():
        return np.zeros(len(amounts))
    distance = np.abs(np.log(positive / positive.median())).to_numpy()
    return np.where(distance > np.log(WILD_RATIO), distance, 0)
