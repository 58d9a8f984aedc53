"""`members` makes from a row for each person what a loop over each household's members does."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eulerbounds.surveys.load import load_panel
from household_files import (
    HOMES,
    MEMBERS,
    PEOPLE,
    SPENDING,
    by_wave,
    dropped,
    families,
    same_rows,
)
from survey_files import refused, stata
from worded import assert_notice, assert_only_notice

LAYOUT = {"members": MEMBERS}
IN_ONE = PEOPLE.merge(SPENDING)
IS_WIFE = (PEOPLE["sex"] == 2) & (PEOPLE["relation"] < 3)


@settings(max_examples=10)
@given(seed=st.integers(0, 10**6))
def test_children_adults_and_the_wife_s_age(seed):
    people, homes = families(seed, households=40)
    spending = homes.assign(each=homes["consumption"] / homes["size"])[
        ["household", "year", "each"]
    ]
    layout = {"consumption": {"columns": "each", "times": "size"}, "controls": {"adults": 0.2}}
    expected = homes.eval("adults = size - kids")
    expected = expected.rename(columns={"least_age": "youngest", "size": "family_size"})
    panel = same_rows([people, spending], LAYOUT | layout, expected, {"controls": {"adults": 0.2}})
    assert len(panel.rows) + sum(dropped(panel).values()) == len(people) + len(spending)


def test_a_youngest_age_that_the_layout_names_is_not_replaced_by_the_members():
    panel = load_panel(IN_ONE.assign(youngest=7), LAYOUT | {"youngest": "youngest"})
    assert set(panel.rows["youngest"]) == {7}


def test_rosters_and_spending_by_wave(tmp_path):
    by_wave(tmp_path, PEOPLE, "people{year}.csv")
    by_wave(tmp_path, SPENDING, "spending{year}.dta")
    panel = same_rows(tmp_path / "*", LAYOUT)
    assert not panel.notices
    assert (panel.columns["age"], panel.columns["kids"]) == ("the wife's years", "members under 18")


def test_one_file_with_labels_and_an_age_named_age(tmp_path):
    labels = {"sex": {1: "Male", 2: "Female"}, "relation": {1: "Head", 2: "Spouse", 3: "Child"}}
    path = stata(tmp_path, IN_ONE.rename(columns={"years": "age"}), labels)
    members = {"age": "age", "wife": {"sex": "Female", "relation": ["Head", "Spouse"]}}
    assert not same_rows(path, {"members": members}).notices


def test_the_head_s_age_in_a_file_of_households_makes_it_no_roster():
    spending = SPENDING.assign(age=HOMES["age"] + 3, kids=0)
    panel = same_rows(
        [PEOPLE.rename(columns={"years": "age"}), spending], {"members": MEMBERS | {"age": "age"}}
    )
    assert_only_notice(panel, "made_from_members", column="kids")


def test_the_age_at_which_childhood_ends():
    small = PEOPLE.query("years < 6").groupby(["household", "year"]).size().rename("kids")
    expected = HOMES.drop(columns="kids").join(small, on=["household", "year"]).fillna(0)
    same_rows(IN_ONE, {"members": MEMBERS | {"adult_age": 6}}, expected)


def test_years_of_birth():
    panel = same_rows(IN_ONE.eval("years = year - years"), LAYOUT)
    assert_only_notice(panel, "members_by_birth_year", column="years")


def test_filters_choose_people_first_and_then_households():
    gone = pd.concat([PEOPLE.assign(here=1), PEOPLE.sample(300, random_state=0).assign(here=0)])
    rules = [{"column": "size", "max": 4}, {"column": "here", "values": 1}]
    panel = same_rows([gone, SPENDING], LAYOUT | {"filters": rules}, HOMES.query("size <= 4"))
    assert not panel.notices
    assert dropped(panel)["filter on here"] == 300
    with refused("To choose households by the wife's age, use --min-age"):
        load_panel(IN_ONE, LAYOUT | {"filters": {"column": "years", "min": 20}})


def test_no_wife_or_several():
    people = pd.concat(
        [
            PEOPLE[~IS_WIFE | (PEOPLE["household"] > 3)],
            PEOPLE[IS_WIFE].query("household == 9").assign(years=30),
        ]
    )
    panel = same_rows([people, SPENDING], LAYOUT, HOMES.query("household > 3 and household != 9"))
    assert_only_notice(panel, "not_one_wife", households=len(HOMES), none=12, several=4)
    steps = dropped(panel)
    assert (steps["household with no wife"], steps["household with several wives"]) == (12, 4)
    with refused("Change `wife` under `members`"):
        load_panel(IN_ONE, {"members": MEMBERS | {"wife": {"relation": [1, 2]}}})


@pytest.mark.parametrize("unknown", [np.nan, 999])
def test_a_member_of_unknown_age_may_be_a_child(unknown):
    row = IN_ONE.query("relation == 3").index[0]
    people = IN_ONE.assign(years=IN_ONE["years"].mask(IN_ONE.index == row, unknown))
    own = (HOMES[["household", "year"]] == IN_ONE.loc[row, ["household", "year"]]).all(axis=1)
    layout = LAYOUT | ({"missing": {"years": 999}} if unknown == 999 else {})
    panel = same_rows(people, layout, HOMES.assign(kids=HOMES["kids"].mask(own)))
    assert_only_notice(panel, "unknown_member_ages", households=1)


def test_other_columns_are_the_household_s():
    on_the_head_s_row = IN_ONE.assign(
        consumption=IN_ONE["consumption"].where(IN_ONE["relation"] == 1)
    )
    assert not same_rows(on_the_head_s_row, LAYOUT).notices
    with refused("members of one household differ in column 'consumption'"):
        load_panel(IN_ONE.eval("consumption = consumption + number"), LAYOUT)
    panel = same_rows(IN_ONE.assign(income=IN_ONE["years"]), LAYOUT)
    assert_only_notice(panel, "members_differ", column="income")


def test_twins_count_twice_and_a_person_listed_twice_counts_once():
    twins = PEOPLE.duplicated(["household", "year", "years", "sex", "relation"])
    assert twins.any()
    people = PEOPLE.rename(columns={"number": "pid"})
    panel = same_rows([pd.concat([people, people.head(25)]), SPENDING], LAYOUT)
    assert dropped(panel)["exact copy of a person's row"] == 25


def test_a_roster_that_lacks_a_column_is_refused(tmp_path):
    paths = by_wave(
        tmp_path,
        IN_ONE,
        "r{year}.csv",
        lambda wave, year: wave.rename(columns={"sex": "sexo"} if year == 2011 else {}),
    )
    with refused("r2011.csv: no column 'sex'. It has 'years', so it is taken as a roster."):
        load_panel(paths, LAYOUT)
    same_rows(paths, LAYOUT | {"wide": {"sex": {2011: "sexo"}}})
    with refused("describe them with `members`"):
        load_panel(IN_ONE, {"age": "years"})


def test_a_wide_roster():
    wide = PEOPLE.assign(number=PEOPLE["year"] - PEOPLE["years"] + PEOPLE["relation"] / 10)
    wide["twin"] = wide.groupby(["household", "year", "number"]).cumcount()
    wide = wide.pivot(
        index=["household", "number", "twin", "sex", "relation"], columns="year", values="years"
    )
    same_rows([wide.add_prefix("years").reset_index(), SPENDING], LAYOUT)


def test_a_quarterly_roster():
    quarters = pd.concat(IN_ONE.assign(quarter=quarter) for quarter in (1, 2, 3, 4))
    assert_notice(same_rows(quarters, LAYOUT), "rows_within_years", frequency="quarterly")


def test_a_person_without_a_household():
    child = PEOPLE.query("years < 18").iloc[0]
    people = PEOPLE.assign(household=PEOPLE["household"].mask(PEOPLE.index == child.name))
    own = (HOMES["household"] == child["household"]) & (HOMES["year"] == child["year"])
    panel = same_rows([people, SPENDING], LAYOUT, HOMES.assign(kids=HOMES["kids"] - own))
    assert_only_notice(panel, "people_without_keys", rows=1)
    assert dropped(panel)["no household or year"] == 1
