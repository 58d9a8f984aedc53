"""Means, spreads and coverage across runs, from a table with a row for each run."""

from statistics import NormalDist

import pandas as pd

NORMAL_95 = NormalDist().inv_cdf(0.975)


def summarise(runs: pd.DataFrame, cells: list[str]) -> pd.DataFrame:
    estimates = runs.groupby(cells, sort=False)["estimate"]
    return estimates.agg(
        mean="mean", sd="std", runs="size", failed=lambda values: values.isna().sum()
    ).reset_index()


def interval_coverage(runs: pd.DataFrame, cells: list[str], truth: str = "theta") -> pd.DataFrame:
    """How often the 95% interval holds the `truth`, among the runs that gave an estimate."""
    miss = (runs["estimate"] - runs[truth]).abs()
    covered = miss.le(NORMAL_95 * runs["se"]).astype(float).where(miss.notna())
    groups = runs.assign(covered=covered).groupby(cells, sort=False)
    return groups.agg(mean_se=("se", "mean"), coverage=("covered", "mean")).reset_index()
