import numpy as np
import pandas as pd
import pytest

import eulerbounds as eb
from eulerbounds.api.bounds import bounds
from eulerbounds.errors import InputError
from eulerbounds.estimators.panel.gmm import gmm_bounds
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.samples import form_samples
from eulerbounds.surveys.load import load_panel
from synthetic import euler_panel
from worded import assert_notice, codes, notice_of

THETA, RHO, BETA, INTEREST = 0.4, 1.5, 0.93, 1.02
GIVEN = {"rho": RHO, "beta": BETA, "interest": INTEREST}


@pytest.mark.parametrize("gap", [1, 2, 3])
def test_an_exact_euler_equation_gives_theta_at_any_wave_gap(gap):
    result = bounds(euler_panel(gap=gap), **GIVEN)
    assert list(result.gmm["theta"]) == pytest.approx([THETA, THETA], abs=1e-10)


def test_nominal_consumption_is_deflated_by_the_price():
    rows = euler_panel()
    price = 1.1 ** (rows["year"] - 2000)
    nominal = rows.assign(consumption=rows["consumption"] * price)
    deflated = bounds(nominal.assign(price=price), **GIVEN)
    assert list(deflated.gmm["theta"]) == pytest.approx([THETA] * 2)
    undeflated = bounds(nominal, **GIVEN)
    assert abs(undeflated.gmm["theta"][0] - THETA) > 0.05
    assert "gmm_without_price" in codes(undeflated) and "gmm_without_price" not in codes(deflated)


def gmm_alone(panel, **options):
    options = BoundsOptions(**options)
    return pd.DataFrame(gmm_bounds(panel, form_samples(panel, options)[0], options)[0])


@pytest.mark.slow
def test_standard_errors_match_the_spread_over_simulated_panels():
    panels = (load_panel(euler_panel(seed, shock=0.2, households=800)) for seed in range(150))
    for _, runs in pd.concat(gmm_alone(panel, **GIVEN) for panel in panels).groupby("bound"):
        assert runs["theta"].mean() == pytest.approx(THETA, abs=0.005)
        assert runs["se_cluster"].mean() == pytest.approx(runs["theta"].std(), rel=0.17)


@pytest.mark.parametrize("gap", [1, 2])
def test_a_given_noise_acts_as_a_lower_beta(gap):
    panel = load_panel(euler_panel(gap=gap, error=0.1))
    lower = GIVEN | {"beta": BETA * np.exp(-(RHO**2) * 0.01 / gap)}
    columns = ["theta", "se_cluster"]
    pd.testing.assert_frame_equal(
        gmm_alone(panel, noise=0.01, **GIVEN)[columns], gmm_alone(panel, **lower)[columns]
    )


@pytest.mark.slow
def test_estimated_noise_removes_the_bias_and_the_standard_errors_allow_for_it():
    # Few ages estimate the noise, and births dominate the young, so its error matters.
    options = GIVEN | {"split_age": 53, "min_age": 20}
    rows = (euler_panel(seed, households=1000, error=0.2) for seed in range(120))
    young_or_last = [load_panel(one[(one["age"] < 36) | (one["age"] > 50)]) for one in rows]
    estimated, given, ignored = (
        pd.concat(gmm_alone(panel, noise=noise, **options) for panel in panels).query(
            "bound == 'upper'"
        )
        for noise, panels in (
            ("estimate", young_or_last), (0.04, young_or_last[:20]), (None, young_or_last[:20]),
        )
    )  # fmt: skip
    assert estimated["noise"].mean() == pytest.approx(0.04, abs=0.001)
    assert estimated["noise_se"].mean() == pytest.approx(estimated["noise"].std(), rel=0.2)
    assert estimated["theta"].mean() == pytest.approx(THETA, abs=0.02)
    assert estimated["se_cluster"].mean() == pytest.approx(estimated["theta"].std(), rel=0.2)
    assert ignored["theta"].mean() < THETA - 0.1
    assert given["se_cluster"].mean() < 0.85 * estimated["se_cluster"].mean()


@pytest.mark.slow
def test_the_noisy_model_gives_the_bounds_of_a_separate_implementation():
    """Its values are for θ = 0.5 and an error of 0.2, over four runs of 50,000 households."""
    policy, found, demeaned = eb.solve(0.5), [], []
    for run in range(4):
        panel = load_panel(eb.simulate_panel(policy, run, measurement_error=0.2).iloc[:, :5])
        for bound, age in enumerate((41, 40)):
            options = {"rho": 2, "beta": 0.95, "interest": 1.03, "split_age": age}
            found.append(gmm_alone(panel, noise="estimate", **options).iloc[bound])
            demeaned.append(gmm_alone(panel, noise="unknown", **options)["theta"][bound])
    assert np.mean(demeaned[::2]) == pytest.approx(0.155, abs=0.01)
    assert np.mean(demeaned[1::2]) == pytest.approx(0.497, abs=0.025)
    means = pd.DataFrame(found).groupby("bound")[["theta", "noise"]].mean()
    assert means["theta"]["lower"] == pytest.approx(0.139, abs=0.01)
    assert means["theta"]["upper"] == pytest.approx(0.601, abs=0.025)
    assert means["noise"]["lower"] == pytest.approx(0.0407, abs=0.0005)


def skewed(rows, seed):
    """An error that is far from normal: one answer in ten is half of the truth."""
    halved = np.random.default_rng([seed, 1]).random(len(rows)) < 0.1
    return rows.assign(consumption=rows["consumption"] * np.where(halved, 0.5, 1))


@pytest.mark.slow
def test_noise_of_unknown_law_needs_no_beta_and_leaves_no_bias():
    panels = [load_panel(skewed(euler_panel(seed, households=800), seed)) for seed in range(100)]
    found = pd.concat(gmm_alone(panel, rho=RHO, noise="unknown") for panel in panels)
    for _, runs in found.groupby("bound"):
        assert abs(runs["theta"].mean() - THETA) < 3 * runs["theta"].sem()
        assert runs["se_cluster"].mean() == pytest.approx(runs["theta"].std(), rel=0.2)
    ignored = pd.concat(gmm_alone(panel, **GIVEN) for panel in panels[:20])
    assert abs(ignored.query("bound == 'upper'")["theta"].mean() - THETA) > 0.1


def test_noise_of_unknown_law_is_exact_over_mixed_wave_gaps():
    yearly, sparse = euler_panel(), euler_panel(1, gap=2)
    rows = pd.concat([yearly, sparse.assign(household=sparse["household"] + 10**6)])
    result = bounds(rows, wave_gap=[1, 2], rho=RHO, noise="unknown")
    assert list(result.gmm["theta"]) == pytest.approx([THETA, THETA], abs=1e-9)
    assert "GMM" in str(result)


def test_ignored_noise_is_warned_of():
    noisy, clean = euler_panel(error=0.2), euler_panel(shock=0.2)
    assert_notice(bounds(noisy, **GIVEN), "noise_ignored", variance=pytest.approx(0.04, abs=0.01))
    assert "noise_ignored" not in codes(bounds(noisy, **GIVEN, noise="0.04"))
    assert "noise_ignored" not in codes(bounds(clean, **GIVEN))


def test_two_waves_cannot_estimate_the_noise():
    result = bounds(euler_panel(households=2000).query("year < 2002"), noise="estimate", **GIVEN)
    assert result.gmm["theta"].isna().all()
    assert "noise_not_estimable" in codes(result)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"noise": 0.04}, "noise affects only the GMM bounds"),
        ({"noise": "unknown"}, "need rho"),
        ({"noise": "unknown", "drift": 0, **GIVEN}, "beta and interest have no effect"),
        *(({"noise": bad, **GIVEN}, "noise: ") for bad in (-0.1, "guess", True, np.nan, [1])),
    ],
)
def test_a_useless_noise_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        bounds(euler_panel(), **options)


@pytest.mark.parametrize("extra", [-0.1, 0.1])
def test_crossed_bounds_are_reported(extra):
    rows = euler_panel(households=2000)
    old_change = rows.groupby("household")["kids"].diff().fillna(0) * (rows["age"] > 45)
    rows["consumption"] *= np.exp(extra * old_change.groupby(rows["household"]).cumsum())
    result = bounds(rows, **GIVEN)
    lower, upper = result.gmm["theta"]
    assert ("gmm_bounds_cross" in codes(result)) == (lower > upper) == (extra > 0)


def test_a_dominant_pair_and_a_missing_root_are_reported():
    rows = euler_panel(shock=0.1)
    falls = rows.index[(rows["age"] > 46) & (rows.groupby("household")["kids"].diff() == -1)]
    rows.loc[falls[0], "consumption"] *= 1e-3
    assert notice_of(bounds(rows, **GIVEN), "one_pair_dominates").samples[0]["bound"] == "lower"
    rows.loc[falls[0], "consumption"] *= 1e-30
    result = bounds(rows, **GIVEN)
    assert np.isnan(result.gmm["theta"][0])
    assert_notice(result, "gmm_unsolved", bound="lower")
