"""The tables that are estimated on one panel, and their columns."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from eulerbounds.estimators.panel.options import BoundsOptions

# How the two methods are named, also at the start of their warnings.
OURS, PAPERS = "Inequality bounds", "The paper's bounds"
NO_PAPERS = "there are none, as they need a panel that follows each household."
WHY_NO_PAPERS = f"{PAPERS}: {NO_PAPERS}"

_SAMPLE = {"measure": str, "group": str}
_NAMES = {"panel": str, **_SAMPLE}


def _floats(names: str) -> dict[str, type]:
    return dict.fromkeys(names.split(), float)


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
    "estimates": {
        **_NAMES,
        "bound": str,
        **_floats("estimate se se_cluster"),
        "n": int,
        "first_stage_f": float,
    },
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
}


def typed_table(table: str, rows: list[dict[str, Any]]) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=list(COLUMNS[table])).astype(COLUMNS[table])


@dataclass(frozen=True, repr=False, eq=False)
class BoundsTables:
    name: str
    synthetic: bool
    truth: float | None  # The θ/ρ that a synthetic panel was made with.
    options: BoundsOptions
    wave_gap: int  # The commonest of `wave_gaps`.
    wave_gaps: list[int]
    columns: dict[str, str]
    labels: dict[str, str]
    warnings: list[str]
    inequality: pd.DataFrame
    cells: pd.DataFrame
    by_drift: pd.DataFrame
    estimates: pd.DataFrame
    intervals: pd.DataFrame
    gmm: pd.DataFrame  # Empty unless ρ, β and R were given.
    by_split_age: pd.DataFrame
    flow: pd.DataFrame
    checks: pd.DataFrame
    controls: pd.DataFrame
    sample: pd.DataFrame  # One row, for the pairs that the inequality bounds use for any measure.
    cohorts: pd.DataFrame  # Empty for a panel.
    cross_sections: bool  # If so, each count of `pairs` is one of rows.

    @property
    def has_withdrawn_cells(self) -> bool:
        """Whether an earlier release saved it, with cells that a miscounted child breaks."""
        return self.sample.empty and not self.inequality.empty
