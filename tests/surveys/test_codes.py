"""No entry of a layout is ignored, and no code becomes a number in silence."""

import re

import numpy as np
import pytest
import yaml

from eulerbounds.errors import InputError
from eulerbounds.surveys.load import load_panel
from survey_files import ROWS, SOME, assert_same_panel, blank, coded, refused, saved, stata
from synthetic import synthetic_panel
from worded import said, texts

IDLE = {
    "99, given as missing, matches nothing in 'kids'": {"missing": {"kids": 99}},
    "{max: -1}, given as missing, matches nothing in any column": {"missing": {"max": -1}},
    "-9, given as missing, matches nothing in 'income'": {"missing": {"income": -9}},
    "groups: 'hgih' matches nothing in column 'group'. Did you mean 'high'?": {
        "groups": {"café": "café", "high": ["high", "hgih"]}
    },
    "groups: 'HIGH' matches nothing": {"groups": {"café": "café", "high": "HIGH"}},
    "No two consecutive rows of a household are 7 years apart": {"wave_gap": [1, 7]},
    "`sheet` has no effect": {"sheet": "data"},
    "`member` has no effect": {"member": "data.csv"},
}


@pytest.mark.parametrize("message", IDLE)
def test_an_entry_that_matches_nothing_gets_a_warning(message):
    assert message in assert_same_panel(ROWS, IDLE[message])


def test_so_does_a_value_of_a_filter():
    panel = load_panel(ROWS, {"filters": {"column": "group", "values": ["high", "cafe"]}})
    assert "filters: 'cafe' matches nothing in column 'group'. Did you mean 'café'?" in texts(panel)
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
    assert not assert_same_panel(path, layout, coded("consumption", np.nan, single))


def test_groups_and_filters_in_single_precision(tmp_path):
    level = np.where(ROWS["group"] == "high", 0.3, 0.1).astype(np.float32)
    path = stata(tmp_path, ROWS.assign(group=level))
    assert not assert_same_panel(path, {"groups": {"café": 0.1, "high": 0.3}})
    for rule in ({"values": 0.1}, {"max": 0.1}):
        kept = load_panel(path, {"filters": {"column": "group", **rule}}).rows
        assert len(kept) == (ROWS["group"] == "café").sum()


def test_a_double_is_not_matched_by_its_neighbour():
    rows = coded("consumption", 123_456_001.0)
    warnings = assert_same_panel(rows, {"missing": {"consumption": 123_456_002}}, rows)
    assert "matches nothing" in warnings


@pytest.mark.parametrize(
    "missing",
    [{"kids": {"max": -1}}, {"kids": [{"min": -9, "max": -8}, -1]}, [{"max": -1}], {"max": -1}],
)
def test_a_range_of_codes(tmp_path, missing):
    rows = coded("kids", np.resize([-1, -8, -9], len(ROWS)))
    path = saved(tmp_path, rows.to_csv(index=False, sep=";", decimal=","))
    assert not assert_same_panel(path, {"missing": missing}, blank("kids"))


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
    warnings = assert_same_panel(coded(column, code), expected=blank(column))
    assert f"{code} was taken as a code for 'missing' ({SOME.sum()} rows)" in warnings
    listed = assert_same_panel(coded(column, code), {"missing": {column: code}}, blank(column))
    assert bool(listed) == (
        (column, code) == ("age", 0)
    )  # That one may mean that there was no wife.


def test_a_negative_code_inside_a_sum():
    parts = ROWS.assign(home=ROWS["consumption"] - 50, out=50)
    layout = {"consumption": ["home", "out"]}
    assert "-9 was taken" in assert_same_panel(
        coded("out", -9, parts), layout, blank("consumption")
    )
    refund = coded("out", -37.5, parts)
    summed = ROWS.assign(consumption=refund["home"] + refund["out"])
    assert "such as -37.5 enter the sum" in assert_same_panel(refund, layout, summed)


def test_debts_are_not_codes():
    wealth = np.resize([-9, -250, -1200, -73, 4000], len(ROWS))
    panel = load_panel(ROWS.assign(wealth=wealth))
    assert (list(panel.rows["wealth"]), panel.notices) == (list(wealth), ())


def test_nines_that_could_be_answers_stay_with_a_warning():
    for column, code, rows in (
        ("consumption", 99_999, ROWS),
        ("kids", 9, ROWS.assign(kids=ROWS["kids"] % 4)),
    ):
        panel = load_panel(coded(column, code, rows))
        assert (panel.rows[column] == code).sum() == SOME.sum()
        assert f"missing: {{{column}: [{code}]}}" in texts(panel)[0]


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
    logs = levels.assign(consumption=log(levels["consumption"]))
    assert "If they are logs" in said(load_panel(logs))


@pytest.mark.parametrize("factor", [1 / 52, 1 / 12, 1 / 1.96])
def test_a_wave_in_other_units_is_named_and_a_price_mends_it(factor):
    rows = synthetic_panel()
    scale = np.where(rows["year"] == 2003, factor, 1)
    rows = rows.assign(consumption=rows["consumption"] * scale)
    assert re.search(r"far from the rest.* in 2003, [\d.]+ in 2004\.", texts(load_panel(rows))[-1])
    assert "far from" not in said(load_panel(rows.assign(price=scale)))
