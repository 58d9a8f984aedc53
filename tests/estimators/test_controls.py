"""Controls: other things that shift tastes, each with a value or a range for its effect."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eulerbounds.api.bounds import bounds
from eulerbounds.errors import InputError
from eulerbounds.surveys.load import load_panel
from eulerbounds.surveys.panel import Panel
from plain_inequality import UNGUARDED, PlainTest, pairs_by_hand
from quick import interval
from synthetic import euler_panel
from worded import assert_notice, notice_of

SLOPE, DRIFT = 0.4 / 1.5, np.log(0.93 * 1.02) / 1.5


def working_panel(seed=0, households=800, error=0.15):
    """She often stops work at a birth, and her work adds 0.3 to log consumption."""
    rows, rng = euler_panel(seed, households=households, error=error), np.random.default_rng(seed)
    birth = rows.groupby("household")["kids"].diff() > 0
    rows["work"] = -(birth & (rng.random(len(rows)) < 0.7)).groupby(rows["household"]).cumsum()
    rows["work"] += 6
    rows["adults"] = 2 + (rng.random(len(rows)) < rows["age"] / 100)
    return rows.assign(consumption=rows["consumption"] * np.exp(0.3 * rows["work"]), w=1.0)


@pytest.mark.slow
def test_a_control_with_its_true_effect_in_range_restores_coverage():
    hits = []
    for seed in range(60):
        rows = working_panel(seed)
        layouts = ({}, {"controls": {"work": [0.2, 0.35]}}, {"controls": {"work": [0, 0.05]}})
        found = [interval(rows, DRIFT, layout=layout) for layout in layouts]
        hits.append([low <= SLOPE <= high for low, high in found])
    without, inside, outside = np.mean(hits, axis=0)
    assert max(without, outside) < 0.1
    assert inside >= 0.93


def test_one_value_is_the_same_as_taking_the_effect_out_of_consumption():
    rows = working_panel()
    net = rows.assign(consumption=rows["consumption"] / np.exp(0.3 * rows["work"]))
    options = UNGUARDED | {"drift": DRIFT}
    found, expected = bounds(rows, controls={"work": 0.3}, **options), bounds(net, **options)
    pd.testing.assert_frame_equal(found.by_drift, expected.by_drift, atol=1e-5)
    assert list(found.cells["net_growth"]) == pytest.approx(
        list(expected.cells["growth"]), nan_ok=True
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "controls", [{"work": [-1, 1]}, {"work": [0.1, 0.5], "adults": [-0.2, 0.1]}]
)
def test_the_interval_is_the_union_over_the_ranges_by_brute_force(controls):
    rows, drift = working_panel(), DRIFT - 0.01
    found = interval(rows, drift, layout={"controls": controls})
    points = 81 if len(controls) == 1 else 9
    effects = list(product(*(np.linspace(*ends, points) for ends in controls.values())))
    test = PlainTest(pairs_by_hand(rows, 1), controls=list(controls))
    assert test.limits(found, drift, 0.95, effects) == pytest.approx(found, abs=0.01)


@pytest.mark.slow
@settings(max_examples=12)
@given(st.integers(0, 1000), st.floats(0.1, 0.5), st.floats(-0.2, 0.2))
def test_the_interval_of_a_box_holds_that_of_any_point_in_it(seed, work, adults):
    rows, drift = working_panel(seed, 400), DRIFT - 0.02
    box = {"work": [0.1, 0.5], "adults": [-0.2, 0.2]}
    low, high = interval(rows, drift, layout={"controls": box})
    inner = interval(rows, drift, layout={"controls": {"work": work, "adults": adults}})
    # Each has its own draws.
    assert np.isnan(inner[0]) or low - 0.005 <= inner[0] <= inner[1] <= high + 0.005


def test_wide_ranges_find_the_one_point_that_an_exact_panel_accepts():
    rows = euler_panel().assign(zigzag=lambda rows: ((rows["age"] + 1) % 10 - 5).abs() / 10)
    rows["consumption"] *= np.exp(0.3 * rows["zigzag"])
    found = interval(rows, DRIFT, layout={"controls": {"zigzag": [-0.77, 2]}})
    assert found == pytest.approx((SLOPE, SLOPE), abs=1e-3)


def test_a_control_is_a_sum_of_columns_and_its_range_stands_beside_the_result(tmp_path):
    rows = working_panel().eval("size = adults + kids")
    summed = {"adults": {"columns": "size", "subtract": "kids", "effect": [0, 0.2]}, "work": 0.3}
    result = bounds(rows, controls=summed, drift=DRIFT)
    plain = bounds(rows, controls={"adults": [0, 0.2], "work": {"effect": 0.3}}, drift=DRIFT)
    pd.testing.assert_frame_equal(result.inequality, plain.inequality)
    for text in (str(result), result.details(), result.headline["controls"][0]):
        assert "adults 0 to 0.2; work 0.3" in " ".join(text.split())
    load_panel(rows, {"controls": summed}).save(tmp_path / "panel.parquet")
    assert Panel.load(tmp_path / "panel.parquet").controls == {
        "adults": (0, 0.2),
        "work": (0.3, 0.3),
    }


def test_a_control_that_is_missing_or_constant_is_warned_of():
    rows = working_panel().assign(flat=1)
    rows.loc[rows["year"] == 2005, "work"] = np.nan
    result = bounds(rows, controls={"work": 0.3, "flat": [0, 1]}, drift=DRIFT)
    assert result.sample["pairs"][0] == result.flow["remaining"].iloc[-1] - 800
    assert notice_of(result, "control_unknown").values["count"] == 800
    assert_notice(result, "idle_control", name="flat")
    without = bounds(rows, controls={"work": 0.3}, drift=DRIFT)
    pd.testing.assert_frame_equal(result.by_drift, without.by_drift)


@pytest.mark.parametrize(
    ("controls", "message"),
    [
        (
            {"work": [0.4, 0.1]},
            r"controls.work.effect: should be a number, or a range with the lower",
        ),
        ({"work": [0, 1, 2]}, "should be a number, or a range"),
        ({"work": "high"}, "should be a number, or a range"),
        ({"work": float("nan")}, "should be a number, or a range"),
        ({"work": True}, "true, false"),
        ({"work": {"columns": "work"}}, "controls.work.effect: this key is required"),
        ({"work": {"efect": 1}}, "Did you mean 'effect'"),
        ({"wrok": 0.1}, "no column 'wrok'"),
        ({"empty": 0.1}, "no pair has 'empty' in both rows. Check its columns"),
        (["work"], "controls: should be a block"),
        ({name: {"columns": "work", "effect": [0, 1]} for name in "abcdef"}, "at most 5 can have"),
    ],
)
def test_a_bad_control_is_refused(controls, message):
    with pytest.raises(InputError, match=message):
        bounds(working_panel(households=50).assign(empty=np.nan), controls=controls)
