import numpy as np
import pandas as pd
import pytest

import eulerbounds as eb
from couple_panels import couples_in, first_order_panel
from eulerbounds import time_allocation
from eulerbounds.errors import InputError
from eulerbounds.surveys.load import load_panel
from worded import assert_only_notice


@pytest.fixture(scope="module")
def data():
    panel = first_order_panel(200)
    panel.loc[7, ["her_hours", "her_wage"]] = 0, np.nan
    return panel


def test_other_names_logs_prices_codes_and_a_wide_file_give_the_same_couples(data):
    price = 1.1 ** (data["year"] - 2000)
    theirs = data.assign(
        cpi=price,
        consumption=data["consumption"] * price / 2,
        food=1,
        lw=np.log(data["his_wage"] * price / 2),
        her_wage=(data["her_wage"] * price / 2).fillna(-8),
        job=data["his_hours"] - 100,
        side=100,
    ).drop(columns=["his_wage", "his_hours"])
    layout = {
        "price": "cpi",
        "consumption": {"food": "food", "all": "consumption"},
        "missing": {"her_wage": [-8], "food": [-1]},
        "couple": {
            "his_hours": ["job", "side"],
            "his_wage": {"columns": "lw", "log": True},
            "consumption": "consumption",
            "to_dollars": 2,
        },
    }
    wide = theirs.pivot(index="household", columns="year").reset_index()
    for shape in (theirs, wide):
        found = couples_in(shape, layout)
        pd.testing.assert_frame_equal(found.rows, couples_in(data).rows)
        assert not found.warnings


def test_the_bounds_do_not_read_the_couple(data):
    layout = {"couple": {"her_hours": "absent"}, "missing": {"absent": [9999]}}
    assert not load_panel(data, layout).notices
    assert not [name for name in load_panel(data).rows if "couple" in name]
    with pytest.raises(InputError, match="absent"):
        load_panel(data, layout, couple=True)
    with pytest.raises(InputError, match=r"couple\.her_hour: unknown key"):
        eb.bounds(data, {"couple": {"her_hour": "x"}})


@pytest.mark.parametrize(
    ("change", "layout", "message"),
    [
        (lambda d: d.assign(her_hours=d["her_hours"] / 52), {}, "Give hours a year"),
        (lambda d: d.assign(his_hours=d["his_hours"].mask(d.index == 3, 9999)), {}, "missing: "),
        (lambda d: d.drop(columns="her_wage"), {}, "her_wage"),
        (lambda d: d.assign(her_wage=np.nan), {}, "'her_wage' is empty"),
        (lambda d: d.drop(columns="youngest"), {}, "`youngest` in the layout"),
        (lambda d: d, {"couple": {"earnings": "pay"}}, "pay"),
        (lambda d: d, {"consumption": {"a": "consumption", "b": "kids"}}, "under `couple`"),
    ],
)
def test_unusable_columns_are_refused(data, change, layout, message):
    with pytest.raises(InputError, match=message):
        couples_in(change(data), layout)


def test_doubtful_columns_are_kept_with_a_warning(data):
    logs, schooling = np.log(data["his_wage"]), data["her_education"]
    panel = load_panel(data.assign(his_wage=logs), couple=True)
    assert_only_notice(panel, "couple_in_logs", role="his_wage")
    assert sorted(panel.rows["couple his_wage"]) == sorted(logs)
    assert len(couples_in(data.assign(his_wage=logs)).rows) == len(data)
    twins = data.assign(her_education=schooling.mask(data.index == 0, "Degree"))
    assert_only_notice(
        load_panel(twins, couple=True), "near_twins", first="Degree", second="degree"
    )
    assert couples_in(twins).rows["education2"].nunique() == schooling.nunique() + 1
    empty = data.assign(her_education=np.nan)
    assert_only_notice(load_panel(empty, couple=True), "empty_column", column="her_education")
    assert len(couples_in(empty).rows) == len(data)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda w: 2000 * w, "wages' unit"),
        (lambda w: w.where(w.index % 2 == 0), "50% of the rows cannot be used"),
    ],
)
def test_doubtful_wages_get_the_study_s_own_warning(data, change, message):
    assert message in " ".join(couples_in(data.assign(his_wage=change(data["his_wage"]))).warnings)


def test_a_refusal_comes_with_the_warning_that_explains_it(data):
    with pytest.raises(InputError, match=r"(?s)`youngest` in the layout.*left out: .*'baby'"):
        time_allocation(data.assign(youngest="baby"))


def test_a_lag_never_crosses_a_missed_wave_or_a_household(data):
    couples = couples_in(data[(data["year"] != 2002) | (data["household"] > 0)])
    years = couples.lag(couples.rows["year"])[:5]
    assert years.fillna(0).tolist() == [0, 0, 2004, 0, 2000]


def test_a_childless_couple_s_zero_is_not_a_newborn(data):
    youngest = data["youngest"].fillna(0).mask(data["household"] == 0)
    rows = couples_in(data.assign(youngest=youngest)).rows
    assert rows["z"].isna().sum() == 4
    assert (rows["z"] == rows["kids"]).sum() == len(rows) - 4
