"""A panel that is yearly and then biennial uses both gaps, each with its own arithmetic."""

import numpy as np
import pytest
import statsmodels.formula.api as smf
from linearmodels.iv import IV2SLS

from eulerbounds.api.bounds import bounds
from eulerbounds.api.results.bounds import BoundsResult
from synthetic import euler_panel, synthetic_panel
from worded import assert_notice, codes, notice_of

TRUTH = {"rho": 1.5, "beta": 0.93, "interest": 1.02}


def thinned(rows):
    """Half of the households skip 2002, so that 2003 has pairs of both gaps. All skip 2004."""
    return rows.query("year != 2004 and not (year == 2002 and household % 2 == 0)")


def test_an_exact_euler_equation_gives_theta_by_every_method():
    rows = thinned(euler_panel(households=1500))
    result = bounds(rows, wave_gap=[1, 2], **TRUTH)
    np.testing.assert_allclose(result.gmm["theta"], 0.4, atol=1e-9)
    np.testing.assert_allclose(result.estimates["estimate"], 0.4 / 1.5, atol=1e-9)
    np.testing.assert_allclose(result.inequality[["ci_low", "ci_high"]], 0.4 / 1.5, atol=1e-4)
    pairs = rows.assign(gap=rows.groupby("household")["year"].diff()).query("age <= 59")
    bands = result.cells.query("not leaving and to_age - from_age == 4")
    mean_gap = np.average(bands["wave_gap"], weights=bands["pairs"])
    assert mean_gap == pytest.approx(pairs["gap"].mean())
    assert "1- and 2-year differences" in " ".join(result.details().split())
    assert "1 or 2 years apart" in " ".join(str(result).split())


@pytest.mark.usefixtures("many_draws")
def test_the_inequalities_are_those_of_growth_net_of_each_pair_s_drift():
    """Taking the drift out of consumption beforehand must be the same as assuming it."""
    rows, drift = thinned(synthetic_panel(households=1500)), -0.3
    steep = rows.assign(
        consumption=rows["consumption"] * np.exp((drift + 0.05) * (rows["year"] - 2000))
    )
    flat = rows.assign(consumption=rows["consumption"] * np.exp(0.05 * (rows["year"] - 2000)))
    found, expected = (
        bounds(one, wave_gap=[1, 2], drift=assumed).inequality[["ci_low", "ci_high"]]
        for one, assumed in ((steep, drift), (flat, 0))
    )
    assert np.isfinite(expected).all(axis=None)
    np.testing.assert_allclose(found, expected, atol=0.002)


def test_the_regressions_have_a_dummy_and_a_cohort_mean_for_each_year_and_gap():
    rows = thinned(synthetic_panel())
    change = rows.assign(logs=np.log(rows["consumption"])).groupby("household").diff()
    pairs = rows.assign(gap=change["year"], dk=change["kids"], growth=change["logs"]).dropna()
    pairs = pairs.assign(span=pairs["year"].astype(str) + pairs["gap"].astype(str)).query(
        "age <= 59"
    )
    pairs["z"] = pairs.groupby([pairs["year"] - pairs["age"], "span"])["dk"].transform("mean")
    lower = smf.ols("growth ~ dk + C(span)", pairs.query("age >= 45")).fit()
    upper = IV2SLS.from_formula("growth ~ 1 + C(span) + [dk ~ z]", pairs.query("age <= 45")).fit()
    found = bounds(rows, wave_gap="2,1").estimates
    np.testing.assert_allclose(found["estimate"], [lower.params["dk"], upper.params["dk"]])
    assert list(found["n"]) == [lower.nobs, upper.nobs]


def test_steady_growth_over_unequal_gaps_is_not_taken_for_noise():
    rows = thinned(euler_panel(households=1500, error=0.1, discount=0.6))
    found = bounds(rows, wave_gap=[1, 2], noise="estimate", **TRUTH).gmm.iloc[0]
    assert found["noise"] == pytest.approx(0.1**2, abs=3 * found["noise_se"])


def test_the_default_warns_of_the_pairs_that_it_loses_and_the_remedy_keeps_them(tmp_path):
    rows = thinned(synthetic_panel())
    default = bounds(rows)
    assert_notice(default, "other_gaps", share=600 / 1400)
    bounds(rows, wave_gap=[1, 2]).save(tmp_path / "result.json")
    both = BoundsResult.load(tmp_path / "result.json")
    assert (both.wave_gap, both.wave_gaps) == (1, [1, 2])
    assert not {"other_gaps", "large_loss", "wave_loses_rows"} & set(codes(both))
    assert both.sample["pairs"][0] > 1.5 * default.sample["pairs"][0]


@pytest.mark.parametrize("column", ["year", "kids", "consumption"])
def test_any_large_loss_gets_a_warning(column):
    rows = synthetic_panel()
    rows[column] = rows[column].mask(rows["household"] % 3 == 0)
    assert notice_of(bounds(rows), "large_loss").values["share"] == pytest.approx(1 / 3, abs=0.01)
