"""Values that cannot be right, which are errors, and values that look wrong, which warn."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.surveys.formats.cells import Cells
from eulerbounds.surveys.layouts import Layout

ColumnReader = Callable[[Cells, str], np.ndarray]

MAX_GROUPS = 100
MAX_CHILDREN = 30
# Consumption this many times above or below the median is called wild.
WILD_RATIO = 25
_IF_A_CODE = "If it is a code for 'missing', list it under `missing` in a layout."


def children(cells: Cells, column: str) -> np.ndarray:
    count = cells.numbers(column)
    if (negative := count < 0).any():
        raise cells.error(column, negative, f"is a negative number of children. {_IF_A_CODE}")
    if (faulty := (count > MAX_CHILDREN) | (count % 1 > 0)).any():
        raise cells.error(column, faulty, f"is not a number of children. {_IF_A_CODE}")
    return count


def ages(cells: Cells, column: str) -> np.ndarray:
    age = cells.numbers(column)
    if (faulty := (age < 0) | (age > 125)).any():
        raise cells.error(column, faulty, f"is not an age in years. {_IF_A_CODE}")
    return age


def weights(cells: Cells, column: str) -> np.ndarray:
    weight = cells.numbers(column)
    if (negative := weight < 0).any():
        raise cells.error(column, negative, f"is a negative weight. {_IF_A_CODE}")
    return weight


def levels_from_logs(cells: Cells, column: str) -> np.ndarray:
    logs = cells.numbers(column)
    if (faulty := np.abs(logs) > 300).any():
        raise cells.error(column, faulty, f"cannot be a logarithm; remove `log`. {_IF_A_CODE}")
    return np.exp(logs)


def groups(cells: Cells, column: str) -> pd.Categorical:
    names = cells.names(column, labelled=True)
    if names.categories.empty:
        raise InputError(f"{cells.source}: column '{column}' is empty. Fill it in or delete it.")
    if len(names.categories) > MAX_GROUPS:
        raise InputError(
            f"{cells.source}: column '{column}' has {len(names.categories):,} different values, "
            f"and there can be at most {MAX_GROUPS} groups. Name another column, or merge its "
            "values with `groups` in a layout."
        )
    return names


def wave_gap(rows: pd.DataFrame, stated: int | None, source: str) -> int:
    """The stated distance between a household's rows, or else the commonest."""
    distances = np.diff(rows["year"])[np.diff(rows["household"]) == 0]
    if not len(distances):
        raise InputError(
            f"{source}: no household has two rows. The bounds need a panel, with one row for "
            "each household and year. Check the household column."
        )
    commonest = int(np.bincount(distances).argmax())
    if stated is not None and stated not in distances:
        raise InputError(
            f"{source}: no two consecutive rows of a household are {stated} years apart. "
            f"Remove wave_gap, or set it to the commonest distance, {commonest}."
        )
    return stated or commonest


def doubts(rows: pd.DataFrame, measures: Sequence[str], layout: Layout) -> Iterator[str]:
    for measure in measures:
        yield from _doubts_about_consumption(measure, rows[measure], rows["year"])
    for role in ("household", "group"):
        yield from _near_twins(role, rows[role].cat.categories)
    same_household = np.diff(rows["household"].cat.codes) == 0
    jumps = int((same_household & (np.abs(np.diff(rows["year"] - rows["age"])) > 2)).sum())
    if jumps > 0.01 * same_household.sum():
        yield (
            f"Age and year move more than two years out of step in {jumps:,} rows. Check that "
            f"'{layout.household}' follows one household and '{layout.year}' counts years."
        )
    if layout.bpp2008 and "nondurable" in rows and rows["nondurable"][rows["year"] < 1980].count():
        yield (
            "nondurable: the CEX starts in 1980, so the earlier years are imputed with the "
            "budget elasticity of 1992."
        )


def _doubts_about_consumption(name: str, values: pd.Series, years: pd.Series) -> Iterator[str]:
    positive = values[values > 0]
    if positive.empty:
        return
    median = positive.median()
    distance = np.abs(np.log(positive / median))
    if wild := int((distance > np.log(WILD_RATIO)).sum()):
        worst = distance.idxmax()
        yield (
            f"{name}: wild values, over {WILD_RATIO} times above or below the median of "
            f"{_amount(median)}, in {wild:,} of the rows. The wildest is {_amount(values[worst])}, "
            f"in {years[worst]}. Correct them, or set `missing` or `trim` in a layout."
        )
    if 5 < median < 15 and distance.quantile(0.99) < 0.3:
        yield (
            f"{name}: nearly all values are close to {_amount(median)}, as logarithms would be. "
            "If they are, set `log: true` for this measure in a layout."
        )


def _amount(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def _near_twins(role: str, names: pd.Index) -> Iterator[str]:
    plain = names.str.lower().str.rstrip(".")
    if plain.has_duplicates:
        first, second = names[plain == plain[plain.duplicated()][0]][:2]
        yield f"'{first}' and '{second}' count as two {role}s. If they are one, spell them alike."
