"""Bounds on θ from the Euler equation itself, for given ρ, β and R."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from eulerbounds.estimators.panel.interest import beyond_the_drift
from eulerbounds.estimators.panel.noise import Noise, estimate_noise
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.regression import Regression, moment_spread
from eulerbounds.estimators.panel.samples import RegressionSample
from eulerbounds.notices import Notice, warning
from eulerbounds.numerics.brent import root
from eulerbounds.surveys.panel import Panel

# A bound is suspect if one pair has this share of Σ g^−ρ.
DOMINANT_SHARE = 0.05
# True consumption alone gives an estimated σ² of about half this.
NOTABLE_NOISE = 0.002
_THETAS = np.linspace(-10, 10, 2001)


@dataclass(frozen=True)
class GmmBound:
    theta: float = np.nan
    se_cluster: float = np.nan
    n: int = 0
    largest_share: float = np.nan  # Of one pair in Σ g^−ρ.


def gmm_bounds(
    panel: Panel, samples: Sequence[RegressionSample], options: BoundsOptions
) -> tuple[list[dict[str, Any]], list[Notice]]:
    """The rows of the table `gmm`, and warnings."""
    unknown = options.noise == "unknown"
    interest = options.mean_interest
    discount = interest * options.beta if interest and options.beta else None
    if options.rho is None or not (discount or unknown):
        return [], []
    pairs, rows, notices = samples[0].pairs, [], []
    # A high rate raises planned growth just as inflation raises nominal growth.
    by_interest = pairs.change(beyond_the_drift(options, panel.rows["year"].to_numpy()))
    inflation = pairs.inflation(panel) + by_interest
    if "price" not in panel.rows:
        notices.append(warning("gmm_without_price"))
    for sample in samples:
        regressions = sample.regressions(options.split_age)
        estimated = estimate_noise(
            sample.pairs, regressions["lower"].sample, sample.growth - inflation
        )
        given = Noise(options.noise if isinstance(options.noise, float) else 0.0)
        noise = estimated if options.noise == "estimate" else given
        bounds = {
            name: gmm_bound(one, inflation, options.rho, None if unknown else discount, noise)
            if noise
            else GmmBound()
            for name, one in regressions.items()
        }
        used = {"noise": noise.variance, "noise_se": noise.se} if noise and not unknown else {}
        rows += [sample.names | {"bound": name} | vars(one) | used for name, one in bounds.items()]
        notices += _concerns(bounds, estimated, options, sample.names)
    return rows, notices


def _concerns(
    bounds: dict[str, GmmBound],
    estimated: Noise | None,
    options: BoundsOptions,
    names: dict[str, str],
) -> Iterator[Notice]:
    if options.noise == "estimate" and not estimated:
        yield warning("noise_not_estimable", split_age=options.split_age).on(**names)
        return
    if (
        options.noise is None
        and estimated
        and estimated.variance > NOTABLE_NOISE + 2 * estimated.se
    ):
        yield warning("noise_ignored").on(**names, variance=estimated.variance)
    for bound, found in bounds.items():
        if np.isnan(found.theta):
            yield warning("gmm_unsolved", bound=bound).on(**names)
        elif found.largest_share > DOMINANT_SHARE:
            yield warning("one_pair_dominates").on(**names, bound=bound, share=found.largest_share)
    if bounds["lower"].theta > bounds["upper"].theta:
        yield warning("gmm_bounds_cross").on(**names)


def gmm_bound(
    regression: Regression, inflation: np.ndarray, rho: float, discount: float | None, noise: Noise
) -> GmmBound:
    """Solve Σ w·(discount^h·exp(−ρ²σ²)·g^−ρ·exp(θ·Δk) − 1)·Z = 0 on the sample of `regression`.

    `discount` is Rβ, h is the pair's wave gap, and g is consumption growth net of `inflation`.
    A normal error of variance σ² in both logs raises the mean of g^−ρ by exp(ρ²σ²), at any gap.
    An error of unknown law raises it by an unknown factor. Without a `discount`, Z is demeaned
    within each gap, so that every such factor drops out.
    """
    pairs, instrument = regression.pairs, regression.instrument
    sample = regression.sample[~np.isnan(inflation[regression.sample])]
    if regression.obstacle or not len(sample):
        return GmmBound(n=len(sample))
    weight, change = pairs.weight[sample], pairs.kid_change[sample]
    z = instrument.values[sample] if instrument else change
    gaps = pairs.gap[sample]
    if discount is None:
        z = z - _mean_by_gap(weight * z, weight, gaps)
    by_gap = np.array([(discount or 1.0) ** gap for gap in range(pairs.gap.max() + 1)])
    factor = by_gap[gaps] * np.exp(-(rho**2) * noise.variance)
    with np.errstate(over="ignore", invalid="ignore"):
        ratio = weight * factor * np.exp(-rho * (regression.growth[sample] - inflation[sample]))
        share = float(ratio.max() / ratio.sum())
        target = weight @ z if discount else 0.0
        theta = _rising_root(change, ratio * z, target, near=rho * regression.estimate)
    if np.isnan(theta):
        return GmmBound(n=len(sample), largest_share=share)
    ratio *= np.exp(theta * change)
    by_noise = -(rho**2) * (ratio @ z) * noise.scores
    residual = ratio - weight * (1 if discount else _mean_by_gap(ratio, weight, gaps))
    variance = moment_spread(pairs, sample, z, residual[None], instrument, by_noise).covariance
    variance *= regression.clusters / (regression.clusters - 1)
    se = float(np.sqrt(variance[0, 0]) / abs((ratio * z) @ change))
    return GmmBound(theta, se, len(sample), share)


def _mean_by_gap(weighted: np.ndarray, weight: np.ndarray, gaps: np.ndarray) -> np.ndarray:
    return np.bincount(gaps, weighted)[gaps] / np.bincount(gaps, weight)[gaps]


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
    return root(
        lambda theta: float(moment(theta)), _THETAS[start] - 1e-9, _THETAS[start + 1] + 1e-9, 1e-14
    )
