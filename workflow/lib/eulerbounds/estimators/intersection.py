"""The inequality bounds on Monte Carlo sums."""

import numpy as np

from eulerbounds.estimators.panel.inequality.cells import BAND_YEARS, LEAST_PAIRS, age_spans
from eulerbounds.simulation.sums import KID_CHANGES, Sums


def intersection(sums: Sums, drift: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each run: the limits on θ/ρ that all cells leave, and whether they leave nothing.

    With no allowance for sampling error, this suits only samples that are nearly a population.
    """
    band = sums.ages // BAND_YEARS
    everyone = np.transpose([(first <= band) & (band <= last) for first, last in age_spans(band)])
    leavers = np.column_stack([band[:, None] == np.unique(band), np.ones(len(band), bool)])

    def by_cell(values: np.ndarray) -> np.ndarray:
        leaving = values[..., KID_CHANGES < 0].sum(axis=2)
        return np.hstack([values.sum(axis=2) @ everyone, leaving @ leavers])

    count, change = by_cell(sums.count), by_cell(sums.count * KID_CHANGES)
    return limits_of_cells(change, by_cell(sums.log_growth) - drift * count, count >= LEAST_PAIRS)


def limits_of_cells(
    change: np.ndarray, room: np.ndarray, used: np.ndarray | np.bool
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The last axis is of cells. `room` is their growth beyond the drift."""
    slopes = room / np.where(change == 0, np.nan, change)
    lower = np.where(used & (change < 0), slopes, -np.inf).max(axis=-1)
    upper = np.where(used & (change > 0), slopes, np.inf).min(axis=-1)
    return lower, upper, (lower > upper) | (used & (change == 0) & (room < 0)).any(axis=-1)
