"""The coverage of the inequality bounds, beside the paper's."""

import pandas as pd

from eulerbounds.exhibits.table import MISSING, Table, numbers

METHODS = {
    "inequality": "Inequality",
    "parity_cells": "With parity cells",
    "remedy": "With the remedy",
}


def coverage_table(methods: pd.DataFrame) -> Table:
    papers = "The paper's, split at " + numbers(methods["split_age"], ".0f")
    shown = methods.assign(
        heading=methods["method"].map(METHODS).fillna(papers),
        text=numbers(methods["coverage"], ".1%")
        + " ("
        + numbers(methods["median_width"], ".2f")
        + ")",
    )
    rows = shown[shown["method"] == "inequality"].set_index(["design", "theta"])
    wide = shown.pivot(index=["design", "theta"], columns="heading", values="text").loc[rows.index]
    rows, wide = rows.reset_index(), wide.reset_index()
    cells = {
        "Design": rows["design"].where(~rows["design"].duplicated()),
        "θ": numbers(rows["theta"], "g"),
        **{heading: wide[heading].fillna(MISSING) for heading in shown["heading"].unique()},
        "Drift rejected": numbers(rows["rejected"], ".1%"),
        "Surveys": rows["panels"],
    }
    note = (
        "Synthetic surveys. Each entry is the share of 95% intervals that hold θ, with their "
        "median width in units of θ in parentheses."
    )
    if failed := methods["failed"].sum():
        note += f" {failed:,} intervals are left out, as their panel was too small for them."
    return Table(methods, cells, 2, note)
