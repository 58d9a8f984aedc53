"""What `auto` chooses, which row gives a pair its group, and interest that changes by year."""

import json

import numpy as np
import pandas as pd
import pytest

import eulerbounds as eb
from eulerbounds.pipeline.panel_source import PanelSource
from plain_inequality import UNGUARDED
from synthetic import cross_sections, euler_panel, simulated_panel_with_savers, with_year_shocks
from worded import codes

RATES = dict(zip(range(2000, 2013), 1.02 + 0.06 * np.sin(np.arange(13)), strict=True))
LIMITS = ["ci_low", "ci_high"]


@pytest.fixture(scope="module")
def rows():
    return simulated_panel_with_savers().eval("year = year + 1999")


def test_auto_is_the_two_protections_where_the_data_allow_them(rows):
    rough = with_year_shocks(rows, 0, 0.03)
    auto, named = eb.bounds(rough), eb.bounds(rough, leavings="foreseen", common_shock="estimate")
    pd.testing.assert_frame_equal(auto.tidy(), named.tidy())
    assert auto.checks["common_shock"][0] > 0.01
    assert str(auto) == str(named)


def test_auto_falls_back_and_says_so(rows):
    short = rows.query("year < 2003").drop(columns="youngest")
    auto, named = eb.bounds(short), eb.bounds(short, leavings="none", common_shock=None)
    pd.testing.assert_frame_equal(auto.tidy(), named.tidy())
    assert {"no_youngest", "few_years"} <= set(codes(auto))
    assert "no_youngest" not in codes(named)
    rarely_known = rows.assign(youngest=rows["youngest"].where(rows["household"] < 100))
    assert "no_leaving_age" in set(codes(eb.bounds(rarely_known))) - set(codes(eb.bounds(rows)))


def test_a_stored_result_keeps_the_options_that_were_the_defaults(rows, tmp_path):
    old = eb.bounds(rows.drop(columns="wealth"), **UNGUARDED)
    old.save(path := tmp_path / "old.json")
    content = json.loads(path.read_text())
    for table in ("savers", "by_order", "by_savings", "usual"):
        del content[table]
    for key in ("leavings", "common_shock", "savings", "premium"):
        del content["options"][key]
    path.write_text(json.dumps(content))
    assert eb.load(path).options == old.options
    assert str(eb.load(path)) == str(old)
    eb.bounds(rows).save(path)
    assert eb.load(path).options.leavings == "auto"


def test_a_config_for_cross_sections_may_still_spell_out_the_old_default(tmp_path):
    cross_sections(100).to_csv(path := tmp_path / "s.csv")
    entry = {"path": path, "layout": {"cross_sections": True}}
    PanelSource(**entry, options={"leavings": "all"}).check()
    with pytest.raises(eb.InputError, match="leavings"):
        PanelSource(**entry, options={"leavings": "none"}).check()


def test_a_group_by_children_comes_from_the_earlier_row_and_holds_the_truth():
    rows = simulated_panel_with_savers(households=6000)
    rows["group"] = rows["kids"].clip(upper=2)
    result = eb.bounds(rows)
    earlier = rows.query("year < 8")["group"].value_counts().sort_index()
    assert list(result.checks["pairs"]) == list(earlier)
    assert (result.inequality["ci_low"] < 0.25).all() and (
        result.inequality["ci_high"] > 0.25
    ).all()
    assert "group_follows_children" in codes(result)


def test_only_groups_that_many_households_change_are_warned_of(rows):
    def said(movers):
        group = (rows["household"] % 2 == 0) ^ (movers & (rows["year"] > 2003))
        return {code for code in codes(eb.bounds(rows.assign(group=group))) if "group" in code}

    assert said(rows["household"] % 31 == 0) == set()
    assert said(rows["household"] % 3 == 0) == {"group_changes"}


def with_rates(rows, rho):
    """As if savers had faced RATES, and not 1.02 in every year."""
    steps = np.log(np.array(list(RATES.values())) / 1.02) / rho
    added = np.append(0, steps.cumsum())[rows["year"] - 2000]
    return rows.assign(consumption=rows["consumption"] * np.exp(added))


@pytest.mark.parametrize("gap", [1, 2])
def test_interest_by_year_pins_an_exact_euler_equation(gap):
    rows, options = with_rates(euler_panel(gap=gap), 1.5), UNGUARDED | {"rho": 1.5, "beta": 0.93}
    result = eb.bounds(rows, interest=pd.Series(RATES), **options)
    assert list(result.inequality.loc[0, LIMITS]) == pytest.approx([0.4 / 1.5] * 2, abs=1e-4)
    assert list(result.gmm["theta"]) == pytest.approx([0.4, 0.4])
    spanned = [RATES[year] for year in range(2000, 2000 + 5 * gap)]
    assert result.inequality["drift"][0] == pytest.approx(
        np.log(0.93 * np.array(spanned)).mean() / 1.5
    )
    assert np.ptp(eb.bounds(rows, interest=1.0, **options).inequality.loc[0, LIMITS]) > 0.01


def test_interest_by_year_in_cross_sections_is_saved_with_the_result(tmp_path):
    rows = cross_sections(6000)
    steady = eb.bounds(rows, cross_sections=True, interest=1.02, common_shock=0)
    result = eb.bounds(with_rates(rows, 2), cross_sections=True, interest=RATES, common_shock=0)
    assert list(result.inequality.loc[0, LIMITS]) == pytest.approx(
        list(steady.inequality.loc[0, LIMITS]), abs=1e-3
    )
    result.save(tmp_path / "result.json")
    pd.testing.assert_frame_equal(eb.load(tmp_path / "result.json").tidy(), result.tidy())


@pytest.mark.parametrize(
    ("interest", "named"),
    [
        ({year: 1.02 for year in RATES if year != 2003}, "2003"),
        (RATES | {2001: 0.03}, "2001"),
        (RATES | {"later": 1.02}, "later"),
        ({}, "each year"),
    ],
)
def test_a_year_without_a_usable_rate_is_named(interest, named):
    with pytest.raises(eb.InputError, match=f"interest: .*{named}"):
        eb.bounds(euler_panel(error=0.1), interest=interest)
