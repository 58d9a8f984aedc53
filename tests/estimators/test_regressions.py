"""The estimates, against linearmodels, statsmodels and steps written out again with pandas."""

from dataclasses import astuple, replace
from unittest import mock

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from hypothesis import given, settings
from hypothesis import strategies as st
from linearmodels.iv import IV2SLS

from eulerbounds.api.bounds import bounds
from eulerbounds.estimators.panel import reported
from eulerbounds.estimators.panel.instrument import CohortCells, CohortMean
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.regression import Regression
from eulerbounds.estimators.panel.samples import form_samples
from eulerbounds.estimators.panel.split_ages import by_split_age
from eulerbounds.surveys.load import load_panel
from quick import bound_intervals
from synthetic import grouped_panel, synthetic_panel
from worded import notice_of


def pairs_by_pandas(rows, gap=1, width=1, leave_one_out=False):
    by_household = rows.groupby("household")
    pairs = rows.assign(
        dk=by_household["kids"].diff(),
        dc=np.log(rows["consumption"]).groupby(rows["household"]).diff(),
        cohort=(rows["year"] - rows["age"]) // width,
    )[(by_household["year"].diff() == gap) & rows["age"].between(20, 59)]

    def cohort_mean(pair):
        cell = pairs[(pairs["cohort"] == pair["cohort"]) & (pairs["year"] == pair["year"])]
        cell = cell.drop(pair.name) if leave_one_out else cell
        return np.average(cell["dk"], weights=cell["w"]) if len(cell) else np.nan

    return pairs.assign(z=pairs.apply(cohort_mean, axis=1)).dropna(subset="dc")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("gap", "width", "leave_one_out"), [(1, 1, False), (2, 5, False), (1, 1, True)]
)
def test_weighted_bounds_equal_regressions_built_by_hand(gap, width, leave_one_out):
    rows = grouped_panel(households=120, waves=5, gap=gap)
    result = bounds(rows, weight="w", cohort_width=width, leave_one_out=leave_one_out)
    ours = result.estimates.set_index(["group", "bound"])
    pairs = pairs_by_pandas(rows, gap, width, leave_one_out).query("group == 'low'")

    old = pairs.query("age >= 45")
    ols = smf.wls("dc ~ dk + C(year)", old, weights=old["w"])
    robust = ols.fit(cov_type="HC1")
    clustered = ols.fit(cov_type="cluster", cov_kwds={"groups": old["household"]})
    expected = [robust.params["dk"], robust.bse["dk"], clustered.bse["dk"], len(old)]
    assert list(ours.loc[("low", "lower"), "estimate":"n"]) == pytest.approx(expected)

    young = pairs.query("age <= 45").dropna(subset="z")
    iv = IV2SLS.from_formula("dc ~ 1 + C(year) + [dk ~ z]", young, weights=young["w"]).fit()
    first = smf.wls("dk ~ z + C(year)", young, weights=young["w"]).fit(cov_type="HC1")
    expected = [iv.params["dk"], len(young), first.tvalues["z"] ** 2]
    found = ours.loc[("low", "upper"), ["estimate", "n", "first_stage_f"]]
    assert list(found) == pytest.approx(expected)


@pytest.mark.parametrize("weight", [None, "w"])
@pytest.mark.parametrize("leave_one_out", [False, True])
def test_the_path_for_large_files_equals_linearmodels(weight, leave_one_out):
    panel = load_panel(grouped_panel(), {"weight": weight})
    for sample in form_samples(panel, BoundsOptions(leave_one_out=leave_one_out))[0]:
        for regression in (sample.lower(45), sample.upper(45)):
            expected = astuple(reported.reported_slope(regression))
            assert astuple(regression.slope()) == pytest.approx(expected, rel=1e-9, nan_ok=True)


@pytest.mark.slow
def test_the_sweep_equals_estimating_again_at_a_split_age():
    rows = grouped_panel()
    sweep = bounds(rows).by_split_age
    again = bounds(rows, split_age=40).estimates
    assert sorted(set(sweep["split_age"])) == list(range(35, 56))
    at_40 = sweep.query("split_age == 40").drop(columns="split_age").reset_index(drop=True)
    pd.testing.assert_frame_equal(at_40, again[at_40.columns])


@pytest.mark.slow
@settings(max_examples=25)
@given(st.integers(0, 1000), st.integers(4, 150), st.booleans(), st.booleans(), st.integers(21, 59))
def test_the_sweep_s_sums_equal_a_regression_on_the_rows_at_every_age(
    seed, households, clustered, leave_one_out, split_age
):
    """The smallest panels have ages at which a bound cannot be estimated."""
    rows = grouped_panel(seed, households=households).eval("village = household % 7")
    rows.loc[rows["age"] > 52, "kids"] = 2
    panel = load_panel(rows, {"weight": "w", "cluster": "village" if clustered else None})
    options = BoundsOptions(leave_one_out=leave_one_out, split_age=split_age, cohort_width=10)
    with mock.patch("eulerbounds.estimators.panel.clustered.CHUNK_PAIRS", 40):
        for sample in form_samples(panel, options)[0]:
            for row in by_split_age(sample, options):
                slope = sample.regressions(row["split_age"])[row["bound"]].slope()
                found = [row.get(name, np.nan) for name in ("estimate", "se_cluster", "n")]
                expected = [slope.estimate, slope.se_cluster, slope.n]
                assert found == pytest.approx(expected, rel=1e-6, abs=1e-9, nan_ok=True)


def test_the_intervals_are_around_the_estimates():
    whole = bounds(grouped_panel(), rho=2)
    rows = whole.intervals
    assert list(rows[["lower", "upper"]].stack()) == pytest.approx(
        list(whole.estimates["estimate"])
    )
    assert list(rows["theta_ci_high"]) == pytest.approx(list(2 * rows["ci_high"]))


@pytest.mark.parametrize("leave_one_out", [False, True])
def test_scores_are_the_derivatives_of_the_estimate_in_each_households_weight(leave_one_out):
    """Households of the other group count too, as they are in the instrument."""
    panel = load_panel(grouped_panel(households=150, tilt=0.5), {"weight": "w"})
    sample = form_samples(panel, BoundsOptions(leave_one_out=leave_one_out))[0][0]
    upper = sample.upper(45)
    scores = (
        upper.moments(upper.residuals).scores[0] / upper.relevance / upper.cluster_correction**0.5
    )

    def reweighted(household, factor):
        weight = np.where(sample.pairs.household == household, factor, 1) * sample.pairs.weight
        pairs = replace(sample.pairs, weight=weight)
        instrument = CohortMean.of(CohortCells(pairs), leave_one_out)
        return Regression(pairs, upper.sample, sample.growth, instrument).estimate

    slopes = [(reweighted(h, 1 + 1e-5) - reweighted(h, 1 - 1e-5)) / 2e-5 for h in range(40)]
    assert list(scores[:40]) == pytest.approx(slopes, abs=1e-9)
    assert np.abs(np.delete(scores, upper.cluster)).max() > 1e-4


@pytest.mark.parametrize("cluster", [None, "village"])
def test_the_double_count_equals_a_sum_over_all_couples_of_clusters(cluster):
    rows = grouped_panel(households=60).eval("village = household % 13")
    panel = load_panel(rows, {"weight": "w", "cluster": cluster})
    upper = form_samples(panel, BoundsOptions(cohort_width=5))[0][0].upper(45)
    pairs, instrument, terms = upper.pairs, upper.instrument, np.array([upper.y, upper.x])
    a = np.zeros((2, pairs.clusters, pairs.cell.max() + 1))
    b, loadings = np.zeros(a.shape[1:]), terms / instrument.divisor(upper.sample)
    np.add.at(a, (slice(None), upper.cluster, pairs.cell[upper.sample]), loadings)
    np.add.at(b, (pairs.cluster, pairs.cell), pairs.weight * (pairs.kid_change - instrument.values))
    couples = np.array([np.triu(one @ b.T + b @ one.T, k=1).ravel() for one in a])
    assert instrument.spread(upper.sample, terms)[1] == pytest.approx(couples @ couples.T)


def test_the_correlation_of_the_bounds_equals_that_of_a_stacked_clustered_regression():
    # With one household to a cohort, the instrument is Δk itself and both bounds are OLS.
    rows = synthetic_panel(households=80, waves=7)
    rows["age"] = 42 + rows["year"] - 2000
    rows["year"] += rows["household"] - 101
    pairs = pairs_by_pandas(rows.assign(w=1.0))
    stacked = pd.concat([pairs.query("age >= 45").assign(part="old"), pairs.query("age <= 45")])
    stacked["part"] = stacked["part"].fillna("young")
    stacked["period"] = stacked["part"] + stacked["year"].astype(str)
    fit = smf.ols("dc ~ 0 + period + part:dk", stacked).fit(
        cov_type="cluster", cov_kwds={"groups": stacked["household"]}
    )
    covariance = fit.cov_params().to_numpy()[-2:, -2:]
    expected = covariance[0, 1] / np.sqrt(np.diag(covariance).prod())
    assert abs(expected) > 0.1
    assert bound_intervals(load_panel(rows))["correlation"][0] == pytest.approx(expected)


def test_the_real_panel_gives_the_reference_bounds(shared, without_stamps):
    result = bounds(shared / "data/psid_1998_2008.dta", without_stamps)
    reference = pd.read_csv(shared / "reference/psid_1998_2008_bounds.csv")
    ours = result.estimates.drop(columns="panel")
    pd.testing.assert_frame_equal(ours, reference, rtol=0, atol=1e-5)
    wild = notice_of(result, "wild_values").samples[0]
    assert (wild["measure"], wild["value"]) == ("food", 4_165_720)
