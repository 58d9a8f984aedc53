"""The inequality bounds, against brute force, closed forms and known slopes."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from scipy.stats import binom, norm, t

from eulerbounds.api.bounds import bounds
from eulerbounds.errors import InputError
from eulerbounds.estimators.panel.inequality.cells import CellMoments
from eulerbounds.estimators.panel.options import BoundsOptions
from plain_inequality import UNGUARDED, PlainTest, pairs_by_hand
from quick import interval
from synthetic import euler_panel, grouped_panel
from worded import assert_notice, codes, notice_of

SLOPE, DRIFT = 0.4 / 1.5, np.log(0.93 * 1.02) / 1.5
LIMITS = ["ci_low", "lower", "upper", "ci_high"]


@pytest.mark.slow
@pytest.mark.parametrize("gap", [1, 3])
def test_weighted_limits_by_group_equal_a_brute_force_inversion(gap, many_draws):
    rows, drift = grouped_panel(households=1200, gap=gap), -0.05 / gap
    result = bounds(rows, weight="w", drift=drift, **UNGUARDED)
    for found in result.inequality.itertuples():
        test = PlainTest(pairs_by_hand(rows, gap).query("group == @found.group"), draws=30_000)
        for level, ends in (
            (0.95, (found.ci_low, found.ci_high)),
            (0.5, (found.lower, found.upper)),
        ):
            assert test.limits(ends, gap * drift, level) == pytest.approx(ends, abs=0.008)
        assert found.cells == len(test.cells)


def test_one_cell_of_leavers_gives_a_one_sided_normal_limit():
    growth = np.random.default_rng(0).normal(-0.1, 0.3, 200)
    before = pd.DataFrame(
        {"household": range(200), "year": 0, "age": 50, "kids": 1, "consumption": 1}
    )
    after = before.assign(year=1, age=51, kids=0, consumption=np.exp(growth))
    result = bounds(pd.concat([before, after]), drift=-0.02)
    found, se = result.inequality.iloc[0], growth.std(ddof=1) / np.sqrt(200)
    se *= t.isf(0.05 / found["cells"], 199) / norm.isf(0.05 / found["cells"])
    for name, chance in (("ci_low", 0.955), ("lower", 0.55)):
        expected = -0.02 - growth.mean() - norm.ppf(chance) * se
        assert found[name] == pytest.approx(expected, abs=0.06 * se)
    assert found["upper"] == found["ci_high"] == np.inf
    assert f"is at least {found['ci_low']:.3f}." in " ".join(result.details().split())
    assert "An infinite end means" in " ".join(str(result).split())
    assert "no_upper_limit" in codes(result) and "no_lower_limit" not in codes(result)
    assert result.intervals["ci_low"].isna().all()


@pytest.mark.parametrize("gap", [1, 2, 5])
def test_an_exact_euler_equation_pins_the_slope_at_any_wave_gap(gap):
    found = bounds(
        euler_panel(gap=gap), rho=1.5, beta=0.93, interest=1.02, **UNGUARDED
    ).inequality.iloc[0]
    assert list(found[LIMITS]) == pytest.approx([SLOPE] * 4, abs=1e-4)
    assert found["drift"] == pytest.approx(DRIFT)


@pytest.mark.slow
@pytest.mark.parametrize("parity_cells", [False, True])
def test_coverage_is_the_level_when_every_inequality_binds(parity_cells):
    runs, hits = 200, 0
    for seed in range(runs):
        rows = euler_panel(seed, gap=2, households=500, error=0.25)
        # Fewer children, so that the cells by their number have pairs. Δk stays as it is.
        rows["kids"] -= rows.groupby("household")["kids"].transform("min")
        low, high = interval(rows, DRIFT, 0.8, parity_cells=parity_cells)
        hits += low <= SLOPE <= high
    # The first step takes a tenth of the size.
    assert binom.ppf(0.001, runs, 0.8) <= hits <= binom.ppf(0.999, runs, 0.85)


@pytest.mark.slow
@pytest.mark.usefixtures("many_draws")
@settings(max_examples=12, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.integers(0, 1000), st.floats(-3, 3), st.floats(-0.2, 0.2), st.floats(1e-3, 1e3))
def test_limits_move_with_the_slope_and_the_drift_and_with_nothing_else(seed, slope, trend, scale):
    rows = grouped_panel(seed).drop(columns="group")
    changed = rows.assign(
        consumption=rows["consumption"]
        * np.exp(slope * rows["kids"] + trend * (rows["year"] - 2000)),
        w=rows["w"] * scale,
        household=-rows["household"],
    ).sample(frac=1, random_state=seed)
    before = interval(rows, -0.06, layout={"weight": "w"})
    after = interval(changed, -0.06 + trend, layout={"weight": "w"})
    assert np.array(after) - slope == pytest.approx(before, abs=0.02)


@pytest.mark.slow
def test_the_paper_s_options_play_no_part():
    rows = grouped_panel(households=300)
    other = bounds(rows, split_age=33, leave_one_out=True, cohort_width=2)
    pd.testing.assert_frame_equal(other.inequality, bounds(rows).inequality)


@pytest.mark.slow
def test_a_price_deflates_and_its_absence_widens():
    rows = euler_panel(households=1500, error=0.2)
    price = 1.03 ** (rows["year"] - 2000)
    nominal = rows.assign(consumption=rows["consumption"] * price)
    real, deflated, inflated = (
        bounds(one, drift=DRIFT) for one in (rows, nominal.assign(price=price), nominal)
    )
    pd.testing.assert_frame_equal(deflated.inequality, real.inequality)
    assert inflated.inequality["ci_low"][0] < real.inequality["ci_low"][0]
    assert inflated.inequality["ci_high"][0] > real.inequality["ci_high"][0]
    assert "no_price" in codes(inflated) and "no_price" not in codes(deflated)
    holed = bounds(nominal.assign(price=price.mask(rows["year"] == 2005)), drift=DRIFT)
    assert notice_of(holed, "price_unknown").values["count"] == 1500
    assert holed.sample["pairs"][0] == real.sample["pairs"][0] - 1500


@pytest.mark.parametrize(
    ("options", "drift"),
    [
        ({}, -0.010867),
        ({"rho": 1}, -0.021734),
        ({"beta": 1.0}, 0.014779),
        ({"interest": 1.0, "rho": 5}, -0.010259),
        ({"rho": 4, "beta": 0.9, "interest": 1.0}, -0.026340),
        ({"rho": 4, "beta": 0.9, "interest": 1.0, "drift": 0}, 0),
    ],
)
def test_where_the_drift_comes_from(options, drift):
    assert BoundsOptions(**options).assumed_drift == pytest.approx(drift, abs=1e-6)


@pytest.mark.slow
def test_a_rejected_drift_gives_the_largest_that_is_accepted():
    rows = euler_panel(households=2000, error=0.1)
    result = bounds(rows, drift=0.1, **UNGUARDED)
    assert result.inequality[LIMITS].isna().all(axis=None)
    largest = result.by_drift.dropna(subset="ci_low")["drift"].max()
    assert DRIFT < largest < DRIFT + 0.005
    assert np.isfinite(interval(rows, largest)).all()
    assert np.isnan(interval(rows, largest + 0.0001)).all()
    assert f"the largest that they accept is {largest:.4f}" in " ".join(str(result).split()).lower()
    assert "drift rejected" in str(result)
    assert_notice(result, "drift_rejected", drift=0.1, largest=largest)
    nearly = bounds(rows, drift=largest, **UNGUARDED)
    assert "drift_nearly_rejected" in codes(nearly) and "drift_rejected" not in codes(nearly)


def test_a_cell_without_a_change_in_children_can_reject_every_slope():
    rows = euler_panel(households=1500, error=0.05).query("age > 44")
    steady = rows.assign(household=-rows["household"], age=rows["age"] - 20, kids=0)
    steady["consumption"] = np.exp(
        np.random.default_rng(0).normal(-0.2 * rows["year"].mod(2000), 0.05)
    )
    assert np.isnan(interval(pd.concat([rows, steady]), DRIFT)).all()


def test_a_lower_drift_widens_the_interval():
    sweep = bounds(euler_panel(error=0.2), drift=DRIFT).by_drift.dropna(subset="ci_low")
    assert len(sweep) > 6
    assert sweep["drift"].is_monotonic_increasing
    assert sweep["ci_low"].is_monotonic_increasing
    assert sweep["ci_high"].is_monotonic_decreasing


def test_small_cells_are_counted_and_a_small_group_is_left_empty():
    rows = euler_panel(error=0.1)
    result = bounds(rows.assign(group=np.where(rows["household"] < 110, "few", "many")), drift=-0.1)
    few, many = (result.inequality.set_index("group").loc[name] for name in ("few", "many"))
    assert (few["cells"], few[LIMITS].isna().all(), many[LIMITS].notna().all()) == (0, True, True)
    bands = result.cells.query("not leaving and to_age - from_age == 4")
    assert bands["pairs"].sum() == result.checks["pairs"].sum() == result.flow["remaining"].iloc[-1]
    assert list(result.cells["used"]) == list(result.cells["pairs"] >= 50)
    assert notice_of(result, "no_cell").samples == [{"measure": "consumption", "group": "few"}]


def test_extra_cells_are_chosen_by_earlier_rows():
    rows, rng = euler_panel(households=3000, error=0.1), np.random.default_rng(0)
    rows = rows.assign(wealth=rng.normal(size=len(rows)), income=rng.normal(3, size=len(rows)))
    rows["kids"] -= rows.groupby("household")["kids"].transform("min")
    pairs = pairs_by_hand(rows, 1)
    cells = bounds(rows, wealth_cells=True, parity_cells=True, **UNGUARDED).cells
    cells = cells.set_index(["from_age", "to_age", "leaving", "subset"]).sort_index()

    def richer(first, last):
        these = pairs[pairs["age"].between(first, last)]
        ratio = (these["wealth_before"] / these["income_before"]).where(these["income_before"] > 0)
        return these[ratio > np.nanquantile(ratio, 2 / 3, method="inverted_cdf")]

    two_before = pairs.groupby("household")["kids_before"].shift()
    expected = {
        (30, 34, True, "richer"): richer(30, 34).query("x < 0"),
        (30, 39, False, "richer"): richer(30, 39),
        (35, 39, False, "poorer"): pairs.query("35 <= age <= 39").drop(richer(35, 39).index),
        (20, 59, True, "richer"): richer(20, 59).query("x < 0"),
        (20, 34, False, "one child"): pairs[(two_before == 1) & (pairs["age"] < 35)],
    }
    for key, cell in expected.items():
        found = cells.loc[key, ["pairs", "kid_change", "growth"]]
        assert list(found) == pytest.approx([len(cell), cell["x"].mean(), cell["y"].mean()])


@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        ({"income": 1}, {"wealth_cells": True}, "no usable wealth. Name the columns"),
        ({"income": 0, "wealth": 1}, {"wealth_cells": True}, "no pair has wealth and a positive"),
        ({}, {"drift": -1.09}, "drift: should be greater"),
        ({}, {"leavings": "some"}, "leavings: should be 'auto', 'all', 'foreseen' or 'none'"),
        ({}, {"leavings": "foreseen"}, "needs the age of the youngest child. Name its column"),
        ({"youngest": 3}, {"leavings": "foreseen"}, "none is foreseen. Check the column"),
        ({}, {"common_shock": -1}, "common_shock: should be 'auto', 'estimate', or the standard"),
        ({}, {"common_shock": True}, "common_shock: .*true, false"),
        ({}, {"truth": 0.1}, "Set synthetic too"),
        ({"kids": 1}, {"drift": -0.5}, "the bounds cannot be estimated"),
    ],
)
def test_what_cannot_work_is_refused(columns, options, message):
    with pytest.raises(InputError, match=message):
        bounds(euler_panel(error=0.1).assign(**columns), **options)


def test_trimming_is_ignored_and_extreme_weights_are_warned_of():
    rows = euler_panel(error=0.1)
    rows["w"] = np.where(rows["household"] % 50, 1, 1000)
    whole, trimmed, weighted = bounds(rows), bounds(rows, trim=0.05), bounds(rows, weight="w")
    pd.testing.assert_frame_equal(trimmed.by_drift, whole.by_drift)
    assert trimmed.estimates["n"].sum() < 0.91 * whole.estimates["n"].sum()
    assert "trim_ignored" in codes(trimmed)
    assert notice_of(weighted, "thin_cell").samples[0]["count"] < 2
    assert not {"trim_ignored", "thin_cell"} & set(codes(whole))


@pytest.mark.parametrize(
    ("prefix", "options"),
    [
        ("", {}),
        ("parity_", {"parity_cells": True}),
        (
            "adults_",
            {
                "controls": {
                    "adults": {"columns": "fsize", "subtract": "kids", "effect": [0.1, 0.4]}
                }
            },
        ),
    ],
)
def test_the_psid_gives_the_reference_intervals(
    shared, without_stamps, monkeypatch, prefix, options
):
    # The reference takes every cell's variance as known.
    monkeypatch.setattr(CellMoments, "widened", lambda cells: cells)
    path, keys = shared / "data/psid_1998_2008.dta", ["measure", "group"]
    results = [
        bounds(path, without_stamps, pooled=pooled, **UNGUARDED, **options)
        for pooled in (True, False)
    ]
    ours = pd.concat(one.inequality for one in results).set_index(keys).add_prefix(prefix)
    reference = pd.read_csv(shared / "reference/inequality_psid_spans.csv", index_col=keys)
    ends = [f"{prefix}ci_low", f"{prefix}ci_high"]
    pd.testing.assert_frame_equal(
        ours.loc[reference.index, ends], reference[ends], atol=0.03, rtol=0
    )
    assert results[0].sample["undone"][0] == 73


@pytest.mark.slow
@settings(max_examples=10)
@given(st.integers(0, 1000), st.sampled_from([-0.3, 0.0, 0.3]))
def test_the_interval_excludes_zero_from_the_breakdown_drift_up(seed, theta):
    rows = euler_panel(seed, error=0.2, theta=theta)
    result = bounds(rows, drift=DRIFT, **UNGUARDED)
    breakdown, sweep = (
        result.inequality["breakdown_drift"][0],
        result.by_drift.dropna(subset="ci_low"),
    )
    excludes = (sweep["ci_low"] > 0) | (sweep["ci_high"] < 0)
    assert list(excludes) == list(sweep["drift"] >= breakdown)
    if not np.isnan(breakdown):
        assert np.prod(interval(rows, breakdown)) > 0 >= np.prod(interval(rows, breakdown - 0.0001))


def test_there_is_no_breakdown_drift_if_zero_is_the_last_slope_to_be_rejected():
    rows = euler_panel(theta=0, error=0.05).query("age > 44")
    # Their low growth rejects every slope at once, while the others still accept 0.
    steady = rows.assign(household=-rows["household"], age=rows["age"] - 20, kids=0)
    steady["consumption"] = steady["consumption"] ** 0.001 * np.exp(-0.1 * (steady["year"] - 2000))
    assert np.isnan(
        bounds(pd.concat([rows, steady]), drift=-0.2, **UNGUARDED).inequality["breakdown_drift"][0]
    )
    assert (
        bounds(euler_panel(), drift=DRIFT, **UNGUARDED).inequality["breakdown_drift"][0]
        < DRIFT - 0.1
    )


@pytest.mark.parametrize("parity_cells", [False, True])
def test_miscounted_children_do_not_pull_the_upper_limit_below_the_truth(parity_cells):
    """Every inequality binds, and the panel is large, so a small bias would show."""
    rows, rng = euler_panel(households=20_000, error=0.05), np.random.default_rng(0)
    rows["kids"] -= rows.groupby("household")["kids"].transform("first") - 1
    rows = rows[rows.groupby("household")["kids"].transform("min") >= 1]
    error = rng.choice([-1, 0, 1], len(rows), p=[0.05, 0.9, 0.05])
    low, high = interval(rows.assign(kids=rows["kids"] + error), DRIFT, parity_cells=parity_cells)
    assert low < SLOPE < high < SLOPE + 0.02
