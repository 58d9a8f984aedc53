"""Bounds on θ from the Euler equation itself, for given ρ, β and R."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from eulerbounds.estimators.panel.regression import Regression, moment_spread

_THETAS = np.linspace(-10, 10, 2001)


@dataclass(frozen=True)
class GmmBound:
    theta: float = np.nan
    se_cluster: float = np.nan
    n: int = 0
    largest_share: float = np.nan  # Of one pair in Σ g^−ρ.


def gmm_bound(
    regression: Regression, inflation: np.ndarray, rho: float, discount: float
) -> GmmBound:
    """Solve Σ w·(discount·g^−ρ·exp(θ·Δk) − 1)·Z = 0 on the sample of `regression`.

    `discount` is Rβ to the power of the wave gap, and g is consumption growth net of `inflation`.
    """
    pairs, instrument = regression.pairs, regression.instrument
    sample = regression.sample[~np.isnan(inflation[regression.sample])]
    if regression.obstacle or not len(sample):
        return GmmBound(n=len(sample))
    weight, change = pairs.weight[sample], pairs.kid_change[sample]
    z = instrument.values[sample] if instrument else change
    with np.errstate(over="ignore", invalid="ignore"):
        ratio = weight * discount * np.exp(-rho * (regression.growth[sample] - inflation[sample]))
        share = float(ratio.max() / ratio.sum())
        theta = _rising_root(change, ratio * z, weight @ z, near=rho * regression.estimate)
    if np.isnan(theta):
        return GmmBound(n=len(sample), largest_share=share)
    ratio *= np.exp(theta * change)
    _, variance = moment_spread(pairs, sample, z, (ratio - weight)[None], instrument)
    variance *= regression.clusters / (regression.clusters - 1)
    se = float(np.sqrt(variance[0, 0]) / abs((ratio * z) @ change))
    return GmmBound(theta, se, len(sample), share)


def _rising_root(change: np.ndarray, loading: np.ndarray, target: float, near: float) -> float:
    """Where Σ loading·exp(θ·change) rises through `target`, as it does at the true θ."""
    steps, step_of = np.unique(change, return_inverse=True)
    totals = np.bincount(step_of, loading)

    def moment(theta: np.ndarray | float) -> np.ndarray:
        return np.exp(np.multiply.outer(theta, steps)) @ totals - target

    values = moment(_THETAS)
    rises = np.flatnonzero((values[:-1] < 0) & (values[1:] >= 0))
    if not len(rises):
        return np.nan
    start = rises[np.abs(_THETAS[rises] - near).argmin()]
    return brentq(moment, _THETAS[start] - 1e-9, _THETAS[start + 1] + 1e-9, xtol=1e-14)
