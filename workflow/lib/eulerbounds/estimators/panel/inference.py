"""The paper's bounds of each sample, with a confidence interval and the instrument's strength."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from eulerbounds.estimators.panel.clustered import cluster_starts
from eulerbounds.estimators.panel.intervals import anderson_rubin, identified_interval
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.regression import Regression, Spread
from eulerbounds.estimators.panel.samples import RegressionSample
from eulerbounds.notices import Notice, note

WEAK_F = 10
# The share of the first stage owed to a household's own Δk above which we warn.
LARGE_OWN_SHARE = 0.1
FEW_HOUSEHOLDS = 30


@dataclass(frozen=True)
class Interval:
    lower: float = np.nan
    upper: float = np.nan
    crossed: bool = False
    ci_low: float = np.nan
    ci_high: float = np.nan
    se_lower: float = np.nan
    se_upper: float = np.nan
    correlation: float = np.nan
    own_share: float = np.nan
    leave_out_upper: float = np.nan
    leave_out_f: float = np.nan
    weak: bool = False
    ar_low: float = np.nan
    ar_high: float = np.nan

    def theta(self, rho: float | None) -> dict[str, float]:
        scaled = ("lower", "upper", "ci_low", "ci_high")
        return {f"theta_{name}": getattr(self, name) * (rho or np.nan) for name in scaled}


class _Bound(NamedTuple):
    estimate: float
    scores: np.ndarray
    se: float


def infer(
    samples: Sequence[RegressionSample],
    options: BoundsOptions,
    report: Callable[[RegressionSample, Regression, Regression], None] | None = None,
) -> tuple[list[dict[str, Any]], list[Notice]]:
    """A row for each sample, and notes. A sample that lacks a bound has no interval.

    `report` gets each sample's two regressions, which are too large to keep.
    """
    rows = []
    notices: list[Notice] = []
    for sample in samples:
        lower, upper = sample.lower(options.split_age), sample.upper(options.split_age)
        if report:
            report(sample, lower, upper)
        if obstacles := list(_obstacles(lower, upper, sample.names)):
            interval = Interval(lower.slope().estimate, upper.slope().estimate)
        else:
            left_out = upper.with_instrument(sample.left_out)
            interval = _interval(lower, upper, left_out, options.level)
        notices += obstacles or _concerns(interval, lower, upper, sample.names)
        rows.append(sample.names | vars(interval) | interval.theta(options.rho))
    if (share := np.nanmax([0, *(row["own_share"] for row in rows)])) > LARGE_OWN_SHARE:
        notices.append(note("own_change_in_instrument", share=share))
    return rows, notices


def _obstacles(lower: Regression, upper: Regression, names: dict[str, str]) -> Iterator[Notice]:
    for bound, regression in (("lower", lower), ("upper", upper)):
        if regression.obstacle:
            yield note(regression.obstacle, bound=bound).on(**names, pairs=regression.n)


def _interval(lower: Regression, upper: Regression, left_out: Regression, level: float) -> Interval:
    lower_bound = _bound(lower, lower.moments(lower.residuals))
    joint = _joint_interval(lower_bound, _bound(upper, upper.moments(upper.residuals)), level)
    leave_out_f, ar_low, ar_high = 0.0, -np.inf, np.inf
    # Leaving one out makes the slope negative when cohorts are alike: Z then mirrors the
    # household's own Δk. That is not strength, and a test built on it is not valid either.
    if not left_out.obstacle and left_out.relevance > 0:
        spread = left_out.moments(left_out.y, left_out.x)
        leave_out_f, ar_low, ar_high = _weak_instrument_test(left_out, spread, level)
    if weak := leave_out_f < WEAK_F:
        # No standard error of the upper bound can be trusted, so neither end may lean on one.
        margin = ndtri((1 + level) / 2) * joint.se_lower
        low, high = lower.estimate - margin, max(lower.estimate + margin, ar_high)
    else:
        # A household's own Δk biases the cohort-mean estimate toward OLS, and the interval with it.
        of_residuals = spread.combined(np.array([[1, -left_out.estimate]]))
        unbiased = _joint_interval(lower_bound, _bound(left_out, of_residuals), level)
        low, high = unbiased.ci_low, unbiased.ci_high
    return replace(
        joint,
        ci_low=min(joint.ci_low, low),
        ci_high=max(joint.ci_high, high),
        own_share=_own_share(upper),
        leave_out_upper=np.nan if left_out.obstacle else left_out.estimate,
        leave_out_f=leave_out_f,
        weak=weak,
        ar_low=ar_low,
        ar_high=ar_high,
    )


def _bound(regression: Regression, of_residuals: Spread) -> _Bound:
    spread = of_residuals.combined(np.array([[1 / regression.relevance]]))
    return _Bound(regression.estimate, spread.scores[0], float(spread.covariance[0, 0] ** 0.5))


def _joint_interval(lower: _Bound, upper: _Bound, level: float) -> Interval:
    # Scores are summed by cluster, so this covers the pairs at the split age, which are in
    # both samples, as well as households that age from one sample into the other.
    covariance = lower.scores @ upper.scores
    correlation = float(np.clip(covariance / (lower.se * upper.se or 1), -1, 1))
    bounds, spread = (lower.estimate, upper.estimate), (lower.se, upper.se, correlation)
    crossed = lower.estimate > upper.estimate
    return Interval(*bounds, crossed, *identified_interval(*bounds, *spread, level), *spread)


def _weak_instrument_test(
    left_out: Regression, spread: Spread, level: float
) -> tuple[float, float, float]:
    """The first-stage F and the Anderson–Rubin limits, with the leave-one-out instrument.

    A mean that holds the household's own Δk predicts that Δk even if cohorts do not differ at
    all, so its F is large regardless and a test built on it is not valid.
    """
    moments, covariance = np.array([left_out.estimate, 1]) * left_out.relevance, spread.covariance
    strength = left_out.relevance**2 / covariance[1, 1]
    return float(strength), *anderson_rubin(moments, covariance, level)


def _own_share(upper: Regression) -> float:
    """How much of Σ Z·Δk comes from each pair's own part in its Z."""
    if upper.instrument is None or upper.instrument.leave_one_out:
        return 0.0
    part = upper.weight / upper.instrument.divisor(upper.sample)
    return float((upper.weight * part) @ upper.x**2 / upper.relevance)


def _concerns(
    found: Interval, lower: Regression, upper: Regression, names: dict[str, str]
) -> Iterator[Notice]:
    if found.crossed:
        bounds = {"lower": found.lower, "upper": found.upper}
        yield note("bounds_cross").on(**names, **bounds, p_value=_chance_of_crossing(found))
    if found.weak:
        test = {"f": found.leave_out_f, "ar_low": found.ar_low, "ar_high": found.ar_high}
        yield note("weak_instrument", least_f=WEAK_F).on(**names, **test)
    for bound, regression in (("lower", lower), ("upper", upper)):
        changed = regression.sample[regression.pairs.kid_change[regression.sample] != 0]
        households = regression.pairs.household[changed]
        if (count := len(cluster_starts(households))) < FEW_HOUSEHOLDS:
            yield note("few_changes", bound=bound).on(**names, households=count)


def _chance_of_crossing(interval: Interval) -> float:
    """The one-sided p-value of the hypothesis that the lower bound is at most the upper."""
    product = interval.correlation * interval.se_lower * interval.se_upper
    se_gap = np.sqrt(interval.se_lower**2 + interval.se_upper**2 - 2 * product)
    return ndtr((interval.upper - interval.lower) / se_gap) if se_gap > 0 else 0.0
