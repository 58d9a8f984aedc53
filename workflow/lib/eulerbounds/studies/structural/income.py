"""The first stage: the income process, and permanent income by Kalman filter.

Each function takes rows sorted by household and year, with `age` and `log_income`.
"""

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError


def income_changes(rows: pd.DataFrame, gap: int) -> pd.Series:
    """Growth in log income since the row before, if that row is exactly `gap` years earlier."""
    change = rows.groupby("household")[["year", "log_income"]].diff()
    return change["log_income"].where(change["year"] == gap)


def shock_variances(rows: pd.DataFrame, gap: int) -> tuple[float, float]:
    """The yearly σ²_η and σ²_ε, by the moments of Meghir and Pistaferri (2004).

    A change over `gap` years holds `gap` permanent shocks, but still two transitory ones.
    """
    change = income_changes(rows, gap).dropna()
    dummies = pd.get_dummies(rows.loc[change.index, ["age", "year"]].astype(str), dtype=float)
    design = dummies.to_numpy()
    expected = design @ np.linalg.lstsq(design.T @ design, design.T @ change.to_numpy())[0]
    surprise = (change - expected).reindex(rows.index)
    before, after = (surprise.groupby(rows["household"]).shift(lag) for lag in (1, -1))
    permanent = (surprise * (before + surprise + after)).mean() / gap
    if np.isnan(permanent):
        raise InputError("Income variances need households with income in four waves in a row.")
    return float(permanent), float(-(surprise * after).mean())


def growth_by_band(
    rows: pd.DataFrame, gap: int, var_permanent: float, ends: list[int]
) -> np.ndarray:
    """G for the bands of age that end at `ends`. A change may straddle two bands."""
    change = income_changes(rows, gap).dropna()
    ages = rows.loc[change.index, "age"].to_numpy()
    bands = [np.searchsorted(ends[:-1], ages - lag) for lag in range(gap)]
    years_in_band = np.eye(len(ends))[bands].sum(axis=0)
    if np.linalg.matrix_rank(years_in_band) < len(ends):
        raise InputError(
            "Some age band has no income growth. Change structural.sample.growth_bands."
        )
    return np.exp(np.linalg.lstsq(years_in_band, change.to_numpy())[0] + var_permanent / 2)


def permanent_income(
    rows: pd.DataFrame, log_trend: np.ndarray, var_permanent: float, var_transitory: float
) -> np.ndarray:
    """exp E[log P | income so far]. `log_trend` is Σ log G up to each row's age.

    A household's first income is its first estimate, with the variance of a transitory shock.
    """
    signal = rows["log_income"].to_numpy() + var_transitory / 2
    mean, variance = signal.copy(), np.full(len(rows), var_transitory)
    year, wave = rows["year"].to_numpy(), rows.groupby("household").cumcount().to_numpy()
    for number in range(1, wave.max() + 1):
        now = np.flatnonzero(wave == number)
        shocks = (year[now] - year[now - 1]) * var_permanent
        predicted = mean[now - 1] + log_trend[now] - log_trend[now - 1] - shocks / 2
        spread = variance[now - 1] + shocks
        gain = spread / (spread + var_transitory)
        mean[now], variance[now] = predicted + gain * (signal[now] - predicted), (1 - gain) * spread
    return np.exp(mean)
