"""Permanent income, by Kalman filter."""

import numpy as np
import pandas as pd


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
