"""No entry of a layout is ignored, and no code becomes a number in silence."""

import re

import numpy as np
import pytest
import yaml

from eulerbounds.errors import InputError
from eulerbounds.surveys.load import load_panel
from survey_files import ROWS, SOME, assert_same_panel, blank, coded, refused, saved, stata
from synthetic import synthetic_panel
from worded import assert_notice, assert_only_notice, codes

IDLE = [
    ({"missing": {"kids": 99}}, "unmatched_code", {"code": "99", "name": "kids"}),
    ({"missing": {"max": -1}}, "unmatched_code", {"code": "{max: -1}", "name": None}),
    ({"missing": {"income": -9}}, "unmatched_code", {"code": "-9", "name": "income"}),
    (
        {"groups": {"café": "café", "high": ["high", "hgih"]}},
        "unmatched_value",
        {"setting": "groups", "value": "hgih", "name": "group", "choices": ["high"]},
    ),
    ({"groups": {"café": "café", "high": "HIGH"}}, "matched_in_any_case", {"value": "HIGH"}),
    ({"wave_gap": [1, 7]}, "unmatched_gap", {"gaps": [7]}),
    ({"sheet": "data"}, "idle_setting", {"setting": "sheet"}),
    ({"member": "data.csv"}, "idle_setting", {"setting": "member"}),
]


@pytest.mark.parametrize(("layout", "code", "facts"), IDLE)
def test_an_entry_that_matches_nothing_gets_a_warning(layout, code, facts):
    assert_only_notice(assert_same_panel(ROWS, layout), code, **facts)


def test_so_does_a_value_of_a_filter():
    panel = load_panel(ROWS, {"filters": {"column": "group", "values": ["high", "cafe"]}})
    facts = {"setting": "filters", "value": "cafe", "name": "group", "choices": ["café"]}
    assert_only_notice(panel, "unmatched_value", **facts)
    assert len(panel.rows) == (ROWS["group"] == "high").sum()


@pytest.mark.parametrize("form", ["dta", "parquet", "csv", "recast"])
def test_a_code_in_single_precision(tmp_path, form):
    single = ROWS.assign(consumption=ROWS["consumption"].round().astype(np.float32))
    single = single.drop(columns="group")
    rows, path = coded("consumption", np.float32(99999.99), single), tmp_path / f"panel.{form}"
    if form == "recast":
        path = rows.astype({"consumption": float})
    else:
        getattr(rows, "to_" + form.replace("dta", "stata"))(path)
    layout = {"missing": {"consumption": 99999.99}}
    assert not assert_same_panel(path, layout, coded("consumption", np.nan, single)).notices


def test_groups_and_filters_in_single_precision(tmp_path):
    level = np.where(ROWS["group"] == "high", 0.3, 0.1).astype(np.float32)
    path = stata(tmp_path, ROWS.assign(group=level))
    assert not assert_same_panel(path, {"groups": {"café": 0.1, "high": 0.3}}).notices
    for rule in ({"values": 0.1}, {"max": 0.1}):
        kept = load_panel(path, {"filters": {"column": "group", **rule}}).rows
        assert len(kept) == (ROWS["group"] == "café").sum()


def test_a_double_is_not_matched_by_its_neighbour():
    rows = coded("consumption", 123_456_001.0)
    panel = assert_same_panel(rows, {"missing": {"consumption": 123_456_002}}, rows)
    assert_notice(panel, "unmatched_code", code="123456002", name="consumption")


@pytest.mark.parametrize(
    "missing",
    [{"kids": {"max": -1}}, {"kids": [{"min": -9, "max": -8}, -1]}, [{"max": -1}], {"max": -1}],
)
def test_a_range_of_codes(tmp_path, missing):
    rows = coded("kids", np.resize([-1, -8, -9], len(ROWS)))
    path = saved(tmp_path, rows.to_csv(index=False, sep=";", decimal=","))
    assert not assert_same_panel(path, {"missing": missing}, blank("kids")).notices


@pytest.mark.parametrize(
    ("column", "code"),
    [
        ("age", 0),
        ("age", 99),
        ("year", -9),
        ("year", 0),
        ("year", 9999),
        ("consumption", 99_999_997),
    ],
)
def test_a_code_that_nobody_listed(column, code):
    panel = assert_same_panel(coded(column, code), expected=blank(column))
    assert_only_notice(panel, "taken_as_missing", column=column, codes=[code], rows=SOME.sum())
    listed = assert_same_panel(coded(column, code), {"missing": {column: code}}, blank(column))
    # An age of 0 may mean that there was no wife.
    assert codes(listed) == ["no_age_a_wave_before"] * ((column, code) == ("age", 0))


def test_a_negative_code_inside_a_sum():
    parts = ROWS.assign(home=ROWS["consumption"] - 50, out=50)
    layout = {"consumption": ["home", "out"]}
    panel = assert_same_panel(coded("out", -9, parts), layout, blank("consumption"))
    assert_only_notice(panel, "taken_as_missing", column="out", codes=[-9])
    refund = coded("out", -37.5, parts)
    summed = ROWS.assign(consumption=refund["home"] + refund["out"])
    assert_only_notice(assert_same_panel(refund, layout, summed), "negative_parts", value=-37.5)


def test_debts_are_not_codes():
    wealth = np.resize([-9, -250, -1200, -73, 4000], len(ROWS))
    panel = load_panel(ROWS.assign(wealth=wealth))
    assert (list(panel.rows["wealth"]), panel.notices) == (list(wealth), ())


def test_nines_that_could_be_answers_stay_with_a_warning():
    for column, code, rows, notice, facts in (
        ("consumption", 99_999, ROWS, "top_code", {"value": 99_999, "rows": SOME.sum()}),
        ("kids", 9, ROWS.assign(kids=ROWS["kids"] % 4), "nine_children", {}),
    ):
        panel = load_panel(coded(column, code, rows))
        assert (panel.rows[column] == code).sum() == SOME.sum()
        assert_only_notice(panel, notice, asked_as=column, **facts)


@pytest.mark.parametrize(
    ("column", "code"), [("kids", -2), ("kids", 99), ("age", -1), ("age", 999)]
)
def test_the_remedy_for_a_code_works_as_it_is_written(column, code):
    with pytest.raises(InputError) as refusal:
        load_panel(coded(column, code))
    remedy = yaml.safe_load(re.search("`(missing: .*)`", str(refusal.value))[1])
    assert_same_panel(coded(column, code), remedy, blank(column))


NO_CODES = {
    "is a date, where a number is needed": ROWS.assign(kids="2001-06-15"),
    "is a range, where a number is needed": ROWS.assign(age="25-29"),
    "is not an age in years. Correct it, or name another column": ROWS.assign(age=12 * ROWS["age"]),
    "give the column a date format": ROWS.assign(year=31_557_600 * (ROWS["year"] - 1960)),
}


@pytest.mark.parametrize("message", NO_CODES)
def test_what_is_no_code_is_not_sent_to_missing(message):
    with refused(message) as refusal:
        load_panel(NO_CODES[message])
    assert "missing" not in str(refusal.value)


@pytest.mark.parametrize("unit", [1, 52, 1000, 13_000, 1e6])
@pytest.mark.parametrize("log", [np.log, np.log10])
def test_logs_are_spotted_at_any_scale(unit, log):
    levels = synthetic_panel().eval(f"consumption = consumption / {unit}")
    assert not load_panel(levels).notices
    logs = log(levels["consumption"])
    panel = load_panel(levels.assign(consumption=logs))
    assert_notice(panel, "looks_like_logs", median=pytest.approx(logs.median()))
    assert list(panel.rows["consumption"]) == list(logs)


@pytest.mark.parametrize("factor", [1 / 52, 1 / 12, 1 / 1.96])
def test_a_wave_in_other_units_is_named_and_a_price_mends_it(factor):
    rows = synthetic_panel()
    scale = np.where(rows["year"] == 2003, factor, 1)
    rows = rows.assign(consumption=rows["consumption"] * scale)
    panel = load_panel(rows)
    changes = [[2003, pytest.approx(factor, rel=0.05)], [2004, pytest.approx(1 / factor, rel=0.05)]]
    assert_notice(panel, "wave_off_level", waves=[2003], changes=changes)
    assert list(panel.rows["consumption"]) == list(rows["consumption"])
    assert not load_panel(rows.assign(price=scale)).notices
