"""The moments, and the corrections that they make to the source."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from linearmodels.iv import IV2SLS
from scipy.optimize import approx_fprime

from eulerbounds.model.calibrate import normal_nodes
from eulerbounds.simulation.design import SEED
from eulerbounds.studies.habits import loglinear
from eulerbounds.studies.habits.designs import with_noise
from eulerbounds.studies.habits.estimator import curvature
from eulerbounds.studies.habits.estimator.moments import Moments
from eulerbounds.studies.habits.estimator.terms import terms
from eulerbounds.studies.habits.estimator.windows import Windows, adjacent
from habit_panels import EASY, SOURCE, WITH_CHILDREN, panel_of, windows_of

CONSUMPTION = np.array([1, 1.02, 1.05, 1.06])


def one_window(consumption=CONSUMPTION):
    x = np.append(np.diff(np.log(consumption)), np.log(1.05))[:, None]
    return Windows(np.zeros(1), np.ones(1), x, np.ones((1, 1)))


def t_statistics(windows, parameters, balanced=True):
    sums = Moments(windows, balanced).by_household(np.array(parameters))
    return np.abs(sums.mean(axis=1) / sums.std(axis=1)) * np.sqrt(sums.shape[1])


@pytest.mark.parametrize(
    ("noise", "plain", "balanced"),
    [(0, -0.099740, (-0.093246, -0.001847)), (0.04, -0.990086, (-0.347347, -0.262047))],
)
def test_one_window_has_the_residuals_of_a_separate_implementation(noise, plain, balanced):
    at = np.array([5, 0.85, 0.95, noise])
    scale = (1 - 0.85 * 0.95) * 1.02 ** (-0.85 * 4) * np.exp(-noise * (0.85 * 4) ** 2)
    assert Moments(one_window(), False).mean(at) == pytest.approx([plain], abs=1e-6)
    assert Moments(one_window(), True).mean(at) * scale == pytest.approx(balanced, abs=1e-6)


def test_the_noise_factors_equal_their_closed_forms():
    rho, alpha, b, at = 5, 0.85, -4, np.array([5, 0.85, 0.95, 0.04])
    closed = [
        0,
        alpha**2 * b**2 + rho**2 - alpha * rho * b,  # the source's appendix adds the last term
        alpha**2 * b**2 + rho**2 + b * (1 + alpha),
        b**2 * (1 + alpha + alpha**2),
    ]
    assert terms(at, False).log_a == pytest.approx(0.04 * np.array(closed))
    assert terms(at, True).log_a == pytest.approx([0.4624, 1, 0.4864, 0.64])


@given(st.floats(1.1, 4), st.floats(0, 0.9), st.floats(0.001, 0.03), st.booleans())
def test_integrating_over_the_noise_gives_back_the_true_moments(rho, alpha, noise, balanced):
    nodes, weights = normal_nodes(9)
    errors = np.sqrt(noise) * np.array(list(product(nodes, repeat=4))).T
    chance = np.prod(list(product(weights, repeat=4)), axis=1)
    x = np.repeat(one_window().x, len(chance), axis=1)
    x[:3] += np.diff(errors, axis=0)
    noisy = Windows(np.zeros(len(chance)), chance * len(chance), x, np.ones((1, len(chance))))
    found = Moments(noisy, balanced).mean(np.array([rho, alpha, 0.95, noise])) / len(chance)
    true = Moments(one_window(), balanced).mean(np.array([rho, alpha, 0.95, 0]))
    assert found == pytest.approx(true, abs=1e-6)


@pytest.mark.slow
def test_a_large_sample_of_the_sources_design():
    """One test, as the sample takes seconds. The numbers are a separate implementation's."""
    truth = np.array([5, 0.85, 0.95, 0])
    rows = panel_of(SOURCE, households=200_000)
    logs = np.log(rows["consumption"].to_numpy()).reshape(-1, 13)
    growth = np.diff(logs)
    persistence = np.corrcoef(growth[:, 1:].ravel(), growth[:, :-1].ravel())[0, 1]
    assert (logs.var(), growth.std(), persistence) == pytest.approx(
        (0.0528, 0.022, 0.756), rel=0.02
    )
    assert loglinear.linearised_slope(*truth[:3]) == pytest.approx(persistence, abs=0.005)

    clean = windows_of(rows)
    assert t_statistics(clean, truth).max() < 4
    assert t_statistics(clean, [5, 0.85, 0.949, 0]).max() > 4
    actual = curvature.true_curvature(clean, truth)
    assert actual["mean_ies"] == pytest.approx(0.0268, abs=0.0005)
    assert actual["median_rra"] == pytest.approx(35.8, abs=0.3)
    assert curvature.curvature_bounds(clean, truth)["rra_lower"] == pytest.approx(36.1, abs=0.1)

    noisy, truth[3] = windows_of(with_noise(rows, 0.04, SEED, 0)), 0.04
    assert t_statistics(noisy, truth).max() < 4
    assert t_statistics(noisy, truth, balanced=False).max() < 4
    assert t_statistics(noisy, [5, 0.85, 0.95, 0]).max() > 4
    bounds = curvature.curvature_bounds(noisy, truth)
    # One draw of the noise leaves the mean of a with a standard error of 0.003.
    more = (windows_of(with_noise(rows, 0.04, SEED, run)) for run in (1, 2, 3))
    means = [bounds["mean_a"], *(curvature.habit_weights(one, truth)[0].mean() for one in more)]
    assert np.mean(means) == pytest.approx(0.808, abs=0.005)
    assert bounds["share_above_one"] == pytest.approx(0.15, abs=0.01)
    assert np.isnan([bounds["rra_upper"], bounds["inverse_ies_upper"]]).all()


@pytest.mark.parametrize("noise", [0, 0.04])
def test_the_moments_have_mean_zero_with_a_taste_shifter(noise):
    windows = windows_of(panel_of(WITH_CHILDREN, noise=noise, households=30_000), ["kids"])
    assert t_statistics(windows, [2, 0.5, 0.95, noise, 0.3]).max() < 4
    assert t_statistics(windows, [2, 0.5, 0.95, noise, 0.2]).max() > 4


@pytest.mark.parametrize("balanced", [False, True])
def test_the_jacobian_equals_finite_differences(balanced):
    windows = windows_of(panel_of(WITH_CHILDREN, noise=0.04, households=100), ["kids"])
    moments, at = Moments(windows, balanced), np.array([2.5, 0.4, 0.9, 0.03, 0.2])
    np.testing.assert_allclose(moments.by_household(at).mean(axis=1), moments.mean(at))
    np.testing.assert_allclose(
        moments.slopes(at), approx_fprime(at, moments.mean), rtol=1e-4, atol=1e-5
    )


def test_beta_is_not_identified_when_the_noise_has_no_known_distribution():
    """The source's residual with free κ: another β fits every window just as well."""
    rows = panel_of(EASY, noise=0.04, households=5000)
    windows, rho, alpha = windows_of(rows), 2, 0.5
    g0, g1, g2, log_return = windows.x
    q1, q2 = np.exp((1 - rho) * (g1 - alpha * g0)), np.exp((1 - rho) * (g2 - alpha * g1))

    def residual(beta, k1, k2, k3):
        gain = beta * np.exp(log_return - g1) * q1 * (k1 - alpha * beta * q2)
        return gain - (k2 - alpha * beta * k3 * q1)

    def j_statistic(values):
        sums = np.add.reduceat(windows.z * values, windows.starts, axis=1)
        return sums.sum(axis=1) @ np.linalg.solve(np.cov(sums), sums.mean(axis=1))

    _, a1, a2, a3 = np.exp(terms(np.array([rho, alpha, 0.95, 0.04]), False).log_a)
    at_truth = residual(0.95, a2 / a1, a2, a2 / a3)
    assert j_statistic(at_truth) < 13.3  # χ² with four degrees of freedom, at 1%
    for s in (0.5, 0.9, 1.05):
        assert j_statistic(residual(s * 0.95, a2 / a1, a2, a2 / a3)) > 13.3
        rescaled = residual(s * 0.95, s * a2 / a1, s**2 * a2, s * a2 / a3)
        np.testing.assert_allclose(rescaled, s**2 * at_truth, atol=1e-12)
        assert j_statistic(rescaled) == pytest.approx(j_statistic(at_truth))


def test_the_scale_keeps_the_default_moments_from_vanishing_for_any_data():
    windows, trap = windows_of(panel_of(EASY, households=300)), np.array([1 + 1e-5, 1 - 1e-5, 1, 0])
    assert np.abs(Moments(windows, False).mean(trap)).max() < 1e-4
    assert np.abs(Moments(windows, True).mean(trap)).max() > 0.1


def test_substitution_and_risk_aversion_equal_numerical_derivatives():
    rho, alpha, beta = at = np.array([5, 0.85, 0.95])

    def marginal(before, now, after):
        felicity = (np.array([now, after]) / np.array([before, now]) ** alpha) ** (1 - rho)
        return np.log((felicity[0] - alpha * beta * felicity[1]) / now)

    def ratio(shift):
        later = CONSUMPTION * np.exp([0, 0, shift[0], shift[0]])
        return marginal(*later[:3]) - marginal(*later[1:])

    def own(shift):
        return -marginal(*CONSUMPTION[:3] * np.exp([0, shift[0], 0]))

    a = curvature.habit_weights(one_window(), np.append(at, 0))
    found = np.ravel(curvature.curvature(a, at))
    assert found == pytest.approx([38.870, 29.659], abs=0.001)
    assert found == pytest.approx([approx_fprime([0], f)[0] for f in (ratio, own)], rel=1e-5)


@pytest.mark.parametrize(("rho", "alpha"), [(5, 0.85), (2, 0.85), (3, 0.5), (3.5, 0.5)])
def test_the_reciprocal_bounds_mean_ies_only_where_we_say_so(rho, alpha):
    """Both a are 0.7, or both are 0.9, at even odds."""
    at = np.array([rho, alpha, 0.95, 0])
    g1 = np.log(np.array([0.7, 0.9]) / (alpha * 0.95)) / (1 - rho)
    x = np.array([[0, 0], g1, (1 + alpha) * g1, [0, 0]])
    windows = Windows(np.arange(2), np.ones(2), x, np.ones((1, 2)))
    bounds, actual = curvature.curvature_bounds(windows, at), curvature.true_curvature(windows, at)
    assert bounds["rra_lower"] < actual["mean_rra"] == pytest.approx(bounds["rra_upper"])
    assert (actual["mean_ies"] <= bounds["ies_upper"] + 1e-12) == bounds["ies_is_concave"]


def test_the_log_linear_regression_equals_linearmodels():
    rows = panel_of(SOURCE, noise=0.01, households=300)
    by = np.log(rows[["consumption", "income", "gross_return"]]).groupby(rows["household"])
    change, age = by.diff().groupby(rows["household"]), rows["year"] - 2000
    data = pd.DataFrame(
        {
            "g": change.shift(0)["consumption"], "constant": 1, "age": age,
            "age_squared_over_1000": age**2 / 1000, "lagged_growth": change.shift()["consumption"],
            "log_rate": by.shift(0)["gross_return"], "r": by.shift()["gross_return"],
            "y1": change.shift()["income"], "y2": change.shift(2)["income"],
        }
    ).dropna()  # fmt: skip
    ours = loglinear.two_stage(*loglinear.regression_data(rows, adjacent(rows, 1)))
    exogenous = data[["constant", "age", "age_squared_over_1000"]]
    for name, more in (("without_rate", []), ("with_rate", ["log_rate"])):
        theirs = IV2SLS(
            data["g"], exogenous, data[["lagged_growth", *more]], data[["y1", "y2", "r"]]
        )
        assert ours[name] == pytest.approx(theirs.fit().params.to_dict(), rel=1e-6)
