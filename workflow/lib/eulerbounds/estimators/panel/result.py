"""The facts that are estimated on one survey: its tables, and notices about them."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.notices import Notice
from eulerbounds.surveys.layouts import SHIFTER

_SAMPLE = {"measure": str, "group": str}
_NAMES = {"panel": str, **_SAMPLE}


def _floats(names: str) -> dict[str, type]:
    return dict.fromkeys(names.split(), float)


_ESTIMATE = _floats("estimate se ci_low ci_high")
_SLOPE = {**_floats("estimate se se_cluster"), "n": int, "first_stage_f": float}
COLUMNS: dict[str, dict[str, type | str]] = {
    "inequality": {
        **_SAMPLE,
        **_floats("lower upper ci_low ci_high drift"),
        **{"cells": int, "breakdown_drift": float},
    },
    "cells": {
        **_SAMPLE,
        **{"from_age": int, "to_age": int, "leaving": bool, "subset": str},
        **{"pairs": int, "used": bool},
        **_floats("kid_change growth se_growth wave_gap net_growth"),
    },
    "by_drift": {**_SAMPLE, **_floats("drift lower upper ci_low ci_high")},
    "checks": {
        **_SAMPLE,
        "pairs": int,
        **_floats("ci_low_without_leavings years_p_value common_shock"),
    },
    "controls": {"control": str, **_floats("effect_low effect_high")},
    "sample": {
        **dict.fromkeys(("households", "pairs"), int),
        **dict.fromkeys(("arrivals", "leavings", "undone", "first_year", "last_year"), "Int64"),
        **dict.fromkeys(("clusters", "leaving_age", "surveys"), "Int64"),
    },
    "cohorts": {
        **_SAMPLE,
        **dict.fromkeys(("born_from", "born_to", "year", "rows"), int),
        **_floats("weight age kids log_consumption"),
    },
    "savers": {**_SAMPLE, "variant": str, **_ESTIMATE, "pairs": int, "agreement_p": float},
    "by_order": {**_SAMPLE, "child": str, **_ESTIMATE, "equality_p": float},
    "by_savings": {**_SAMPLE, "savings": float, **_ESTIMATE, "pairs": int, "in_use": bool},
    "usual": {**_SAMPLE, "method": str, **_SLOPE},
    "estimates": {**_NAMES, "bound": str, **_SLOPE},
    "intervals": {
        **_NAMES,
        **_floats("lower upper"),
        "crossed": bool,
        **_floats("ci_low ci_high se_lower se_upper correlation"),
        **_floats("own_share leave_out_upper leave_out_f"),
        "weak": bool,
        **_floats("ar_low ar_high theta_lower theta_upper theta_ci_low theta_ci_high"),
    },
    "gmm": {
        **_NAMES,
        "bound": str,
        **_floats("theta se_cluster"),
        "n": int,
        **_floats("noise noise_se"),
    },
    "by_split_age": {
        **_NAMES,
        "split_age": int,
        "bound": str,
        **_floats("estimate se_cluster"),
        "n": int,
    },
    "flow": {"panel": str, "measure": str, "step": str, "dropped": int, "remaining": int},
    "waves": {
        **dict.fromkeys(("year", "rows_read", "rows_kept"), int),
        **{"main_loss": str, "rows_lost": int, "loss_stands_out": bool},
        **{"role": str, "mean": float, "stands_out": bool},
    },
}


def typed_table(table: str, rows: list[dict[str, Any]]) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=list(COLUMNS[table])).astype(COLUMNS[table])


def unused_roles(roles: Iterable[str], options: BoundsOptions, cross_sections: bool) -> set[str]:
    """Those of a clean panel's columns that play no part in any estimate, with these options."""
    is_spare = {
        "income": cross_sections,
        "wealth": cross_sections,
        "youngest": cross_sections or options.leavings in ("all", "none"),
        "family_size": not options.count_everyone,
        "group": options.pooled,
        "gross_return": True,
    }
    return {role for role in roles if is_spare.get(role) or role.startswith(SHIFTER)}


@dataclass(frozen=True, repr=False, eq=False)
class SurveyBounds:
    name: str
    synthetic: bool
    truth: float | None  # The θ/ρ that a synthetic panel was made with.
    options: BoundsOptions
    wave_gap: int  # The commonest of `wave_gaps`.
    wave_gaps: list[int]
    columns: dict[str, str]
    labels: dict[str, str]
    inequality: pd.DataFrame
    cells: pd.DataFrame
    by_drift: pd.DataFrame
    savers: pd.DataFrame  # Empty without wealth and income, as are the next two.
    by_order: pd.DataFrame
    by_savings: pd.DataFrame
    usual: pd.DataFrame
    estimates: pd.DataFrame
    intervals: pd.DataFrame
    gmm: pd.DataFrame  # Empty unless ρ, β and R were given.
    by_split_age: pd.DataFrame
    flow: pd.DataFrame
    waves: pd.DataFrame  # A row for each wave and role. Empty in old results.
    checks: pd.DataFrame
    controls: pd.DataFrame
    sample: pd.DataFrame  # One row, for the pairs that the inequality bounds use for any measure.
    cohorts: pd.DataFrame  # Empty for a panel.
    cross_sections: bool  # If so, each count of `pairs` is one of rows.
    notices: list[Notice]
    provenance: dict[str, Any]  # The version, inputs, layout and options. Empty in old results.
    college_groups: bool  # See the layout's key.
    is_named: bool  # Whether the user chose the `name`, which is otherwise a file's.


def leavings_used(result: SurveyBounds) -> str | None:
    """The option, with "auto" as it was decided. None for cross-sections."""
    if result.cross_sections:
        return None
    if result.options.leavings != "auto":
        return result.options.leavings
    return "foreseen" if result.sample["leaving_age"].notna().any() else "none"
