"""The cells of repeated cross-sections, and the bounds from them."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given, settings
from hypothesis import strategies as st
from linearmodels.iv import AbsorbingLS
from scipy.stats import binom, kstest

import eulerbounds as eb
from eulerbounds.estimators.panel.inequality.cells import CHANGE, FIRST_CONTROL, GROWTH
from eulerbounds.estimators.panel.inequality.inversion import InequalityTest
from plain_inequality import PlainCohortTest, window_by_hand
from quick import cohort_sample
from synthetic import cross_sections, euler_panel, with_year_shocks
from worded import assert_notice, codes

SLOPE, DRIFT = 0.2, -0.01
UNEVEN = [2000, 2001, 2002, 2005, 2009, 2010, 2012]
ADULTS = {"adults": {"columns": "ncomp", "subtract": "kid", "effect": [0.1, 0.4]}}


def awkward_rows():
    """Households repeat, the surveys are unevenly spaced, and one lacks the older ages."""
    rows, rng = cross_sections(3000, UNEVEN), np.random.default_rng(1)
    rows = rows[(rows["year"] != 2005) | (rows["age"] < 41)].reset_index(drop=True)
    return rows.assign(
        id=100 * (rows["year"] - rows["age"]) + rng.integers(0, 40, len(rows)),
        village=rng.integers(0, 60, len(rows)),
        w=rng.lognormal(0, 0.7, len(rows)),
        price=1.03 ** (rows["year"] - 2000),
        adults=rng.integers(1, 4, len(rows)),
    )


def holds_the_slope(sample):
    low, high = InequalityTest(sample.cells).limits(DRIFT, 0.95)
    return low <= SLOPE <= high


@pytest.mark.parametrize(
    "layout", [{}, {"weight": "w", "household": "id"}, {"weight": "w", "cluster": "village"}]
)
def test_slopes_and_errors_equal_statsmodels_regression_with_a_dummy_for_each_cohort(layout):
    rows = awkward_rows()
    cells = cohort_sample(rows, layout | {"controls": {"adults": 0.1}}).cells
    cluster = layout.get("cluster") or layout.get("household")
    assert len(cells.used) == 18
    for place, cell in enumerate(cells.used.itertuples()):
        inside = window_by_hand(rows, cell.from_age, cell.to_age)
        assert cell.pairs == len(inside)
        terms = pd.get_dummies(inside["born"], dtype=float).assign(year=inside["year"] - 2000)
        errors = {"cov_type": "HC1"}
        if cluster:
            errors = {"cov_type": "cluster", "cov_kwds": {"groups": inside[cluster].to_numpy()}}
        for variable, values in (
            (GROWTH, np.log(inside["consumption"] / inside["price"])),
            (CHANGE, inside["kids"]),
            (FIRST_CONTROL, inside["adults"]),
        ):
            fit = sm.WLS(values, terms, inside["w"] if layout else 1.0).fit(**errors)
            variance = cells.covariance[variable, place, variable, place]
            assert cells.means[variable, place] == pytest.approx(fit.params["year"], rel=1e-7)
            assert np.sqrt(variance) == pytest.approx(fit.bse["year"], rel=1e-7)


def test_the_public_cells_are_linearmodels_slopes_for_each_group():
    rows = awkward_rows().eval("group = village % 2")
    cells = eb.bounds(rows, cross_sections=True, weight="w").cells.query("used")
    for cell in cells.iloc[::5].itertuples():
        inside = window_by_hand(rows.query(f"group == {cell.group}"), cell.from_age, cell.to_age)
        logs, born = np.log(inside["consumption"] / inside["price"]), inside[["born"]]
        fit = AbsorbingLS(logs, inside[["year"]], absorb=born.astype("category"), weights=inside.w)
        assert cell.growth == pytest.approx(fit.fit().params["year"], rel=1e-5)
    assert set(cells["group"]) == {"0", "1"}


@pytest.mark.slow
@pytest.mark.usefixtures("many_draws")
def test_the_limits_equal_a_brute_force_inversion():
    rows = awkward_rows().drop(columns="price")
    result = eb.bounds(rows, cross_sections=True, household="id", weight="w", drift=-0.03)
    ends = result.inequality.loc[0, ["ci_low", "ci_high"]].to_numpy(float)
    assert PlainCohortTest(rows, "id").limits(ends, -0.03, 0.95) == pytest.approx(ends, abs=0.015)


@pytest.mark.slow
@pytest.mark.parametrize("years", [range(2000, 2013), [2000, 2005, 2010]])
def test_coverage_is_nominal_when_every_inequality_binds(years):
    surveys = 200
    hits = sum(
        holds_the_slope(cohort_sample(cross_sections(4000, years, seed=seed)))
        for seed in range(surveys)
    )
    assert binom.ppf(0.002, surveys, 0.95) <= hits <= binom.ppf(0.998, surveys, 0.95) < surveys


@pytest.mark.slow
@settings(max_examples=10)
@given(st.integers(0, 10_000))
def test_order_cohort_levels_and_the_scale_of_weights_change_nothing(seed):
    rows, rng = awkward_rows(), np.random.default_rng(seed)
    levels = rng.lognormal(0, 1, 100)[rows["year"] - rows["age"] - 1920]
    other = rows.assign(consumption=rows["consumption"] * levels, w=rows["w"] * rng.lognormal(0, 9))
    expected, found = (
        cohort_sample(one, {"weight": "w", "household": "id"}).cells
        for one in (rows, other.sample(frac=1, random_state=seed))
    )
    assert found.means == pytest.approx(expected.means)
    assert found.covariance == pytest.approx(expected.covariance, abs=1e-12)


def test_a_household_s_repeated_rows_add_no_precision():
    rows = cross_sections(4000).assign(household=np.arange(4000))
    nearly = [rows.assign(consumption=rows["consumption"] * (1 + 1e-6 * step)) for step in range(4)]
    once, repeated, copied = (
        eb.bounds(pd.concat(parts), cross_sections=True, common_shock=0)
        for parts in ([rows], nearly, [rows] * 4)
    )
    pd.testing.assert_frame_equal(copied.cells, once.cells)
    assert list(repeated.cells["se_growth"]) == pytest.approx(once.cells["se_growth"], rel=0.01)
    assert "of 3,9" in str(repeated)
    assert_notice(repeated, "repeats_within_a_year", rows=12_000)


def test_every_row_is_used_or_counted_out_and_small_windows_are_listed():
    rows = cross_sections(2000).query("age < 43").assign(price=1.0).reset_index(drop=True)
    rows.loc[:9, "consumption"], rows.loc[10:14, "kids"], rows.loc[15:17, "price"] = 0, np.nan, 0
    result, usable = eb.bounds(rows, cross_sections=True), rows.iloc[18:]
    windows = [
        window_by_hand(usable, *ages) for ages in result.cells[["from_age", "to_age"]].values
    ]
    assert list(result.cells["pairs"]) == [len(one) for one in windows]
    assert list(result.cells["used"]) == [len(one) >= 200 for one in windows]
    assert 0 < result.inequality["cells"][0] < len(windows) == 18
    used = pd.concat(one for one in windows if len(one) >= 200).index.nunique()
    flow = result.flow.set_index("step")
    assert flow["remaining"]["rows used"] == result.sample["pairs"][0] == used
    steps = ["consumption zero or negative", "children unknown", "price missing or zero"]
    assert list(flow["dropped"][steps]) == [10, 5, 3]


def test_the_windows_follow_the_ages_that_are_asked_for():
    cells = eb.bounds(cross_sections(), cross_sections=True, min_age=23, max_age=38).cells
    assert cells[["from_age", "to_age"]].to_numpy().tolist() == [
        [23, 29], [25, 34], [30, 38], [23, 34], [25, 38], [23, 38],
    ]  # fmt: skip


def test_a_control_with_a_known_effect_is_as_if_it_were_taken_out():
    rows = cross_sections().eval("adults = 2 + (age > 45)")
    shifted = rows.assign(consumption=rows["consumption"] * np.exp(0.3 * rows["adults"]))
    found = eb.bounds(shifted, cross_sections=True, controls={"adults": 0.3})
    expected = eb.bounds(rows, cross_sections=True)
    pd.testing.assert_frame_equal(found.by_drift, expected.by_drift, atol=0.002)


def test_a_common_shock_adds_the_covariance_of_a_random_walk():
    rows, layout = awkward_rows(), {"weight": "w"}
    plain, shocked = (cohort_sample(rows, layout, common_shock=sd).cells for sd in (None, 0.03))
    steps = [
        rows["consumption"] * np.exp(0.03 * (rows["year"] >= year)) for year in range(2001, 2013)
    ]
    moved = [cohort_sample(rows.assign(consumption=one), layout).cells.means for one in steps]
    effects = np.array(moved)[:, GROWTH] - plain.means[GROWTH]
    added = (shocked.covariance - plain.covariance)[GROWTH, :, GROWTH]
    assert added == pytest.approx(effects.T @ effects)


@pytest.mark.slow
def test_a_common_shock_restores_coverage():
    hits = []
    for seed in range(60):
        rows = with_year_shocks(cross_sections(5000, UNEVEN, seed=seed), 100 + seed, 0.05)
        samples = (cohort_sample(rows, common_shock=sd) for sd in (None, 0.05, "estimate"))
        hits.append([holds_the_slope(sample) for sample in samples])
    ignored, *allowed_for = np.mean(hits, axis=0)
    assert ignored < 0.7
    assert min(allowed_for) >= binom.ppf(0.001, 60, 0.95) / 60


@pytest.mark.slow
def test_surveys_differ_by_chance_alone_as_often_as_their_p_value_says():
    samples = (cohort_sample(cross_sections(4000, UNEVEN, seed=seed)) for seed in range(60))
    assert kstest([sample.years.p_value for sample in samples], "uniform").pvalue > 0.01


def test_the_cohorts_paths_are_plain_weighted_means():
    rows = awkward_rows()
    paths = eb.bounds(rows, cross_sections=True, weight="w").cohorts
    assert len(paths) > 30
    for point in paths.itertuples():
        born = (rows["year"] - rows["age"]).between(point.born_from, point.born_to)
        inside = rows[born & (rows["year"] == point.year)]
        values = [inside["kids"], inside["age"], np.log(inside["consumption"] / inside["price"])]
        means = np.average(values, axis=1, weights=inside["w"])
        assert [point.kids, point.age, point.log_consumption] == pytest.approx(means)
        assert point.rows == len(inside)


def test_a_panel_read_as_cross_sections_still_holds_its_slope():
    rows, drift = euler_panel(households=6000, error=0.1), np.log(0.93 * 1.02) / 1.5
    found = eb.bounds(rows, cross_sections=True, drift=drift, level=0.99).inequality.iloc[0]
    assert 0 < found["ci_low"] < 0.4 / 1.5 < found["ci_high"] < 1


@pytest.mark.parametrize(("prefix", "controls"), [("", {}), ("adults_", ADULTS)])
def test_the_cex_agrees_with_the_reference(shared, prefix, controls):
    reference = pd.read_csv(shared / "reference/inequality_cex.csv", index_col="measure")
    result = eb.bounds(shared / "data/cexall.dta", "cex", controls=controls, common_shock=0)
    found = result.inequality.set_index("measure").loc[reference.index]
    for end in ("ci_low", "ci_high"):
        assert list(found[end]) == pytest.approx(list(reference[prefix + end]), abs=0.03)


def test_the_cex_by_an_age_that_did_not_choose_its_sample_is_warned_of(shared):
    heads, wives = (
        eb.bounds(shared / "data/cexall.dta", "cex", age=age) for age in ("age", "agew")
    )
    assert codes(heads) == ["needs_a_panel"]
    assert codes(wives) == ["cohort_size_moves", "needs_a_panel"]
    assert len(str(heads).splitlines()) <= 30
