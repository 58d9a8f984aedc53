"""Coverage, in cases where it is known."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import binom, chi2, norm

from eulerbounds.api.bounds import bounds
from eulerbounds.estimators.panel import intervals
from eulerbounds.estimators.panel.intervals import (
    anderson_rubin,
    critical_value,
    identified_interval,
)
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.surveys.load import load_panel
from quick import bound_intervals
from synthetic import synthetic_panel
from worded import assert_notice

SLOPE = 0.1


def plausible(runs, chance=0.95):
    """The range of hit rates that a true `chance` gives 999 times in 1,000."""
    return np.array(binom.interval(0.999, runs, chance)) / runs


def covers(low, high, value):
    return np.mean((low <= value) & (value <= high))


def simulated(runs, options=None, **design):
    panels = (load_panel(synthetic_panel(seed, **design)) for seed in range(runs))
    return pd.concat(bound_intervals(panel, options) for panel in panels)


def test_far_apart_bounds_get_one_sided_margins():
    margin = norm.ppf(0.9)
    assert identified_interval(0, 9, 0.1, 0.2, 0.3, 0.9) == pytest.approx(
        (-0.1 * margin, 9 + 0.2 * margin)
    )


def test_one_estimate_as_both_bounds_gets_the_usual_interval():
    assert identified_interval(1, 1, 0.5, 0.5, 1, 0.95) == pytest.approx(
        norm.interval(0.95, 1, 0.5)
    )


def test_far_crossed_bounds_get_an_interval_around_where_they_meet():
    expected = norm.interval(0.95, 0.5, 0.1 / np.sqrt(2))
    assert identified_interval(1, 0, 0.1, 0.1, 0, 0.95) == pytest.approx(expected)


@pytest.mark.slow
@pytest.mark.parametrize("correlation", [-0.5, 0.0, 0.9, 0.98])
def test_coverage_of_normal_bounds_is_never_below_the_level_and_reaches_it(
    correlation, monkeypatch
):
    critical = critical_value(correlation, 0.95)
    monkeypatch.setattr(intervals, "critical_value", lambda *_: critical)
    runs, spread = 12_000, [[1, correlation], [correlation, 1]]
    errors = np.random.default_rng(1).multivariate_normal([0, 0], spread, runs) * [1, 2]
    coverage = []
    for width in (0, 1, 2.5, 20):
        limits = [identified_interval(a, width + b, 1, 2, correlation, 0.95) for a, b in errors]
        coverage += [covers(*np.transpose(limits), truth) for truth in (0, width)]
    least, most = plausible(runs)
    assert least <= min(coverage) <= most


def test_anderson_rubin_limits_are_where_the_test_begins_to_reject():
    moments, covariance = np.array([2.0, 5.0]), np.array([[1.0, 0.4], [0.4, 2.0]])
    for limit in anderson_rubin(moments, covariance, 0.9):
        contrast = np.array([1, -limit])
        statistic = (contrast @ moments) ** 2 / (contrast @ covariance @ contrast)
        assert statistic == pytest.approx(chi2.ppf(0.9, 1))
    assert anderson_rubin(moments / 4, covariance, 0.9) == (-np.inf, np.inf)


@pytest.mark.slow
def test_coverage_is_the_level_when_the_truth_is_at_the_lower_bound():
    runs = simulated(200, BoundsOptions(cohort_width=3), households=700, tilt=0.5)
    least, most = plausible(200)
    assert least <= covers(runs["ci_low"], runs["ci_high"], SLOPE) <= most
    for bound in ("lower", "upper"):
        assert runs[f"se_{bound}"].mean() == pytest.approx(runs[bound].std(), rel=0.15)


@pytest.mark.slow
def test_coverage_survives_the_pull_of_a_households_own_children():
    runs = simulated(150, households=1500, confounding=-0.2)
    least, most = plausible(150)
    assert not runs["weak"].any()
    assert covers(-np.inf, runs["upper"] + 2 * runs["se_upper"], SLOPE) < 0.5
    assert runs["leave_out_upper"].mean() == pytest.approx(SLOPE, abs=0.01)
    assert covers(runs["ci_low"], runs["ci_high"], SLOPE) >= least
    assert least <= covers(runs["ar_low"], runs["ar_high"], SLOPE) <= most


@pytest.mark.slow
def test_coverage_survives_a_weak_instrument():
    runs = simulated(100, households=800, confounding=-0.2, strength=0.4)
    assert runs["weak"].mean() > 0.9
    for limits in ("ci", "ar"):
        assert covers(runs[f"{limits}_low"], runs[f"{limits}_high"], SLOPE) >= plausible(100)[0]


@pytest.fixture(scope="module")
def weak_panels():
    design = {"households": 800, "waves": 15, "confounding": -0.2, "strength": 0.1}
    return [load_panel(synthetic_panel(seed, **design)) for seed in range(40)]


@pytest.mark.slow
@pytest.mark.parametrize("width", [1, 5, 10, 20])
def test_anderson_rubin_covers_at_any_cohort_width(weak_panels, width):
    options = BoundsOptions(cohort_width=width)
    runs = pd.concat(bound_intervals(panel, options) for panel in weak_panels)
    negative = runs[runs["leave_out_f"] == 0]
    assert len(negative) > 10
    assert np.isinf(negative[["ar_low", "ar_high", "ci_high"]]).all(axis=None)
    assert covers(runs["ar_low"], runs["ar_high"], SLOPE) >= plausible(40)[0]


def test_an_instrument_of_pure_noise_is_called_weak_although_its_usual_f_is_large():
    result = bounds(synthetic_panel(households=1000, strength=0))
    interval = result.intervals.iloc[0]
    assert result.estimates["first_stage_f"].max() > 50
    assert interval["weak"]
    assert interval["ci_high"] == np.inf
    assert interval["own_share"] == pytest.approx(1, abs=0.3)
    assert_notice(result, "weak_instrument", ar_high="inf")


def test_crossed_bounds_are_reported_as_they_are():
    result = bounds(synthetic_panel(households=3000, tilt=-0.3))
    interval = result.intervals.iloc[0]
    assert interval["crossed"]
    assert interval["upper"] < interval["lower"]
    assert interval["ci_low"] < interval["ci_high"]
    ends = interval[["lower", "upper"]].to_dict()
    assert_notice(result, "bounds_cross", p_value=pytest.approx(0, abs=5e-4), **ends)
