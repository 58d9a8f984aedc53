"""The inequality bounds on Monte Carlo sums, and both methods where an assumption is false."""

from dataclasses import replace
from typing import Any

import numpy as np

from eulerbounds.estimators.estimates import BOUNDS, across_runs
from eulerbounds.estimators.euler import estimate
from eulerbounds.estimators.panel.inequality.cells import BAND_YEARS, LEAST_PAIRS
from eulerbounds.estimators.panel.options import drift_of
from eulerbounds.simulation.sums import KID_CHANGES, Sums
from eulerbounds.studies.children.false_assumptions import taste_growth

FALSE_ASSUMPTIONS = ("drift_error", "taste_fall")


def map_rows(sums: Sums, split_age: int, setting: str, value: float) -> list[dict[str, Any]]:
    """Each bound across runs. The paper's are left to bounds_map.csv where that has them."""
    if setting == "taste_fall":
        shift = taste_growth(len(sums.ages), value)[:, None]
        sums = replace(sums, log_growth=sums.log_growth + shift * sums.count)
    drift = drift_of(sums.discount, sums.rho) + (value if setting == "drift_error" else 0)
    lower, upper, rejected = intersection(sums, drift)
    rows = [
        {"estimator": "inequality", "bound": bound, **across_runs(sums.rho * values)}
        | {"rejected": rejected.mean()}
        for bound, values in (("lower", lower), ("upper", upper))
    ]
    if setting in FALSE_ASSUMPTIONS:
        rows += [
            {name: row[name] for name in row if name not in words} | {"bound": bound}
            for bound, words in BOUNDS.items()
            for row in estimate(sums, split_age).summary()
            if (words | {"estimator": "loglinear"}).items() <= row.items()
        ]
    return rows


def intersection(sums: Sums, drift: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each run: the limits on θ/ρ that all cells leave, and whether they leave nothing.

    With no allowance for sampling error, this suits only samples that are nearly a population.
    """
    bands = np.flatnonzero(np.diff(sums.ages // BAND_YEARS, prepend=-1))

    def by_cell(values: np.ndarray) -> np.ndarray:
        totals = np.add.reduceat(values, bands, axis=1)
        return np.hstack([totals[..., 0], totals[..., 1:].sum(axis=2)])

    count, change = by_cell(sums.count), by_cell(sums.count * KID_CHANGES)
    used, room = count >= LEAST_PAIRS, by_cell(sums.log_growth) - drift * count
    slopes = room / np.where(change == 0, np.nan, change)
    lower = np.where(used & (change < 0), slopes, -np.inf).max(axis=1)
    upper = np.where(used & (change > 0), slopes, np.inf).min(axis=1)
    return lower, upper, (lower > upper) | (used & (change == 0) & (room < 0)).any(axis=1)
