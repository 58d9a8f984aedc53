"""A result's tables as numbers: for a program, and as the tables and figures start from them."""

from typing import Any

import numpy as np
import pandas as pd

from eulerbounds.estimators.panel.result import SurveyBounds, leavings_used
from eulerbounds.presentation import savers, sentences
from eulerbounds.presentation.names import (
    NO_CELL,
    NOT_ESTIMATED,
    OURS,
    PAPERS,
    REJECTED,
    group_name,
)
from eulerbounds.presentation.savers import ENDS, SAMPLE
from eulerbounds.surveys.layouts import CLUSTER
from eulerbounds.yaml_file import one_line

# What the tables and figures need to know of the survey that a row is from.
FACTS = ["synthetic", "truth", "level", "cross_sections", "college_groups"]


def status(rows: pd.DataFrame) -> pd.Series:
    """Why an inequality interval, or an end of it, is not a number. Otherwise "bounded"."""
    low, high, cells = rows["ci_low"], rows["ci_high"], rows.get("cells", pd.Series(1, rows.index))
    reasons = {
        NOT_ESTIMATED: cells.isna(),
        NO_CELL: cells == 0,
        REJECTED: low.isna(),
        "no limits": np.isinf(low) & np.isinf(high),
        "no lower limit": np.isinf(low),
        "no upper limit": np.isinf(high),
    }
    return pd.Series(np.select(list(reasons.values()), list(reasons), "bounded"), rows.index)


def headline(result: SurveyBounds) -> pd.DataFrame:
    samples = (result.inequality if result.cross_sections else result.intervals)[SAMPLE]
    ours, checks, papers = (
        table.set_index(SAMPLE).reindex(pd.MultiIndex.from_frame(samples))
        for table in (result.inequality, result.checks, result.intervals)
    )
    with np.errstate(over="ignore"):
        percent = 100 * np.expm1(ours[ENDS]).set_axis(["percent_low", "percent_high"], axis=1)
    parts = [checks["pairs"], ours[ENDS], percent, ours["breakdown_drift"]]
    table = pd.concat([*parts, papers[ENDS].add_prefix("paper_"), ours["drift"]], axis=1)
    table = table.assign(level=result.options.level, controls=sentences.effects(result))
    table = table.assign(status=status(ours)).join(savers.by_sample(result.savers)).reset_index()
    table["savers_status"] = table["savers_status"].fillna(NOT_ESTIMATED).astype(str)
    table.insert(0, "panel", sentences.label(result))
    choices = _specification(result)
    return table.assign(**{key: choices[key] for key in choices if key not in table})


def _specification(result: SurveyBounds) -> dict[str, Any]:
    """What tells two estimates on one survey apart. An option that is unset or idle is NaN."""
    options = result.options.in_force(result.cross_sections)
    layout = result.provenance.get("layout", {})
    found = {key: options.get(key) for key, _ in result.options}
    found |= {"leavings": leavings_used(result), "interest": result.options.mean_interest}
    if found["common_shock"] == "auto":
        is_estimated = result.checks["common_shock"].notna()
        used = is_estimated.map({True: "estimate", False: np.nan})
        found["common_shock"] = used if is_estimated.any() else None
    rates = result.options.yearly_interest
    found["interest_by_year"] = one_line(rates) if rates else ""
    found |= {role: result.columns.get(role, "") for role in ("weight", "price", "wealth")}
    found |= {"cluster": result.columns.get(CLUSTER, ""), "trim": layout.get("trim")}
    found["wave_gaps"] = ", ".join(map(str, result.wave_gaps))
    found["filters"] = one_line(layout["filters"]) if layout.get("filters") else ""
    found["consumption"] = lambda rows: rows["measure"].map(result.columns)
    return {key: np.nan if value is None else value for key, value in found.items()}


def estimates_with_headline(result: SurveyBounds) -> pd.DataFrame:
    """The command's CSV. `method` is that of `estimate`, and `ci_method` that of the interval."""
    ours = headline(result).assign(ci_method=OURS)
    ours.insert(ours.columns.get_loc("ci_low"), "ci_method", ours.pop("ci_method"))
    if result.cross_sections:
        rows = (
            ours[["panel", *SAMPLE]].reindex(columns=result.estimates.columns).assign(method=OURS)
        )
    else:
        rows = result.estimates.assign(method=PAPERS)
    return rows.merge(ours.drop(columns="panel"), on=SAMPLE, how="left")


def facts_of(result: SurveyBounds) -> dict[str, Any]:
    truth = np.nan if result.truth is None else result.truth
    values = (
        result.synthetic,
        truth,
        result.options.level,
        result.cross_sections,
        result.college_groups,
    )
    return dict(zip(FACTS, values, strict=True))


def shown(rows: pd.DataFrame, notes: pd.DataFrame) -> pd.DataFrame:
    """Rows of several surveys, each with its survey's facts, and its group as a reader gets it."""
    about = notes.set_index("panel").rename(columns={"wave_gap": "usual_gap"})
    rows = rows.assign(**{fact: rows["panel"].map(about[fact]) for fact in (*FACTS, "usual_gap")})
    if "group" in rows:
        by_college = rows["college_groups"].eq(True)
        rows["group"] = list(map(group_name, rows["group"], by_college))
    return rows


def shown_of(result: SurveyBounds, table: str) -> pd.DataFrame:
    """The same for one result's table. Its `panel` is the name for print, which may be empty."""
    rows = headline(result) if table == "headline" else getattr(result, table)
    about = {"panel": sentences.label_in_print(result), "wave_gap": result.wave_gap}
    rows = rows.assign(panel=about["panel"], rho=result.options.rho)
    return shown(rows, pd.DataFrame([about | facts_of(result)]))
