"""The birth hazard, and the age at which the survey stops counting a child."""

from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from eulerbounds.errors import InputError
from eulerbounds.estimators.first_stage.births import birth_spells, fit_hazard
from eulerbounds.estimators.first_stage.children_by_age import ChildrenByAge, fit_children_by_age
from eulerbounds.estimators.panel.inequality.choice import Choice
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.pairs import form_pairs
from eulerbounds.model.settings import Hazard, Model
from eulerbounds.studies.children.own_survey.fit.numbers import (
    Number,
    as_list,
    fitted,
    kept,
    rounded,
)
from eulerbounds.studies.children.own_survey.fit.sample import Sample

# Beyond these standard errors, the number of children by age does not tell the parameter.
VAGUE_FIRST_BIRTH, VAGUE_YEARS = 0.5, 2.0
OLDEST_CHILD, LEAST_LEAVINGS = 40, 20
LEAST_FIRST_LEAVING = 35  # With fewer ages, the hazard's curve would be a guess.
YEARS = "model.years_at_home"


def children(sample: Sample) -> list[Number]:
    """From what happens in each household if the survey shows that, and else from its ages."""

    @cache
    def by_age() -> ChildrenByAge:
        return fit_children_by_age(sample.weighted.dropna(subset="kids"), sample.model)

    if not (years := _from_leavings(sample)):
        value, se = by_age().years_at_home
        years = fitted(YEARS, round(value), "children_by_age", se)
        years = years if se < VAGUE_YEARS else kept(YEARS, Model().years_at_home, "no_leavings")
    hazard = _from_births(sample, years.value)
    if not hazard and by_age().hazard["se"]["intercepts"][0] < VAGUE_FIRST_BIRTH:
        hazard = _coefficients(by_age().hazard, "children_by_age")
    return [*(hazard or _coefficients(dict(Hazard()), "no_births")), years]


def _from_births(sample: Sample, years_at_home: int) -> list[Number]:
    """Once children can have left, those at home no longer tell the earlier births."""
    if sample.panel.cross_sections:
        return []
    spells = birth_spells(sample.rows, sample.panel.wave_gaps)
    first_leaving = max(sample.model.entry_age + years_at_home, LEAST_FIRST_LEAVING)
    try:
        found = fit_hazard(spells[spells["age"] - spells["gap"] < first_leaving], "births")
    except InputError:
        return []
    return _coefficients(found, "births")


def _coefficients(found: dict[str, Any], basis: str) -> list[Number]:
    facts = {name: found[name] for name in ("rows", "births") if name in found}

    def number(name: str, value: float, se: float) -> Number:
        key = f"model.hazard.{name}"
        return fitted(key, rounded(value), basis, se, **facts) if facts else kept(key, value, basis)

    errors, numbers = found.get("se", found), []
    for name in ("intercepts", "slopes"):
        numbers += as_list(map(partial(number, name), found[name], errors[name]))
    return [*numbers, number("curvature", found["curvature"], errors["curvature"])]


def _from_leavings(sample: Sample) -> Number | None:
    if sample.panel.cross_sections:
        return None
    panel, options = replace(sample.panel, rows=sample.rows), BoundsOptions()
    choice = Choice(panel, form_pairs(panel, options)[0], options)
    try:
        age = choice.foretelling_age(choice.pairs.weight)
    except InputError:
        return None
    due = choice.youngest_by_then >= age
    share = np.average(choice.pairs.kid_change[due] < 0, weights=choice.pairs.weight[due])
    found = fitted(YEARS, age, "leavings", share=share, pairs=due.sum())
    return found if 0 < age <= OLDEST_CHILD and due.sum() >= LEAST_LEAVINGS else None
