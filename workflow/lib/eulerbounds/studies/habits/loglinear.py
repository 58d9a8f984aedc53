"""The log-linear regression for habit, after Dynan (2000)."""

import numpy as np
import pandas as pd

from eulerbounds.studies.habits.designs import AGE_ZERO

TERMS = ("constant", "lagged_growth", "age", "age_squared_over_1000", "log_rate")


def regression_data(rows: pd.DataFrame, places: np.ndarray) -> tuple[np.ndarray, ...]:
    """g_t, the regressors and the instruments. Here a window is t−3 to t, and age is the period."""
    growth, income_growth = (
        np.diff(np.log(rows[name].to_numpy()[places]), axis=0) for name in ("consumption", "income")
    )
    rates = np.log(rows["gross_return"].to_numpy()[places])
    age = rows["age"].to_numpy()[places[3]] - AGE_ZERO
    one, square = np.ones(len(age)), age**2 / 1000
    x = np.column_stack([one, growth[1], age, square, rates[3]])
    return growth[2], x, np.column_stack([one, age, square, *income_growth[:2], rates[2]])


def two_stage(y: np.ndarray, x: np.ndarray, z: np.ndarray) -> dict[str, dict[str, float]]:
    """The coefficients without and with the log return, which is endogenous."""
    fitted = z @ np.linalg.lstsq(z, x)[0]
    return {
        name: dict(zip(TERMS, np.linalg.lstsq(fitted[:, :size], y)[0], strict=False))
        for name, size in (("without_rate", 4), ("with_rate", 5))
    }


def linearised_slope(rho: float, alpha: float, beta: float) -> float:
    """The smaller root of αβ·λ² − (1 + α²β + (1 − αβ)/(ρ − 1))·λ + α, which is below α."""
    middle = 1 + alpha**2 * beta + (1 - alpha * beta) / (rho - 1)
    return 2 * alpha / (middle + np.sqrt(middle**2 - 4 * alpha**2 * beta))
