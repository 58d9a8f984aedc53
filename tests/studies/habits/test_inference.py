"""The intervals and the J test, where ρ and α are weakly identified and where they are not."""

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.stats import chi2

import eulerbounds as eb
from eulerbounds.estimators.fitting.hypotheses import hansen
from eulerbounds.studies.habits.estimator.gmm import fit
from eulerbounds.studies.habits.estimator.inference import infer
from eulerbounds.studies.habits.estimator.moments import Moments
from habit_panels import EASY, WEAK, WITH_CHILDREN, panel_of, windows_of


@pytest.mark.slow
def test_in_the_weak_design_they_hold_where_the_usual_ones_do_not():
    truth, robust, usual, rejected, rejected_before = np.array([3, 0.5, 0.95, 0.04]), [], [], 0, 0
    for run in range(50):
        windows = windows_of(panel_of(WEAK, run, 0.04))
        found = fit(windows, "default")
        inferred = infer(windows, "default", found)
        low, high = np.transpose(list(inferred.intervals.values()))
        robust.append((low <= truth) & (truth <= high))
        usual.append(np.abs(found.estimate - truth) <= 1.96 * found.se)
        rejected += inferred.test.p < 0.01
        rejected_before += hansen(found).p < 0.01
    assert np.mean(robust, axis=0).min() >= 0.92 > 0.85 > np.mean(usual, axis=0).min()
    assert rejected <= 2 < 8 <= rejected_before


@pytest.mark.slow
def test_without_noise_the_interval_is_the_extent_of_the_accepted_points():
    windows = windows_of(panel_of(EASY, households=300))
    found, moments = fit(windows, "default", 0.0), Moments(windows, True)
    low, high = infer(windows, "default", found).intervals["rho"]
    spread = 3 * np.nan_to_num(found.covariance)
    points = np.random.default_rng(0).multivariate_normal(found.estimate, spread, 8000)

    def s(at):
        sums = moments.by_household(at)
        return 300 * sums.mean(axis=1) @ np.linalg.solve(np.cov(sums, bias=True), sums.mean(axis=1))

    accepted = points[[s(at) <= chi2.ppf(0.95, 4) for at in points], 0]
    assert low <= accepted.min() < accepted.max() <= high
    assert np.ptp(accepted) > 0.85 * (high - low)


@pytest.mark.slow
@pytest.mark.parametrize("run", [35, 102, 126, 158, 179])
def test_the_interval_reaches_an_accepted_point_where_a_constrained_search_stops_short(run):
    windows = windows_of(panel_of(WITH_CHILDREN, run, 0.04), ["kids"])
    moments = Moments(windows, True)

    def s(rest):
        sums = moments.by_household(np.array([2, *rest]))
        return 1700 * sums.mean(axis=1) @ np.linalg.solve(np.cov(sums), sums.mean(axis=1))

    assert minimize(s, [0.5, 0.95, 0.04, 0.3], method="Nelder-Mead").fun < chi2.ppf(0.95, 3)
    low, high = infer(windows, "default", fit(windows, "default")).intervals["rho"]
    assert low < 2 < high


def test_a_user_is_told_when_the_data_cannot_bound_rho():
    weak, strong = eb.habits(panel_of(WEAK, noise=0.04)), eb.habits(panel_of(EASY), noise=0)
    assert weak.estimates["ci_high"][0] == 20
    assert "rho is weakly identified" in str(weak.warnings)
    assert "to test a rho above 7." in str(weak.warnings)
    assert strong.estimates["ci_high"][0] == pytest.approx(2.3, abs=0.3)
    assert "rho" not in str(strong.warnings)


def test_a_model_that_the_data_reject_has_no_interval():
    result = eb.habits(panel_of(EASY, noise=0.04), noise=0)
    assert result.estimates["ci_low"].isna().all()
    assert "every value is rejected" in str(result.warnings)
