"""The inequality bounds, against brute force, closed forms and known slopes."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import binom, norm

from eulerbounds.api.bounds import bounds
from eulerbounds.errors import InputError
from eulerbounds.estimators.panel.inequality.estimate import cells_by_sample
from eulerbounds.estimators.panel.inequality.inversion import InequalityTest
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.pairs import form_pairs
from eulerbounds.surveys.clean import load_panel
from synthetic import euler_panel, grouped_panel

SLOPE, DRIFT = 0.4 / 1.5, np.log(0.93 * 1.02) / 1.5
LIMITS = ["ci_low", "lower", "upper", "ci_high"]


def interval(rows, drift, level=0.95, layout="default", **options):
    panel, options = load_panel(rows, layout), BoundsOptions(**options)
    ((_, cells),) = cells_by_sample(panel, form_pairs(panel, options)[0], options)
    return InequalityTest(cells).limits(drift, level)


def pairs_by_hand(rows, gap):
    earlier = rows.assign(year=rows["year"] + gap)
    pairs = rows.merge(earlier, on=["household", "year"], suffixes=("", "_before"))
    pairs["x"] = pairs["kids"] - pairs["kids_before"]
    pairs["y"] = np.log(pairs["consumption"] / pairs["consumption_before"])
    return pairs.dropna(subset="y").query("20 <= age <= 59")


def accepted_by_brute_force(pairs, slopes, allowance, level):
    """The test as it is written down: a multiplier for each household, at every slope."""
    groups = pairs.groupby([pairs["age"] // 5, pairs["x"] < 0])
    cells = [cell for _, cell in groups if len(cell) >= 50]
    households = pairs["household"].unique()
    multipliers = np.random.default_rng(5).standard_normal((8000, len(households)))
    means, scores = np.empty((2, len(cells))), np.empty((2, len(households), len(cells)))
    for j, cell in enumerate(cells):
        for k, name in enumerate("xy"):
            means[k, j] = np.average(cell[name], weights=cell["w"])
            terms = cell["w"] * (cell[name] - means[k, j]) / cell["w"].sum()
            by_household = terms.groupby(cell["household"]).sum()
            scores[k, :, j] = by_household.reindex(households, fill_value=0)
    errors, size, accepted = multipliers @ scores, 1 - level, []
    for b in slopes:
        se = np.linalg.norm(b * scores[0] - scores[1], axis=0)
        t, draws = (b * means[0] + allowance - means[1]) / se, (b * errors[0] - errors[1]) / se
        slack = np.minimum(t + np.quantile((-draws).max(axis=1), 1 - size / 10), 0)
        accepted.append(t.max() <= np.quantile((draws + slack).max(axis=1), 1 - 0.9 * size))
    return slopes[accepted], len(cells)


@pytest.mark.parametrize("gap", [1, 3])
def test_weighted_limits_by_group_equal_a_brute_force_inversion(gap):
    rows, drift = grouped_panel(households=1200, gap=gap), -0.05 / gap
    result = bounds(rows, weight="w", drift=drift)
    for found in result.inequality.itertuples():
        pairs = pairs_by_hand(rows, gap).query("group == @found.group")
        for level, ends in (
            (0.95, (found.ci_low, found.ci_high)),
            (0.5, (found.lower, found.upper)),
        ):
            slopes = np.concatenate([end + np.linspace(-0.05, 0.05, 41) for end in ends])
            slopes = np.append(slopes, np.linspace(-2, 2, 41))
            accepted, cells = accepted_by_brute_force(pairs, slopes, gap * drift, level)
            assert (accepted.min(), accepted.max()) == pytest.approx(ends, abs=0.008)
        assert found.cells == cells


def test_one_cell_of_leavers_gives_a_one_sided_normal_limit():
    growth = np.random.default_rng(0).normal(-0.1, 0.3, 200)
    before = pd.DataFrame(
        {"household": range(200), "year": 0, "age": 50, "kids": 1, "consumption": 1}
    )
    after = before.assign(year=1, age=51, kids=0, consumption=np.exp(growth))
    result = bounds(pd.concat([before, after]), drift=-0.02)
    found, se = result.inequality.iloc[0], growth.std(ddof=1) / np.sqrt(200)
    for name, chance in (("ci_low", 0.955), ("lower", 0.55)):
        expected = -0.02 - growth.mean() - norm.ppf(chance) * se
        assert found[name] == pytest.approx(expected, abs=0.06 * se)
    assert found["upper"] == found["ci_high"] == np.inf
    assert f"is at least {found['ci_low']:.3f}." in " ".join(str(result).split())
    assert any("no upper limit" in text for text in result.warnings)
    assert result.intervals["ci_low"].isna().all()


@pytest.mark.parametrize("gap", [1, 2, 5])
def test_an_exact_euler_equation_pins_the_slope_at_any_wave_gap(gap):
    found = bounds(euler_panel(gap=gap), rho=1.5, beta=0.93, interest=1.02).inequality.iloc[0]
    assert list(found[LIMITS]) == pytest.approx([SLOPE] * 4, abs=1e-4)
    assert found["drift"] == pytest.approx(DRIFT)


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


@settings(max_examples=12)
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


def test_the_paper_s_options_play_no_part():
    rows = grouped_panel(households=300)
    other = bounds(rows, split_age=33, leave_one_out=True, cohort_width=2)
    pd.testing.assert_frame_equal(other.inequality, bounds(rows).inequality)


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
    said = [any("but wider" in text for text in one.warnings) for one in (inflated, deflated)]
    assert said == [True, False]
    holed = bounds(nominal.assign(price=price.mask(rows["year"] == 2005)), drift=DRIFT)
    assert any("left out (1,500)" in text for text in holed.warnings)
    assert holed.cells["pairs"].sum() == real.cells["pairs"].sum() - 1500


@pytest.mark.parametrize(
    ("options", "drift"),
    [
        ({}, -0.010867),
        ({"rho": 5}, -0.010867),
        ({"rho": 4, "beta": 0.9, "interest": 1.0}, -0.026340),
        ({"rho": 4, "beta": 0.9, "interest": 1.0, "drift": 0}, 0),
    ],
)
def test_where_the_drift_comes_from(options, drift):
    assert BoundsOptions(**options).assumed_drift == pytest.approx(drift, abs=1e-6)


def test_a_rejected_drift_gives_the_largest_that_is_accepted():
    rows = euler_panel(households=2000, error=0.1)
    result = bounds(rows, drift=0.1)
    assert result.inequality[LIMITS].isna().all(axis=None)
    largest = result.by_drift.dropna(subset="ci_low")["drift"].max()
    assert DRIFT < largest < DRIFT + 0.005
    assert np.isfinite(interval(rows, largest)).all()
    assert np.isnan(interval(rows, largest + 0.0001)).all()
    assert f"the largest that they accept is {largest:.4f}" in " ".join(str(result).split())
    assert any(f"accept is {largest:.4f}" in text for text in result.warnings)
    assert any("nearly rejected" in text for text in bounds(rows, drift=largest).warnings)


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
    assert result.cells["pairs"].sum() == result.flow["remaining"].iloc[-1]
    assert list(result.cells["used"]) == list(result.cells["pairs"] >= 50)
    assert any("few: there are none" in text for text in result.warnings)


def test_extra_cells_are_chosen_by_the_earlier_row():
    rows, rng = euler_panel(households=3000, error=0.1), np.random.default_rng(0)
    rows = rows.assign(wealth=rng.normal(size=len(rows)), income=rng.normal(3, size=len(rows)))
    rows["kids"] -= rows.groupby("household")["kids"].transform("min")
    pairs = pairs_by_hand(rows, 1)
    cells = bounds(rows, wealth_cells=True, parity_cells=True).cells
    cells = cells.set_index(["from_age", "to_age", "leaving", "subset"]).sort_index()
    band = pairs.query("30 <= age <= 34")
    ratio = (band["wealth_before"] / band["income_before"]).where(band["income_before"] > 0)
    expected = {
        (30, 34, True, "richer"): band[ratio > ratio.quantile(2 / 3)].query("x < 0"),
        (20, 34, False, "one child"): pairs.query("age < 35 and x >= 0 and kids_before == 1"),
        (20, 59, True, "all"): pairs.query("x < 0"),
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
        ({}, {"truth": 0.1}, "Set synthetic too"),
        ({"kids": 1}, {"drift": -0.5}, "the bounds cannot be estimated"),
    ],
)
def test_what_cannot_work_is_refused(columns, options, message):
    with pytest.raises(InputError, match=message):
        bounds(euler_panel(error=0.1).assign(**columns), **options)


def test_trimming_and_extreme_weights_are_warned_of():
    rows = euler_panel(error=0.1)
    rows["w"] = np.where(rows["household"] % 50, 1, 1000)
    assert any("`trim` picks pairs" in text for text in bounds(rows, trim=0.01).warnings)
    said = ["equally weighted" in str(bounds(rows, **more)) for more in ({"weight": "w"}, {})]
    assert said == [True, False]


def test_the_psid_gives_the_reference_intervals(shared):
    path, keys = shared / "data/psid_1998_2008.dta", ["measure", "group"]
    ours = pd.concat(bounds(path, "bps2016", pooled=pooled).inequality for pooled in (True, False))
    reference = pd.read_csv(shared / "reference/inequality_psid.csv").set_index(keys)
    ours = ours.set_index(keys).loc[reference.index, reference.columns]
    pd.testing.assert_frame_equal(ours, reference, atol=0.03, rtol=0)
