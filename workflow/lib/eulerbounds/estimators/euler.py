"""The log-linear and GMM estimators of θ, for every run at once."""

from itertools import product

import numpy as np

from eulerbounds.estimators.estimates import ESTIMATORS, INSTRUMENTS, SAMPLES, Estimates
from eulerbounds.simulation.sums import KID_CHANGES, Sums


def estimate(sums: Sums, split_age: int) -> Estimates:
    """`young` is up to and including `split_age`. A run with no solution gives NaN."""
    young = sums.ages <= split_age
    chosen = {"all": np.ones_like(young), "young": young, "old": ~young}
    methods = {"loglinear": loglinear, "gmm": gmm}
    values = []
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        for sample, estimator, instrument in product(SAMPLES, ESTIMATORS, INSTRUMENTS):
            ages = chosen[sample]
            z = instrument_values(sums.count[:, ages], instrument)
            values.append(methods[estimator](sums, ages, z))
    table = np.column_stack(values)
    return Estimates(sums.runs, np.where(np.isfinite(table), table, np.nan))


def instrument_values(count: np.ndarray, instrument: str) -> np.ndarray:
    """Z by run, age and Δk."""
    if instrument == "own":
        return np.broadcast_to(KID_CHANGES, count.shape)
    mean_change = (count @ KID_CHANGES) / np.maximum(count.sum(axis=2), 1)
    return np.broadcast_to(mean_change[..., None], count.shape)


def loglinear(sums: Sums, ages: np.ndarray, z: np.ndarray) -> np.ndarray:
    """ρ·cov(Z, log g)/cov(Z, Δk)."""
    count = sums.count[:, ages]
    centred = z - (_total(count * z) / _total(count))[:, None, None]
    first_stage = _total(centred * count * KID_CHANGES)
    # An instrument that does not vary leaves only rounding error here.
    varies = np.abs(first_stage) > 1e-10 * _total(count * z**2)
    slope = _total(centred * sums.log_growth[:, ages]) / first_stage
    return np.where(varies, sums.rho * slope, np.nan)


def gmm(sums: Sums, ages: np.ndarray, z: np.ndarray) -> np.ndarray:
    """The root of Σ (Rβ·g^−ρ·exp(θ·Δk) − 1)·Z.

    As Δk is −1, 0 or 1, the moment is a·x + b + c/x in x = exp(θ). Of two roots we take the
    one where it rises in θ, as it does at the true value.
    """
    c, b, a = (sums.discount * z * sums.power[:, ages]).sum(axis=1).T
    b = b - _total(z * sums.count[:, ages])
    root = np.sqrt(b * b - 4 * a * c)
    return np.log(np.where(b > 0, -2 * c / (b + root), (root - b) / (2 * a)))


def _total(values: np.ndarray) -> np.ndarray:
    return values.sum(axis=(1, 2))
