"""Errors that households share: within a sampling cluster, and within a year."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from scipy.stats import binom, kstest, t

import eulerbounds as eb
from eulerbounds.estimators.panel.inequality.cells import GROWTH
from eulerbounds.surveys.load import load_panel
from plain_inequality import UNGUARDED, PlainTest, pairs_by_hand
from quick import bound_intervals, cell_sample, interval
from synthetic import euler_panel, with_year_shocks
from worded import assert_notice, codes, notice_of

SLOPE, DRIFT = 0.4 / 1.5, np.log(0.93 * 1.02) / 1.5


def village_panel(seed=0, villages=60):
    """Ten households share each shock, and also their children and their age."""
    rows, rng = euler_panel(seed, households=villages, error=0.2), np.random.default_rng(seed)
    rows = rows.assign(village=rows["household"]).merge(pd.Series(range(10), name="place"), "cross")
    own = np.exp(rng.normal(0, 0.1, len(rows)))
    return rows.assign(
        household=10 * rows["village"] + rows["place"], consumption=rows["consumption"] * own, w=1.0
    )


@pytest.mark.slow
def test_clusters_restore_the_coverage_of_both_methods():
    hits = []
    for seed in range(60):
        rows = village_panel(seed, villages=400)
        for layout in ({}, {"cluster": "village"}):
            papers = bound_intervals(load_panel(rows, layout)).iloc[0]
            found = [interval(rows, DRIFT, layout=layout), papers[["ci_low", "ci_high"]]]
            hits += [low <= SLOPE <= high for low, high in found]
    by_household, by_village = np.reshape(hits, (-1, 2, 2)).mean(axis=0)
    assert by_household.max() < binom.ppf(0.001, 60, 0.95) / 60 <= by_village.min()


def test_clustered_results_equal_brute_force_and_statsmodels():
    rows = village_panel(villages=200)
    rows["village"] = "v" + (rows["village"] % 70).astype(str)
    result, pairs = (
        eb.bounds(rows, cluster="village", drift=-0.06, **UNGUARDED),
        pairs_by_hand(rows, 1),
    )
    ends = result.inequality.loc[0, ["ci_low", "ci_high"]].to_numpy(float)
    assert PlainTest(pairs, "village").limits(ends, -0.06, 0.95) == pytest.approx(ends, abs=0.008)
    old = pairs.query("age >= 45")
    groups = {"groups": pd.factorize(old["village"])[0]}
    fit = smf.ols("y ~ x + C(year)", old).fit(cov_type="cluster", cov_kwds=groups)
    at_45 = result.by_split_age.query("split_age == 45 and bound == 'lower'")
    found = [
        result.estimates["se_cluster"][0],
        result.intervals["se_lower"][0],
        *at_45["se_cluster"],
    ]
    assert found == pytest.approx([fit.bse["x"]] * 3)
    assert "2,000 households in 70 clusters" in str(result)


def test_clusters_that_are_the_households_change_nothing():
    rows, gmm = euler_panel(error=0.1), {"rho": 1.5, "beta": 0.93, "interest": 1.02}
    plain = eb.bounds(rows, noise="estimate", **gmm)
    named = eb.bounds(rows.eval("own = -household"), cluster="own", noise="estimate", **gmm)
    for table in ("inequality", "intervals", "by_split_age", "gmm"):
        pd.testing.assert_frame_equal(getattr(named, table), getattr(plain, table), atol=1e-5)


def test_a_household_keeps_its_first_cluster_and_one_without_any_is_counted_out():
    rows = euler_panel(error=0.1).eval("village = household % 20")
    changed = rows.assign(village=rows["village"].mask(rows["year"] > 2002, 0))
    changed.loc[(rows["year"] == 2000) | (rows["household"] == 101), "village"] = np.nan
    found = eb.bounds(changed, cluster="village")
    expected = eb.bounds(rows.query("household > 101"), cluster="village")
    pd.testing.assert_frame_equal(found.by_drift, expected.by_drift, atol=1e-5)
    assert found.flow.set_index("step")["dropped"]["cluster unknown"] == 5
    assert_notice(found, "cluster_movers", households=379)
    assert notice_of(found, "few_clusters").samples[0]["count"] == 20
    many = eb.bounds(rows.eval("village = household % 30"), cluster="village")
    assert "few_clusters" not in codes(many)
    halves = eb.bounds(
        rows.eval("village = household % 30").eval("group = household % 2"), cluster="village"
    )
    few = notice_of(halves, "few_clusters").samples
    assert [(one["group"], one["count"]) for one in few] == [("0", 15), ("1", 15)]
    with pytest.raises(
        eb.InputError, match=r"column 'village' .* Name another column as `cluster`"
    ):
        eb.bounds(rows.assign(village=1), cluster="village")


def test_another_study_says_that_it_does_not_use_the_clusters():
    rows = eb.simulate_habits(households=300).eval("village = household % 40")
    warnings = eb.habits(rows, cluster="village").warnings
    assert any("`cluster` is for the bounds" in text for text in warnings)


def added_covariance(rows, layout="default"):
    plain, shocked = (cell_sample(rows, layout, common_shock=sd).cells for sd in (None, 0.03))
    return plain.used, (shocked.covariance - plain.covariance)[GROWTH, :, GROWTH]


def test_a_common_shock_adds_the_product_of_the_cells_shares_in_each_year():
    rows = euler_panel(gap=2, error=0.1).assign(w=lambda rows: 1 + rows["household"] % 3)
    cells, added = added_covariance(rows, {"weight": "w"})
    pairs, shares = pairs_by_hand(rows, 2), []
    for cell in cells.itertuples():
        inside = pairs["age"].between(cell.from_age, cell.to_age)
        weight = pairs["w"] * (inside & ((pairs["x"] < 0) | (not cell.leaving)))
        shares.append(weight.groupby(pairs["year"]).sum() / weight.sum())
    assert added == pytest.approx(0.03**2 * np.array(shares) @ np.transpose(shares))


def test_with_several_gaps_it_is_the_covariance_of_a_random_walk():
    rows = euler_panel(error=0.1)
    rows = rows[(rows["household"] % 3 > 0) | (rows["year"] % 2 == 0)]
    _, added = added_covariance(rows, {"wave_gap": [1, 2]})

    def growth(rows):
        return cell_sample(rows, {"wave_gap": [1, 2]}).cells.means[GROWTH]

    steps = [
        rows["consumption"] * np.exp(0.03 * (rows["year"] >= year)) for year in range(2001, 2006)
    ]
    effects = np.array([growth(rows.assign(consumption=one)) - growth(rows) for one in steps])
    assert added == pytest.approx(effects.T @ effects)


def test_the_estimated_shock_is_the_spread_of_the_years_with_a_t_margin():
    rows = with_year_shocks(euler_panel(theta=0, error=1e-5), 0, 0.02)
    growth = pairs_by_hand(rows, 1).groupby("year")["y"].mean()
    result = eb.bounds(rows, common_shock="estimate", drift=-0.1)
    expected = growth.std() * t.ppf(0.95, 4) / 1.644854
    assert result.checks["common_shock"][0] == pytest.approx(expected, rel=1e-4)
    assert f"estimated s.d. of {expected:.3f}" in " ".join(str(result).split())
    with pytest.raises(eb.InputError, match=r"needs 4 pairs of years.* has 3. Give the shock's"):
        eb.bounds(rows.query("year < 2004"), common_shock="estimate")


@pytest.mark.slow
def test_a_common_shock_restores_coverage_when_every_inequality_binds():
    hits = []
    for seed in range(60):
        rows = with_year_shocks(euler_panel(seed, households=1000, error=0.03), seed, 0.04)
        found = [interval(rows, DRIFT, common_shock=sd) for sd in (None, 0.04, "estimate")]
        hits.append([low <= SLOPE <= high for low, high in found])
    ignored, *allowed_for = np.mean(hits, axis=0)
    assert ignored < 0.7
    assert min(allowed_for) >= binom.ppf(0.001, 60, 0.95) / 60


@pytest.mark.slow
def test_years_differ_by_chance_alone_as_often_as_their_p_value_says_though_the_panel_ages():
    def p_value(seed):
        rows = euler_panel(seed, households=1500, error=0.05, theta=0)
        rows["consumption"] *= np.exp(0.1 * rows["age"].clip(upper=34))  # fast when young
        return cell_sample(rows).years.p_value

    assert kstest([p_value(seed) for seed in range(60)], "uniform").pvalue > 0.01


@pytest.mark.slow
def test_without_a_shock_the_output_warns_of_years_that_differ_and_of_too_few_to_tell():
    calm = euler_panel(error=0.1)
    rough = with_year_shocks(calm, 0, 0.05)

    def said(rows, **options):
        return {"years_differ", "few_years"} & set(codes(eb.bounds(rows, **options)))

    assert said(calm, common_shock=0) == said(rough) == said(rough, common_shock=0.05) == set()
    assert said(calm.query("year < 2002")) == {"few_years"}
    (sample,) = notice_of(eb.bounds(rough, common_shock=0), "years_differ").samples
    allowed_for = eb.bounds(rough, common_shock="estimate").inequality.iloc[0]
    assert sample["interval"] == [allowed_for["ci_low"], allowed_for["ci_high"]]
