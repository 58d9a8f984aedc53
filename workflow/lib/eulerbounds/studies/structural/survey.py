"""From a survey's rows to a calibrated model and its observed states."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.estimators.first_stage import income
from eulerbounds.estimators.first_stage.births import birth_spells, fit_hazard
from eulerbounds.model.calibrate import calibrate, with_hazard
from eulerbounds.model.calibration import Calibration
from eulerbounds.model.family import NEVER, families, find_schedules
from eulerbounds.model.settings import Model
from eulerbounds.studies.structural.income import permanent_income
from eulerbounds.studies.structural.settings import StructuralSelection

NEEDED = {
    "income": "the household's income",
    "wealth": "its wealth at the start of the year",
    "youngest": "the age of its youngest child",
}


class FirstStage(NamedTuple):
    calibration: Calibration
    rows: pd.DataFrame  # with permanent_income and schedule
    report: dict[str, Any]  # estimates, then what became of each row


def require_columns(rows: pd.DataFrame, panel: str) -> None:
    missing = [name for name in NEEDED if name not in rows or rows[name].isna().all()]
    if missing:
        wanted = "; ".join(f"`{name}` ({NEEDED[name]})" for name in missing)
        raise InputError(
            f"Panel '{panel}' lacks what the structural estimator needs: {wanted}. "
            "Name the columns in its layout."
        )


def first_stage(
    rows: pd.DataFrame, gap: int, model: Model, sample: StructuralSelection
) -> FirstStage:
    """`rows` are one group's, sorted by household and year, with a `consumption` column."""
    price = rows.get("price", 1.0)
    rows = rows.drop(columns="weight", errors="ignore").assign(
        income=rows["income"] * (1 - sample.tax_rate) / price,
        wealth=rows["wealth"] / price,
        consumption=rows["consumption"] / price,
    )
    model = with_hazard(model, fit_hazard(birth_spells(rows, (gap,)), "births"))
    flow = {"rows": len(rows)}
    ages = rows["age"].between(max(sample.min_age, model.entry_age), model.retirement_age - 1)
    rows = _keep(rows, flow, {"age out of range": ages, "no income": rows["income"] > 0})
    rows = rows.assign(log_income=np.log(rows["income"]), age=rows["age"].astype(int))

    model = _with_income_process(model, rows, gap, sample)
    calibration = calibrate(model)
    year = rows["age"].to_numpy() - model.entry_age
    trend = np.cumsum(np.log(calibration.growth))[year]
    permanent = permanent_income(rows, trend, model.var_permanent, model.var_transitory)
    schedule = birth_schedules(rows, calibration, sample.child_spacing)
    spendable = (rows["wealth"] + rows["income"]) / permanent - calibration.limit[year]
    share = rows["consumption"] / permanent
    checks = {
        "wealth or consumption unknown": spendable.notna() & (share > 0),
        "children do not fit the model": schedule >= 0,
        "cash below the borrowing limit": spendable > 0,
        "cash beyond the grid": spendable <= model.grid_max,
        "consumption above max_consumption": share <= sample.max_consumption,
    }
    rows = _keep(rows.assign(permanent_income=permanent, schedule=schedule), flow, checks)
    return FirstStage(calibration, rows, _estimates(model) | flow | {"rows used": len(rows)})


def birth_schedules(rows: pd.DataFrame, calibration: Calibration, spacing: int) -> np.ndarray:
    """Older children are put `spacing` years apart, or closer if they would not fit; else −1."""
    known = families(calibration).births
    year = rows["age"].to_numpy(int)[:, None] - calibration.entry_age
    kids = rows["kids"].fillna(NEVER).to_numpy(int)[:, None]
    youngest = rows["youngest"].fillna(NEVER).to_numpy(int)[:, None]
    order = np.arange(known.shape[1])
    schedule = np.full(len(rows), -1)
    for apart in range(1, spacing + 1):
        ages = youngest + apart * order
        found = find_schedules(known, np.sort(np.where(order < kids, year - ages, NEVER)))
        at_home = (ages >= 0) & (ages < calibration.years_at_home)
        fits = (found >= 0) & ((at_home & (order < kids)).sum(axis=1) == kids[:, 0])
        schedule = np.where(fits, found, schedule)
    return schedule


def _with_income_process(
    model: Model, rows: pd.DataFrame, gap: int, sample: StructuralSelection
) -> Model:
    permanent, transitory = (one.value for one in income.shock_variances(rows, (gap,)))
    if np.isnan(permanent):
        raise InputError("Income variances need households with income in three waves in a row.")
    ends = [*sorted(set(sample.growth_bands)), model.retirement_age - 1]
    log_growth = income.log_growth_by_band(income.income_changes(rows, (gap,)), ends)
    if log_growth is None:
        raise InputError(
            "Some age band has no income growth. Change structural.sample.growth_bands."
        )
    growth = income.growth_factors(log_growth.values, permanent)
    estimated = {
        "var_permanent": permanent,
        "var_transitory": transitory,
        "growth": [{"until": end, "factor": g} for end, g in zip(ends, growth, strict=True)],
        "growth_scale": 1.0,
    }
    return Model.parse(model.model_dump() | estimated, "The first stage's estimates are unusable")


def _estimates(model: Model) -> dict[str, float]:
    hazard = model.hazard
    return {
        "var_permanent": model.var_permanent,
        "var_transitory": model.var_transitory,
        **{f"growth until {step.until}": step.factor for step in model.growth},
        **{f"hazard intercept {n}": value for n, value in enumerate(hazard.intercepts)},
        **{f"hazard slope {n}": value for n, value in enumerate(hazard.slopes)},
        "hazard curvature": hazard.curvature,
    }


def _keep(rows: pd.DataFrame, flow: dict[str, int], checks: dict[str, Any]) -> pd.DataFrame:
    kept = np.ones(len(rows), bool)
    for reason, passes in checks.items():
        flow[f"dropped: {reason}"] = int((kept & ~np.asarray(passes)).sum())
        kept &= np.asarray(passes)
        if not kept.any():
            raise InputError(f"No row is left after dropping those with: {reason}.")
    return rows[kept]
