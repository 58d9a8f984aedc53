import numpy as np
import pandas as pd
import pytest

from eulerbounds.api.bounds import bounds
from eulerbounds.estimators.panel.gmm import gmm_bound
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.samples import form_samples
from eulerbounds.surveys.clean import load_panel
from synthetic import synthetic_panel

THETA, RHO, BETA, INTEREST = 0.4, 1.5, 0.93, 1.02
GIVEN = {"rho": RHO, "beta": BETA, "interest": INTEREST}


def euler_panel(seed=0, gap=1, noise=0.0, households=400):
    """The Euler equation holds in expectation, and exactly if there is no noise."""
    rows = synthetic_panel(seed, households, gap=gap)
    shock = np.random.default_rng(seed + 10**6).normal(-(noise**2) / 2, noise, len(rows))
    drift = (rows["year"] - 2000) * np.log(BETA * INTEREST)
    walk = pd.Series(shock).groupby(rows["household"]).cumsum()
    return rows.assign(consumption=np.exp((THETA * rows["kids"] + drift - walk) / RHO))


@pytest.mark.parametrize("gap", [1, 2, 3])
def test_an_exact_euler_equation_gives_theta_at_any_wave_gap(gap):
    result = bounds(euler_panel(gap=gap), **GIVEN)
    assert list(result.gmm["theta"]) == pytest.approx([THETA, THETA], abs=1e-10)


def test_nominal_consumption_is_deflated_by_the_price():
    rows = euler_panel()
    price = 1.1 ** (rows["year"] - 2000)
    nominal = rows.assign(consumption=rows["consumption"] * price)
    assert list(bounds(nominal.assign(price=price), **GIVEN).gmm["theta"]) == pytest.approx(
        [THETA] * 2
    )
    undeflated = bounds(nominal, **GIVEN)
    assert abs(undeflated.gmm["theta"][0] - THETA) > 0.05
    assert any("nominal" in warning for warning in undeflated.warnings)


def test_standard_errors_match_the_spread_over_simulated_panels():
    found = []
    for seed in range(150):
        panel = load_panel(euler_panel(seed, noise=0.2, households=800))
        sample = form_samples(panel, BoundsOptions())[0][0]
        for name, regression in (("lower", sample.lower(45)), ("upper", sample.upper(45))):
            bound = gmm_bound(regression, np.zeros(len(sample.growth)), RHO, BETA * INTEREST)
            found.append({"bound": name} | vars(bound))
    for _, runs in pd.DataFrame(found).groupby("bound"):
        assert runs["theta"].mean() == pytest.approx(THETA, abs=0.005)
        assert runs["se_cluster"].mean() == pytest.approx(runs["theta"].std(), rel=0.17)


@pytest.mark.parametrize("extra", [-0.1, 0.1])
def test_crossed_bounds_are_reported(extra):
    rows = euler_panel(households=2000)
    old_change = rows.groupby("household")["kids"].diff().fillna(0) * (rows["age"] > 45)
    rows["consumption"] *= np.exp(extra * old_change.groupby(rows["household"]).cumsum())
    crossed = any("GMM bounds cross" in text for text in bounds(rows, **GIVEN).warnings)
    assert crossed == (extra > 0)


def test_a_dominant_pair_and_a_missing_root_are_reported():
    rows = euler_panel(noise=0.1)
    falls = rows.index[(rows["age"] > 46) & (rows.groupby("household")["kids"].diff() == -1)]
    rows.loc[falls[0], "consumption"] *= 1e-3
    assert any("lower bound is unreliable" in text for text in bounds(rows, **GIVEN).warnings)
    rows.loc[falls[0], "consumption"] *= 1e-30
    result = bounds(rows, **GIVEN)
    assert np.isnan(result.gmm["theta"][0])
    assert any("lower bound has no solution" in text for text in result.warnings)
