"""Reads a model's income growth and birth chances from tables with a row for each age."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from eulerbounds.errors import InputError, listed
from eulerbounds.model.settings import Model

CHANCES = ("birth_chance_0", "birth_chance_1", "birth_chance_2")
Rows = dict[int, list[float]]


def parse_model(given: Mapping[str, Any], source: str, key: str = "") -> Model:
    """As `Model.parse`, where `growth` and `hazard.chances` may each be a file's name."""
    given, growth, hazard = dict(given), given.get("growth"), given.get("hazard")
    at = f"{key}." if key else ""
    if isinstance(hazard, Mapping) and isinstance(file := hazard.get("chances"), str | Path):
        rows = _read(f"{at}hazard.chances", file, CHANCES, (0, 1), "a chance, such as 0.12")
        given["hazard"] = {**hazard, "chances": [{"age": a, "by_births": rows[a]} for a in rows]}
    if not isinstance(growth, str | Path):
        return Model.parse(given, source, key)
    rows = _read(f"{at}growth", growth, ["growth"], (0.5, 2), "a factor, such as 1.03 for 3%")
    given["growth"] = [{"until": age, "factor": factor} for age, (factor,) in rows.items()]
    model = Model.parse(given, source, key)
    first, last = model.entry_age + 1, model.retirement_age - 1
    if absent := [str(age) for age in range(first, last + 1) if age not in rows]:
        raise InputError(
            f"{at}growth: {growth} has no growth at age {listed(absent)}. "
            f"Give every age from {first} to {last}."
        )
    return model


def _read(
    key: str, file: str | Path, names: Sequence[str], limits: tuple[float, float], meaning: str
) -> Rows:
    """By rising age. Only the first of `names` must be there, and a row may lack them all."""
    # Most configs need not wait for pandas.
    from eulerbounds.presentation.notices.sentences import report
    from eulerbounds.surveys.plain_table import read_columns

    try:
        table, notices, _ = read_columns(
            Path(file).expanduser(), ["age", names[0]], optional=names[1:]
        )
    except InputError as error:
        raise InputError(f"{key}: {error}") from None
    report(notices)
    present, place = list(table.columns[1:]), f"{key}: {file}"
    if present != list(names[: len(present)]):
        raise InputError(f"{place} has {present[-1]}, but no {names[1]}. Add that column.")
    rows: Rows = {}
    for age, *values in table.dropna(subset=present, how="all").sort_values("age").to_numpy():
        if not age.is_integer() or age in rows:
            problem = f"age {age:g} twice" if age in rows else f"the age {age:g}"
            raise InputError(f"{place} has {problem}. Give one row for each whole age.")
        for name, value in zip(present, values, strict=True):
            if not limits[0] <= value <= limits[1]:
                raise InputError(
                    f"{place}: {name} is {'empty' if value != value else f'{value:g}'} at age "
                    f"{age:g}. It should be {meaning}, from {limits[0]} to {limits[1]}."
                )
        rows[int(age)] = list(map(float, values))
    if not rows:
        raise InputError(f"{place} has no number in {names[0]}. Give one for each age.")
    return rows
