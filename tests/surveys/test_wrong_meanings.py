"""Columns that read well but mean something else are put right, or get a warning that says why."""

import numpy as np
import pandas as pd
import pytest

from eulerbounds.surveys.load import load_panel
from eulerbounds.surveys.values import roles
from household_files import dropped, families, same_rows
from survey_files import refused, stata
from synthetic import synthetic_panel
from worded import assert_notice, assert_only_notice, codes

HOMES = families(households=600)[1]
EACH = HOMES.assign(consumption=HOMES["consumption"] / HOMES["size"])
QUARTERS = pd.concat(
    HOMES.assign(quarter=quarter, consumption=HOMES["consumption"] * quarter)
    for quarter in (1, 2, 3, 4)
)


def test_the_clean_survey_has_no_warning():
    assert not load_panel(HOMES).notices


def test_spending_per_head_is_seen_by_its_values_its_name_or_its_label(tmp_path):
    panel = load_panel(EACH)
    assert_only_notice(panel, "falls_with_children", measure="consumption")
    assert sorted(panel.rows["consumption"]) == sorted(EACH["consumption"])
    panel = same_rows(HOMES.assign(pcexp=HOMES["consumption"]), {"consumption": "pcexp"}, HOMES)
    assert_only_notice(panel, "named_per_head", name="pcexp", unit="head")
    path = stata(tmp_path, HOMES, variable_labels={"consumption": "Welfare per adult equivalent"})
    assert_only_notice(same_rows(path, expected=HOMES), "named_per_head", unit="adult equivalent")


@pytest.mark.parametrize(
    "measure",
    [
        {"columns": "consumption", "times": "size"},
        {"columns": "ln", "log": True, "times": ["adults", "kids"]},
    ],
)
def test_times_gives_the_household_s_spending(measure):
    rows = EACH.assign(ln=np.log(EACH["consumption"])).eval("adults = size - kids")
    panel = same_rows(rows, {"consumption": measure}, HOMES)
    assert not panel.notices
    assert " × " in panel.columns["consumption"]


def test_a_code_is_not_multiplied_by():
    rows = EACH.assign(size=EACH["size"].mask(EACH.index == 5, 99).mask(EACH.index == 9, -9))
    expected = HOMES.assign(consumption=HOMES["consumption"].mask(HOMES.index.isin([5, 9])))
    same_rows(rows, {"consumption": {"columns": "consumption", "times": "size"}}, expected)


@pytest.mark.parametrize("cross_sections", [False, True])
@pytest.mark.parametrize("rounding", [0.01, 100])
def test_a_row_for_each_spouse_is_told_from_round_amounts(cross_sections, rounding):
    rounding = min(rounding, 1) if cross_sections else rounding
    wives = HOMES.assign(consumption=(HOMES["consumption"] / rounding).round() * rounding)
    both = pd.concat([wives, wives.eval("household = household + 1000").eval("age = age + 3")])
    layout = {"cross_sections": cross_sections}
    panel = load_panel(both, layout)
    assert_only_notice(panel, "rows_are_people", share=1)
    assert len(panel.rows) == len(both)
    coarse = HOMES.assign(consumption=HOMES["consumption"].round(-3))
    assert not load_panel(wives, layout).notices + load_panel(coarse, layout).notices


@pytest.mark.parametrize(
    ("his", "hers"),
    [("ybH", "ybW"), ("byear_m", "byear_f"), ("hd_yob", "sp_yob"), ("yob1", "yob2")],
)
def test_the_husband_s_year_of_birth_beside_hers(his, hers):
    born = HOMES["year"] - HOMES["age"]
    rows = HOMES.drop(columns="age").assign(**{his: born - 3, hers: born})
    panel = same_rows(rows, {"birth_year": his}, HOMES.eval("age = age + 3"))
    assert_only_notice(panel, "another_age", name=his, others=[hers])
    assert bool(same_rows(rows, {"birth_year": hers}, HOMES).notices) == hers.endswith("2")


@pytest.mark.parametrize(
    ("name", "label", "band"),
    [
        ("children0_6", "", (0, 6)),
        ("kidslt6", "", (0, 5)),
        ("kidsge6", "", (6, 99)),
        ("kid2", "Children aged 3-5", (3, 5)),
        ("n", "# children <18", (0, 17)),
        ("kids2008", "Children, 2007-08", None),
        ("kid1", "", None),
    ],
)
def test_age_bands(name, label, band):
    assert roles.age_band(name, label) == band


def test_one_age_band_is_not_all_the_children():
    rows = HOMES.rename(columns={"kids": "kids0_5"})
    assert_only_notice(same_rows(rows, {"kids": "kids0_5"}, HOMES), "some_children", name="kids0_5")


@pytest.mark.parametrize("shift", [0, -11, -25], ids=["after 2000", "across 2000", "before 2000"])
@pytest.mark.parametrize("base", [10, 100])
def test_a_year_and_its_quarter_or_month_in_one_number(shift, base):
    year, quarter = QUARTERS["year"] + shift, QUARTERS["quarter"]
    packed = base * (year % 100) + (quarter if base == 10 else 3 * quarter)
    rows = QUARTERS.drop(columns="quarter").assign(year=packed)
    panel = same_rows(rows, expected=HOMES.assign(year=HOMES["year"] + shift))
    assert_notice(panel, "years_with_periods", unit="quarter" if base == 10 else "month")


@pytest.mark.parametrize(
    "years", [[101, 102, 103, 104], [1, 2, 3, 4], [91, 92, 93, 94], [2001, 2002, 2003, 2004]]
)
def test_plain_years_are_not_taken_for_those(years):
    assert not load_panel(
        HOMES.replace({"year": dict(zip(range(2009, 2013), years, strict=True))})
    ).notices


def test_a_year_and_its_quarter_or_month_in_two_columns():
    panel = same_rows(QUARTERS, expected=HOMES)
    assert_notice(panel, "period_found", name="quarter", setting="quarter")
    months = QUARTERS.assign(
        quarter=QUARTERS["quarter"].map({1: "Jan", 2: "April", 3: "7", 4: "oct"})
    )
    same_rows(months, {"month": "quarter"}, HOMES)
    with refused("'7' is not a quarter from 1 to 4"):
        load_panel(months.query("quarter == '7'"), {"quarter": "quarter"})
    assert not same_rows(HOMES.assign(month=HOMES.index % 12 + 1), expected=HOMES).notices


def test_wave_numbers_with_rough_ages():
    rows = synthetic_panel(households=1500, waves=2, gap=7)
    rows["age"] += np.random.default_rng(0).choice([0, 0, -5, -3, -2, 2, 3, 5], len(rows))
    panel = load_panel(rows.replace({"year": {2000: 0, 2007: 1}}))
    assert panel.wave_gaps == (7,)
    assert panel.rows["household"].nunique() == 1500
    few = load_panel(rows.head(30).replace({"year": {2000: 0, 2007: 1}}))
    assert_notice(few, "waves_of_unknown_length", column="year")
    assert few.wave_gaps == (1,)


def test_ids_that_were_renumbered_between_two_waves():
    late, anew = HOMES["year"] > 2010, np.random.default_rng(0).permutation(600) + 1
    rows = HOMES.assign(household=HOMES["household"].mask(late, anew[HOMES["household"] - 1]))
    panel = load_panel(rows)
    assert_only_notice(panel, "renumbered", waves=[[2010, 2011]], pairs=600)
    assert (panel.rows.groupby("household").size() == 2).all()
    with refused("is not the same household"):
        load_panel(rows.query("year in (2010, 2011)"))


def test_a_jump_in_age_ends_a_household():
    new_wife = (HOMES["household"] <= 30) & (HOMES["year"] > 2010)
    panel = load_panel(HOMES.assign(age=HOMES["age"] - 6 * new_wife))
    assert_only_notice(panel, "age_jumps", pairs=30, all_pairs=1800)
    assert panel.rows["household"].nunique() == 630


def test_exact_copies_count_once_and_other_repeats_need_a_setting():
    panel = same_rows(pd.concat([HOMES, HOMES.head(7)]), expected=HOMES)
    assert dropped(panel) == {"exact copy of another row": 7}
    assert_only_notice(panel, "exact_copies", rows=7)
    rows = pd.concat([HOMES, HOMES.head(7), HOMES.tail(1).assign(consumption=5000)])
    with refused("add --drop-repeats"):
        load_panel(rows)
    panel = same_rows(rows, {"drop_repeats": True}, HOMES.query("household < 600"))
    assert dropped(panel)["household with two rows for one time"] == 5
    assert codes(same_rows(HOMES, {"drop_repeats": True}, HOMES)) == ["no_repeats"]


@pytest.mark.parametrize(
    "spelling",
    [
        "{letter}_{name}",
        "{letter}{name}",
        "{name}_{letter}",
        "fam{year}_{name}",
        "hh_w{wave}_{name}",
    ],
)
def test_a_wave_as_a_letter_or_inside_a_name(spelling):
    table = HOMES.pivot(index="household", columns="year", values=["age", "kids", "consumption"])
    table.columns = [
        spelling.format(name=name, year=year, wave=year - 2008, letter="abcd"[year - 2009])
        for name, year in table
    ]
    shift = 0 if "year" in spelling else 2008
    assert not same_rows(table, expected=HOMES.assign(year=HOMES["year"] - shift)).notices


def test_a_husband_s_and_a_wife_s_columns_are_no_waves():
    rows = HOMES.query("year == 2009").drop(columns="year").set_index("household")
    with refused("no column 'year'"):
        load_panel(rows.add_prefix("h_").join(rows.add_prefix("w_")))


def test_a_code_that_is_taken_as_missing_is_not_also_said_to_count(tmp_path):
    home = (
        HOMES["consumption"]
        .round()
        .mask(HOMES.index % 9 == 0, -999999)
        .mask(HOMES.index == 1, 5000)
    )
    rows = HOMES.assign(home=home.astype("int32"), out=100)
    path = stata(tmp_path, rows, {"home": {-999999: "Ask my partner", 5000: "Top amount"}})
    expected = HOMES.assign(consumption=home.where(home > 0) + 100)
    panel = same_rows(path, {"consumption": ["home", "out"]}, expected)
    assert_notice(panel, "labelled_codes", labels=[["5000", "Top amount"]])
    assert_notice(panel, "taken_as_missing", codes=[-999999], rows=(home < 0).sum())
