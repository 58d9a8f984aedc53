"""The income process, from rows with `age` and `log_income`."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from eulerbounds.estimators.first_stage.weighted import (
    Estimate,
    Slopes,
    mean,
    regression,
    weights,
    years_since,
)

FEW_FOURTH_WAVES = 0.1  # As a share of the third ones.


def income_changes(rows: pd.DataFrame, gaps: tuple[int, ...]) -> pd.DataFrame:
    """The rows that come one of `gaps` after another, with that `gap` and the `change` in logs."""
    change = rows.groupby("household")["log_income"].diff()
    return rows.assign(gap=years_since(rows, gaps), change=change).dropna(subset=["gap", "change"])


def shock_variances(rows: pd.DataFrame, gaps: tuple[int, ...]) -> tuple[Estimate, Estimate]:
    """The yearly σ²_η and σ²_ε, by the moments of Meghir and Pistaferri (2004).

    A change over several years holds as many permanent shocks, but still two transitory ones.
    Both are NaN unless some households have three waves in a row.
    """
    changes = income_changes(rows, gaps)
    surprise = _surprises(changes).reindex(rows.index)
    before, after = (surprise.groupby(rows["household"]).shift(lag) for lag in (1, -1))
    product = surprise * (before + surprise + after)
    if product.count() < FEW_FOURTH_WAVES * (surprise * after).count():
        # Without a fourth wave, the covariance with the next change stands for both neighbours.
        product = surprise * (surprise + 2 * after)
    return mean(rows, product / changes["gap"].reindex(rows.index)), mean(rows, -surprise * after)


def log_growth_by_band(changes: pd.DataFrame, ends: Sequence[int]) -> Slopes | None:
    """Mean yearly growth of log income in the bands of age that end at `ends`.

    A change may straddle two bands. None means that the changes cannot tell the bands apart.
    """
    ages, gap = changes["age"].to_numpy(), changes["gap"].to_numpy(int)
    years_in_band = np.zeros((len(changes), len(ends)))
    for lag in range(gap.max(initial=0)):
        years_in_band[np.arange(len(ages)), np.searchsorted(ends[:-1], ages - lag)] += lag < gap
    if np.linalg.matrix_rank(years_in_band.T @ years_in_band) < len(ends):
        return None
    return regression(changes, years_in_band, changes["change"].to_numpy())


def growth_factors(log_growth: np.ndarray, var_permanent: float) -> np.ndarray:
    """G. The permanent shock has a mean of one, so its log has a mean of −σ²_η/2."""
    return np.exp(log_growth + var_permanent / 2)


def _surprises(changes: pd.DataFrame) -> pd.Series:
    """Net of effects of the age, the year and the gap. Cells stand in for their many rows."""
    if changes.empty:
        return changes["change"]
    cells = changes.groupby(["age", "year", "gap"])
    cell, weight = cells.ngroup().to_numpy(), weights(changes)
    design = pd.get_dummies(cells.size().index.to_frame().astype(str), dtype=float).to_numpy()
    totals, sums = (np.bincount(cell, one) for one in (weight, weight * changes["change"]))
    effects = np.linalg.lstsq((design.T * totals) @ design, design.T @ sums)[0]
    return changes["change"] - (design @ effects)[cell]
