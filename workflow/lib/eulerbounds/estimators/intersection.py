"""The inequality bounds on Monte Carlo sums."""

import numpy as np

from eulerbounds.estimators.panel.inequality.cells import BAND_YEARS, LEAST_PAIRS
from eulerbounds.simulation.sums import KID_CHANGES, Sums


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
