"""The savers' estimate, against loops by hand, linearmodels, known slopes and the reference."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from linearmodels.iv import IV2SLS
from scipy.stats import norm, t

import eulerbounds as eb
from plain_inequality import pairs_by_hand
from synthetic import grouped_panel, simulated_panel_with_savers
from worded import codes, notice_of

NUMBERS = ["estimate", "se", "ci_low", "ci_high"]


@pytest.fixture(scope="module")
def rows():
    return simulated_panel_with_savers()


@pytest.fixture(scope="module")
def awkward(rows):
    """With weights, villages, holes, a control and two gaps."""
    rng = np.random.default_rng(0)
    rows = rows.assign(w=rng.uniform(0.5, 3, len(rows)), work=rng.integers(0, 2, len(rows)))
    rows["village"] = rows["household"] % 150
    rows["consumption"] *= np.exp(0.2 * rows["work"])
    rows.loc[rng.random(len(rows)) < 0.03, "wealth"] = np.nan
    return rows[(rng.random(len(rows)) > 0.03) & (rows["year"] != 4)]


def savers_by_hand(rows, cluster):
    before = rows.groupby("household").shift().add_suffix("_before")
    pairs = rows.join(before).eval("h = year - year_before").query("h in [1, 2]").copy()
    two_before = pairs["kids_before"].reindex(rows.index).groupby(rows["household"]).shift()
    pairs = pairs.assign(
        x=pairs["kids"] - pairs["kids_before"],
        first=1.0 * (pairs["kids"] > 0) - (pairs["kids_before"] > 0),
        y=np.log(pairs["consumption"] / pairs["consumption_before"]),
        band=pairs["age"] // 5,
        earlier=two_before.clip(upper=3).fillna(-1),
    )
    savers, found = pairs.query("wealth_before >= 0.5 * income_before").copy(), []
    band, earlier, who, w, h, x, first = (
        pairs[name].to_numpy() for name in ("band", "earlier", cluster, "w", "h", "x", "first")
    )
    for place in pairs.index.get_indexer(savers.index):
        of_age = (band == band[place]) & (who != who[place])
        alike = of_age & (earlier == earlier[place])
        alike = alike if alike.sum() >= 20 else of_age
        means = ((x, alike), (x, of_age), (first, alike))
        found.append(
            [h[place] * (w * one)[these].sum() / (w * h)[these].sum() for one, these in means]
        )
    savers[["z", "z_age", "z_first"]] = found
    savers["y"] -= 0.2 * (savers["work"] - savers["work_before"])
    return savers


def dummies(savers, *kinds):
    columns = pd.concat([pd.get_dummies(savers[one] + savers["h"] / 10) for one in kinds], axis=1)
    basis, sizes, _ = np.linalg.svd(columns.to_numpy(float), full_matrices=False)
    return basis[:, sizes > 1e-8]


def two_stage(savers, cluster, effects, changes, instruments):
    model = IV2SLS(
        savers["y"].to_numpy(), effects, changes.to_numpy(), savers[instruments].to_numpy(),
        weights=savers["w"].to_numpy(),
    )  # fmt: skip
    fit = model.fit(cov_type="clustered", clusters=savers[cluster].to_numpy())
    count, last = savers[cluster].nunique(), slice(-changes.shape[1], None)
    return fit.params.to_numpy()[last], fit.cov.to_numpy()[last, last] * count / (count - 1)


@pytest.mark.slow
@pytest.mark.parametrize("cluster", ["household", "village"])
def test_every_variant_and_order_equals_linearmodels_on_an_instrument_made_by_hand(
    awkward, cluster
):
    layout = {"weight": "w", "wave_gap": [1, 2], "controls": {"work": 0.2}}
    result = eb.bounds(awkward, layout | ({"cluster": cluster} if cluster == "village" else {}))
    savers = savers_by_hand(awkward, cluster)
    years, both = dummies(savers, "year"), dummies(savers, "year", "band")
    variants = {"pooled": (years, "z"), "across_ages": (years, "z_age"), "within_ages": (both, "z")}
    for row in result.savers.itertuples():
        effects, z = variants[row.variant]
        slope, variance = two_stage(savers, cluster, effects, savers[["x"]], [z])
        assert (row.estimate, row.se) == pytest.approx((slope[0], variance[0, 0] ** 0.5), rel=1e-5)
        assert row.pairs == len(savers)
    changes = savers[["first"]].assign(later=savers["x"] - savers["first"])
    slopes, variance = two_stage(savers, cluster, years, changes, ["z_first", "z"])
    assert list(result.by_order["estimate"]) == pytest.approx(slopes)
    assert list(result.by_order["se"]) == pytest.approx(np.sqrt(np.diag(variance)))
    wald = abs(slopes[0] - slopes[1]) / np.sqrt([1, -1] @ variance @ [1, -1])
    assert result.by_order["equality_p"][0] == pytest.approx(2 * norm.sf(wald))


@pytest.mark.slow
def test_the_interval_is_the_slopes_that_a_grid_search_keeps(awkward):
    layout = {"weight": "w", "wave_gap": [1, 2], "controls": {"work": [0.1, 0.4]}}
    found = eb.bounds(awkward, layout, premium=0.02, level=0.9).savers.iloc[0]
    savers = savers_by_hand(awkward, "household").eval("c = work - work_before")
    time, w, household = [savers["year"], savers["h"]], savers["w"], savers["household"]
    z, x, y, c = (
        savers[name]
        - (w * savers[name]).groupby(time).transform("sum") / w.groupby(time).transform("sum")
        for name in "zxyc"
    )
    bias, shares = (
        0.02 * (w * savers["h"] * z.abs()).sum() / 2,
        w.groupby(household).sum() / w.sum(),
    )
    factor = t.isf(0.05, 1 / (shares @ shares) - 1) / norm.isf(0.05)
    slopes, kept = np.linspace(-0.2, 0.7, 901), []
    for effect in np.linspace(0.1, 0.4, 13) - 0.2:
        of_y, of_x = (
            (w * z * one).groupby(household).sum().to_numpy() for one in (y - effect * c, x)
        )
        scores = of_y - slopes[:, None] * of_x
        total, spread = abs(scores.sum(axis=1)), factor * np.linalg.norm(scores, axis=1)
        kept += list(
            slopes[norm.sf((total - bias) / spread) + norm.sf((total + bias) / spread) >= 0.1]
        )
    assert (found["ci_low"], found["ci_high"]) == pytest.approx((min(kept), max(kept)), abs=0.0012)


@pytest.mark.slow
@settings(max_examples=4)
@given(slope=st.floats(-0.5, 0.5), seed=st.integers(0, 99), drift=st.floats(-0.05, 0))
def test_it_moves_with_the_slope_and_not_with_years_prices_or_the_drift(rows, slope, seed, drift):
    by_year = np.random.default_rng(seed).normal(0, 0.05, 9)[rows["year"]]
    changed = rows.assign(consumption=rows["consumption"] * np.exp(slope * rows["kids"] + by_year))
    before, after = (
        eb.bounds(rows),
        eb.bounds(changed.sample(frac=1, random_state=seed), drift=drift),
    )
    for table in ("savers", "by_order"):
        expected = getattr(before, table)[NUMBERS] + [slope, 0, slope, slope]
        pd.testing.assert_frame_equal(getattr(after, table)[NUMBERS], expected, atol=1e-6)


def test_the_model_s_effect_is_found_and_a_threshold_s_row_is_its_own_estimate(rows):
    result, richer = eb.bounds(rows), eb.bounds(rows, savings=1)
    (row,) = result.tidy().itertuples()
    assert row.savers_estimate == pytest.approx(0.25, abs=2.5 * row.savers_se)
    assert row.savers_ci_high - row.savers_ci_low < (row.ci_high - row.ci_low) / 2
    assert f"{row.savers_estimate:.3f} ({row.savers_se:.3f})" in str(result)
    curve = result.by_savings.set_index("savings")
    assert list(curve.loc[1, NUMBERS]) == pytest.approx(list(richer.savers.loc[0, NUMBERS]))
    assert list(curve.index[curve["in_use"]]) == [0.5]


def test_each_group_is_estimated_as_if_it_were_alone(rows):
    grouped = eb.bounds(rows.assign(group=rows["household"] % 2)).savers.query("group == '1'")
    alone = eb.bounds(rows[rows["household"] % 2 == 1]).savers
    assert grouped[NUMBERS].to_numpy() == pytest.approx(alone[NUMBERS].to_numpy())


def test_variants_that_disagree_are_both_shown_and_the_pooled_one_is_withheld(rows):
    hump = np.exp(-0.003 * (rows["age"] - 40) ** 2)
    result = eb.bounds(rows.assign(consumption=rows["consumption"] * hump), drift=-0.2)
    (row,), pooled = result.tidy().itertuples(), result.savers["estimate"][0]
    assert row.savers_status == "variants disagree"
    assert np.isnan([row.savers_estimate, row.savers_ci_low]).all()
    assert row.savers_within_ages < 0.4 < row.savers_across_ages
    assert notice_of(result, "variants_disagree").severity == "warning"
    assert f"{row.savers_across_ages:.3f} or {row.savers_within_ages:.3f}" in str(result)
    assert f"{pooled:.3f}" not in str(result)


def test_an_estimate_outside_the_bounds_is_pointed_out(rows):
    assert "outside_the_bounds" not in codes(eb.bounds(rows))
    saves = rows.groupby("household")["wealth"].transform("min") > 0.5 * rows["income"]
    only_these = rows.assign(
        consumption=rows["consumption"] * np.exp(0.6 * rows["kids"] * (rows["household"] % 4 == 0)),
        wealth=rows["wealth"].where(saves & (rows["household"] % 4 == 0), 0),
    )
    result = eb.bounds(only_these)
    assert result.savers["estimate"][0] > result.inequality["ci_high"][0]
    assert "outside_the_bounds" in codes(result)


@pytest.mark.slow
def test_counting_everyone_mends_children_who_are_counted_out_early(rows):
    early = rows["kids"] - (rows["youngest"] >= 14)
    survey = rows.assign(kids=early, family_size=rows["kids"] + 2)
    plain, mended = eb.bounds(survey), eb.bounds(survey, count_everyone=True)
    assert notice_of(plain, "children_stay").values["share"] > 0.3
    pd.testing.assert_frame_equal(mended.savers, eb.bounds(rows).savers)
    adults = {"columns": "family_size", "subtract": "kids", "effect": [0.1, 0.4]}
    for quiet in (mended, eb.bounds(survey, controls={"adults": adults})):
        assert not {"children_stay", "children_may_stay"} & set(codes(quiet))
    assert mended.sample["leaving_age"][0] == plain.sample["leaving_age"][0] == 14


def test_cells_with_no_contrast_give_no_estimate_in_place_of_ols(rows):
    """Leaving out a household's own Δk would be the instrument's only variation."""
    two_waves = eb.bounds(rows.query("year < 3")).savers.set_index("variant")["estimate"]
    assert np.isnan(two_waves["within_ages"])
    assert two_waves["pooled"] == pytest.approx(two_waves["across_ages"])
    one_band = eb.bounds(
        simulated_panel_with_savers(households=6000).query("year < 3 and 44 <= age < 50"),
        min_age=45,
        split_age=46,
    )
    assert one_band.savers["pairs"][0] >= 200 and one_band.savers["estimate"].isna().all()
    assert notice_of(one_band, "savers_alike").severity == "note"


def test_an_irrelevant_instrument_gives_no_limits_and_no_headline():
    rows = grouped_panel(strength=0).drop(columns="group").assign(wealth=1, income=1)
    result = eb.bounds(rows, drift=-0.1)
    assert list(result.savers.loc[0, ["ci_low", "ci_high"]]) == [-np.inf, np.inf]
    assert result.tidy()["savers_status"][0] == "weak instrument"
    assert np.isnan(result.tidy()["savers_estimate"][0])


@pytest.mark.slow
def test_what_is_lacking_is_a_note_unless_a_setting_then_has_no_effect(rows):
    few = eb.bounds(rows, savings=50)
    assert notice_of(few, "few_savers").severity == "note"
    assert few.tidy()["savers_status"][0] == "too few savers" and few.by_order.empty
    poor = rows.drop(columns="wealth")
    assert notice_of(eb.bounds(poor), "no_savings").severity == "note"
    assert notice_of(eb.bounds(poor, premium=0.02), "no_savings").severity == "warning"
    assert eb.bounds(rows.assign(income=0)).savers["pairs"][0] == 0


@pytest.mark.parametrize(
    "options",
    [
        {"savings": -0.1},
        {"premium": -0.01},
        {"count_everyone": True},
        {"savings": 1, "cross_sections": True},
    ],
)
def test_bad_options_are_refused_by_name(rows, options):
    with pytest.raises(eb.InputError, match=next(iter(options))):
        eb.bounds(rows, **options)


def test_the_usual_estimates_equal_linearmodels_at_all_ages(rows):
    pairs = pairs_by_hand(rows, 1).eval("born = year - age")
    pairs["z"] = pairs.groupby(["born", "year"])["x"].transform("mean")
    formulas = ("y ~ 1 + C(year) + x", "y ~ 1 + C(year) + [x ~ z]")
    for formula, row in zip(formulas, eb.bounds(rows).usual.itertuples(), strict=True):
        fit = IV2SLS.from_formula(formula, pairs).fit(debiased=True)
        assert (row.estimate, row.se) == pytest.approx((fit.params["x"], fit.std_errors["x"]))


@pytest.mark.parametrize("count", ["kids", "fsize"])
@pytest.mark.parametrize("wealth", ["liquid", "net_worth"])
def test_the_psid_agrees_with_the_reference(shared, count, wealth):
    reference = pd.read_csv(shared / "reference/savers_psid.csv")
    reference = reference.query("count == @count and wealth == @wealth")
    options = {"count_everyone": count == "fsize"} | (
        {"wealth": "tot_assets3"} if wealth != "liquid" else {}
    )
    result = eb.bounds(shared / "data/psid_1998_2008.dta", "bps2016", pooled=True, **options)
    both = result.savers.merge(reference, on=["measure", "variant"], suffixes=("", "_reference"))
    assert len(both) == 6
    for name in NUMBERS:
        assert list(both[name]) == pytest.approx(list(both[f"{name}_reference"]), abs=0.015)
    assert list(both["agreement_p"] < 0.01) == list(both["agreement_p_reference"] < 0.01)
