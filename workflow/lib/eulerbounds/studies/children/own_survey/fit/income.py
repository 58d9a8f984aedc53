"""The variances of income shocks, and income growth by age."""

from itertools import pairwise

import numpy as np
import pandas as pd

from eulerbounds.estimators.first_stage import income
from eulerbounds.estimators.first_stage.weighted import (
    Estimate,
    regression,
    weights,
    within,
    years_since,
)
from eulerbounds.model.calibrate import income_growth
from eulerbounds.model.settings import Model
from eulerbounds.studies.children.own_survey.fit.numbers import (
    Number,
    as_list,
    fitted,
    kept,
    rounded,
)
from eulerbounds.studies.children.own_survey.fit.sample import Sample
from eulerbounds.studies.children.own_survey.profiles import along_ages
from eulerbounds.studies.children.own_survey.settings import BAND_YEARS

LEAST_ROWS = 100  # For a variance, or a band's growth.
VARIANCES = ("var_permanent", "var_transitory")
UNKNOWN = Estimate(np.nan, np.nan)


def variances(sample: Sample) -> list[Number]:
    rows, papers = sample.working.dropna(subset="log_income"), Model()
    if len(rows) < LEAST_ROWS:
        return [kept(f"model.{key}", getattr(papers, key), "no_income") for key in VARIANCES]
    if sample.panel.cross_sections:
        found = _spread_by_age(rows[weights(rows) > 0], sample.unit), UNKNOWN
        basis, why_not = "income_spread", "needs_a_panel"
    else:
        found = income.shock_variances(rows, sample.panel.wave_gaps)
        basis, why_not = "income_changes", "needs_three_waves"
        follows = years_since(rows, sample.panel.wave_gaps).notna().to_numpy()
        if (follows[1:] & follows[:-1]).sum() < LEAST_ROWS:
            found = UNKNOWN, UNKNOWN
    numbers = []
    for name, (value, se) in zip(VARIANCES, found, strict=True):
        key, default = f"model.{name}", getattr(papers, name)
        if np.isnan(value):
            numbers.append(kept(key, default, why_not))
        elif value > 1:
            numbers.append(kept(key, default, "variance_too_large", estimate=value))
        elif value < 0:
            numbers.append(fitted(key, 0.0, "negative_variance", se, estimate=value))
        else:
            numbers.append(fitted(key, rounded(value), basis, se))
    return numbers


def _spread_by_age(rows: pd.DataFrame, unit: str) -> Estimate:
    """Each year's permanent shock adds its variance to a cohort's (Deaton and Paxson 1994)."""
    cell = rows.groupby(["year", "age"]).ngroup().to_numpy()
    count = np.bincount(cell)[cell]
    rows, cell, count = rows[count > 1], cell[count > 1], count[count > 1]
    if rows["age"].nunique() < 2:
        return UNKNOWN
    squares = within(rows, cell, rows[["log_income"]].to_numpy())[:, 0] ** 2 * count / (count - 1)
    columns = np.column_stack([rows["age"], squares])
    columns = within(rows, rows[unit].to_numpy(), columns)
    slope = regression(rows, columns[:, :1], columns[:, 1])
    return Estimate(slope.values.item(), slope.se.item())


def growth(sample: Sample, model: Model, se_of_variance: float) -> list[Number]:
    """A step for each band of age. Thin bands at either end keep the paper's growth."""
    first, last = model.entry_age, model.retirement_age - 1
    edges = [first, *(age for age in range(first + 1, last) if age % BAND_YEARS == 0), last]
    rows = sample.working.dropna(subset="log_income")
    found = _log_growth(sample, rows, edges)
    why_not = "thin_band" if found else "few_incomes" if len(rows) >= LEAST_ROWS else "no_income"
    papers, numbers = np.log(income_growth(model)), []
    for start, end in pairwise(edges):
        log_growth, se = found.get(end, UNKNOWN)
        factor = float(income.growth_factors(np.array(log_growth), model.var_permanent))
        if 0.5 <= factor <= 2:
            step = {"until": end, "factor": rounded(factor)}
            se = factor * np.hypot(se, se_of_variance / 2)
            numbers.append(fitted("model.growth", step, f"{sample.unit}_growth", se))
        else:
            step = {
                "until": end,
                "factor": rounded(np.exp(papers[start + 1 - first : end + 1 - first].mean())),
            }
            why = "growth_too_large" if end in found else why_not
            numbers.append(kept("model.growth", step, why, estimate=factor))
    return as_list(numbers)


def _log_growth(sample: Sample, rows: pd.DataFrame, edges: list[int]) -> dict[int, Estimate]:
    """By the last age of each band that the survey has enough of."""
    is_panel = not sample.panel.cross_sections
    rows = (
        income.income_changes(rows, sample.panel.wave_gaps) if is_panel else rows[weights(rows) > 0]
    )
    large = np.flatnonzero(np.histogram(rows["age"], np.add(edges, 0.5))[0] >= LEAST_ROWS)
    if not len(large):
        return {}
    knots = np.array(edges[large[0] : large[-1] + 2])
    rows = rows[(rows["age"] - rows.get("gap", 0) >= knots[0]) & (rows["age"] <= knots[-1])]
    if is_panel:
        slopes = income.log_growth_by_band(rows, knots[1:].tolist())
    else:
        line = along_ages(rows, rows["log_income"].to_numpy(), knots, sample.unit)
        slopes = line.combined(np.diff(np.eye(len(knots)), axis=0) / np.diff(knots)[:, None])
    if slopes is None:
        return {}
    return dict(zip(knots[1:].tolist(), map(Estimate, slopes.values, slopes.se), strict=True))
