"""The columns of a layout's `couple`: the spouses' hours, wages and education."""

import numpy as np

from eulerbounds.errors import InputError
from eulerbounds.notices import warning
from eulerbounds.surveys.formats import labelled
from eulerbounds.surveys.formats.column import Column
from eulerbounds.surveys.layouts import COUPLE, WORK_SHIFTER, Couple, Layout, Measure, Sum
from eulerbounds.surveys.values import amounts
from eulerbounds.surveys.values.cells import SurveyCells
from eulerbounds.surveys.values.identity import near_twins

HOURS_IN_A_YEAR, HOURS_IN_A_WEEK = 366 * 24, 7 * 24
HOURS = ("his_hours", "her_hours", "his_care", "her_care")
MONEY = ("his_wage", "her_wage", "earnings", "consumption", "other_income")
CATEGORIES = ("his_education", "her_education", "his_birth_year")


def for_couple(layout: Layout) -> Layout:
    """With one measure of consumption: the couple's, or else the layout's only one."""
    couple, measures = layout.couple or Couple(), list(layout.consumption.values())
    if not couple.consumption and len(measures) > 1:
        raise InputError(
            f"The layout has the measures {', '.join(layout.consumption)}. Give the columns of "
            "the one to use as `consumption` under `couple`."
        )
    measure = couple.consumption or measures[0]
    couple = couple.model_copy(update={"consumption": measure})
    return layout.model_copy(update={"couple": couple, "consumption": {"consumption": measure}})


def sources(couple: Couple | None) -> dict[str, Sum]:
    if not couple:
        return {}
    given = {COUPLE + role: getattr(couple, role) or role for role in (*HOURS, *MONEY, *CATEGORIES)}
    given |= {WORK_SHIFTER + name: name for name in couple.work_shifters}
    return {role: Sum.model_validate(parts) for role, parts in given.items()}


def spare_roles(couple: Couple | None) -> tuple[str, ...]:
    """Those that the file need not have."""
    unnamed = {COUPLE + role for role, given in couple or () if given is None}
    return tuple(role for role in sources(couple) if role in unnamed)


def columns(cells: SurveyCells, layout: Layout, price: np.ndarray | None) -> dict[str, np.ndarray]:
    """Money is in real dollars. Education and his year of birth are only told apart, as codes."""
    if not (couple := layout.couple):
        return {}
    found = {}
    deflator = 1.0 if couple.real or price is None else np.where(price > 0, price, np.nan)
    for key, parts in sources(couple).items():
        role, name = key.removeprefix(COUPLE), parts.names[0]
        if name not in cells:
            continue
        if role in HOURS:
            found[key] = _yearly_hours(cells, parts, role)
        elif role in CATEGORIES:
            found[key] = _codes(cells, name, role)
        elif role in MONEY:
            found[key] = couple.to_dollars * _amounts(cells, parts, role) / deflator
        else:
            found[key] = amounts.total(cells, parts, amounts.money)
        if np.isnan(found[key]).all():
            if key not in spare_roles(couple):
                raise InputError(
                    f"{cells.source}: column '{name}' is empty. Name another as {role}."
                )
            cells.warn(name, warning("empty_column"))
            del found[key]
    return found


def _codes(cells: SurveyCells, name: str, role: str) -> np.ndarray:
    names = cells.names(name, lambda one: labelled.names(labelled.answered(one)))
    for doubt in near_twins(f"{role} value", names.categories):
        cells.table.warn(doubt)
    return np.where(names.codes < 0, np.nan, names.codes)


def _hours(column: Column) -> np.ndarray:
    hours = labelled.numbers(column)
    if (faulty := (hours < 0) | (hours > HOURS_IN_A_YEAR)).any():
        raise amounts.refusal(column, hours, faulty, "is not a number of hours in a year")
    return hours


def _yearly_hours(cells: SurveyCells, parts: Sum, role: str) -> np.ndarray:
    hours = amounts.total(cells, parts, _hours)
    if (some := hours > 0).any() and hours[some].max() <= HOURS_IN_A_WEEK:
        raise cells.error(
            parts.names[0],
            some,
            f"is too few for {role}, and no row has over {HOURS_IN_A_WEEK}. Give hours a year.",
        )
    return hours


def _amounts(cells: SurveyCells, parts: Sum, role: str) -> np.ndarray:
    if not isinstance(parts, Measure):
        return amounts.total(cells, parts, amounts.money)
    values = amounts.consumption(cells, parts)
    if not parts.log and amounts.looks_like_logs(values):
        cells.warn(parts.names[0], warning("couple_in_logs", role=role))
    return values
