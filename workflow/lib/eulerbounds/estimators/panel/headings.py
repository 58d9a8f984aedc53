"""A result's tables and columns in words, for LaTeX and HTML."""

import pandas as pd

from eulerbounds.estimators.panel.tables import OURS, PAPERS
from eulerbounds.exhibits.table import Table

TITLES = {
    "headline": "The effect of one more child on log consumption, θ/ρ",
    "inequality": f"{OURS} on θ/ρ",
    "cells": "The cells behind the inequality bounds",
    "by_drift": f"{OURS} on θ/ρ, by the drift assumed",
    "checks": "Checks on the inequality bounds",
    "controls": "The assumed effects of the controls on log consumption",
    "sample": "The sample",
    "cohorts": "Means by birth cohort and survey",
    "estimates": "The estimates of θ/ρ by the method of Jørgensen (2016)",
    "intervals": f"{PAPERS} on θ/ρ, with their intervals",
    "gmm": f"{PAPERS} on θ by the generalized method of moments (GMM)",
    "by_split_age": f"{PAPERS} on θ/ρ, by split age",
    "flow": "What became of each row",
}
_HEADINGS = {
    "lower": "Lower bound",
    "upper": "Upper bound",
    "ci_low": "Interval from",
    "ci_high": "Interval to",
    "left out": "Cells left out",
    "breakdown": "Breakdown drift",
    "leaving": "Leavings only",
    "kid_change": "Change in children",
    "se_growth": "S.e. of growth",
    "ci_low_without_leavings": "Lower limit without leavings",
    "years_p_value": "p-value, years alike",
    "effect_low": "Least effect",
    "effect_high": "Greatest effect",
    "kids": "Children",
    "se": "S.e.",
    "se_cluster": "Clustered s.e.",
    "n": "Pairs",
    "first_stage_f": "First-stage F",
    "se_lower": "S.e. of lower",
    "se_upper": "S.e. of upper",
    "leave_out_upper": "Leave-one-out upper",
    "leave_out_f": "Leave-one-out F",
    "ar_low": "Anderson–Rubin from",
    "ar_high": "Anderson–Rubin to",
    "theta": "θ",
    "theta_lower": "θ, lower bound",
    "theta_upper": "θ, upper bound",
    "theta_ci_low": "θ, interval from",
    "theta_ci_high": "θ, interval to",
    "noise": "Noise variance",
    "noise_se": "Its s.e.",
}


def in_words(cells: pd.DataFrame, cross_sections: bool = False) -> pd.DataFrame:
    headings = _HEADINGS | ({"pairs": "Rows"} if cross_sections else {})
    words = {
        name: cells[name].map({True: "yes", False: "no"}) for name in cells.select_dtypes(bool)
    }
    return cells.assign(**words).rename(
        columns=lambda name: headings.get(name, name[0].upper() + name[1:].replace("_", " "))
    )


def plain_table(cells: pd.DataFrame, text_columns: int) -> str:
    return Table(cells, dict(cells.items()), text_columns).plain()


def latex_table(cells: pd.DataFrame, caption: str, note: str, text_columns: int) -> str:
    return Table(cells, dict(cells.items()), text_columns, note).latex(caption)
