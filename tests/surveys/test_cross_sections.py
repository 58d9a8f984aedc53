"""Repeated cross-sections: how they are offered and read, what is refused, and what is doubted."""

import numpy as np
import pandas as pd
import pytest
import yaml

import eulerbounds as eb
from eulerbounds.api.results.bounds import BoundsResult
from eulerbounds.estimators.panel.result import COLUMNS
from eulerbounds.presentation.drafts import draft_with_warnings
from eulerbounds.surveys.formats.options import FileFormat
from eulerbounds.surveys.load import load_panel
from survey_files import WRITERS, refused, saved
from synthetic import cross_sections, euler_panel, with_year_shocks
from worded import assert_notice, assert_only_notice, codes

ROWS = cross_sections(drift=0).assign(price=1.0)
BORN = ROWS["year"] - ROWS["age"]
NUMBERED_ANEW = ROWS.assign(household=ROWS.groupby("year").cumcount())
OFFER = "add --cross-sections, or `cross_sections: true` in a layout"


def bounds(rows, **keywords):
    return eb.bounds(rows, cross_sections=True, **keywords)


def doubts(result):
    """The codes, but for the one that all cross-sections get."""
    return [code for code in codes(result) if code != "needs_a_panel"]


def test_a_clean_survey_is_told_only_why_the_paper_s_tables_are_empty():
    result = bounds(ROWS)
    assert_only_notice(result, "needs_a_panel")
    assert result.warnings[0].startswith("The paper's bounds: ")  # Programs may go by that.
    assert all(getattr(result, name).empty for name in ("estimates", "intervals", "by_split_age"))
    assert "same population in every survey" in " ".join(str(result).split())
    assert result.inequality["breakdown_drift"][0] < result.inequality["drift"][0]


@pytest.mark.parametrize("rows", [ROWS, ROWS.assign(household=ROWS.index)], ids=["no ids", "ids"])
def test_a_file_that_follows_no_household_is_refused_with_the_offer(rows):
    with refused(OFFER):
        eb.bounds(rows)


def test_ids_that_each_survey_gives_anew_are_seen_either_way():
    with refused(OFFER):
        load_panel(NUMBERED_ANEW)
    assert_notice(bounds(NUMBERED_ANEW), "ids_reused", ids=["household"], year="year")
    found = bounds(NUMBERED_ANEW, household=["household", "year"])
    pd.testing.assert_frame_equal(found.cells, bounds(ROWS).cells)
    assert not doubts(found)


@pytest.mark.parametrize("rows", [ROWS, ROWS.assign(household=ROWS.index)], ids=["no ids", "ids"])
def test_the_draft_sets_the_key_if_nothing_follows_a_household(tmp_path, rows):
    path = saved(tmp_path, rows.to_csv(index=False))
    assert yaml.safe_load(draft_with_warnings(path, FileFormat()))["cross_sections"]


def test_the_draft_leaves_the_choice_to_the_user_if_ids_come_back(tmp_path):
    path = saved(tmp_path, NUMBERED_ANEW.to_csv(index=False))
    draft = draft_with_warnings(path, FileFormat())
    assert "cross_sections" not in yaml.safe_load(draft)
    chosen = yaml.safe_load(draft.replace("# cross_sections: true", "cross_sections: true"))
    assert eb.bounds(path, chosen).sample["surveys"][0] == 13


def test_the_draft_of_a_panel_makes_no_offer(tmp_path):
    path = saved(tmp_path, euler_panel().to_csv(index=False))
    assert "cross_sections" not in draft_with_warnings(path, FileFormat())


@pytest.mark.slow
@pytest.mark.parametrize("form", ["csv", "dta", "sav", "parquet"])
def test_a_file_gives_the_result_of_its_rows(tmp_path, form):
    WRITERS[form](ROWS, tmp_path / f"survey.{form}")
    pd.testing.assert_frame_equal(bounds(tmp_path / f"survey.{form}").cells, bounds(ROWS).cells)


def test_dates_of_interview_and_years_of_birth_give_the_same_cohorts():
    dates = pd.to_datetime(ROWS[["year"]].assign(month=1 + ROWS.index % 12, day=15))
    rows = ROWS.drop(columns="age").assign(year=dates, born=BORN)
    pd.testing.assert_frame_equal(bounds(rows, birth_year="born").cells, bounds(ROWS).cells)


def test_a_saved_survey_and_a_saved_result_are_still_cross_sections(tmp_path):
    survey, result = load_panel(ROWS, {"cross_sections": True}), bounds(ROWS)
    survey.save(tmp_path / "rows.parquet")
    assert survey.load(tmp_path / "rows.parquet").cross_sections
    result.save(tmp_path / "result.json")
    again = BoundsResult.load(tmp_path / "result.json")
    assert again.details() == result.details()
    for table in COLUMNS:
        pd.testing.assert_frame_equal(getattr(again, table), getattr(result, table))


@pytest.mark.parametrize(
    "keywords",
    [
        {"leavings": "none"}, {"wealth_cells": True}, {"parity_cells": True}, {"split_age": 45},
        {"cohort_width": 5}, {"leave_one_out": True}, {"noise": "unknown", "rho": 2},
        {"wave_gap": 1}, {"trim": 0.01},
    ],
    ids=lambda keywords: next(iter(keywords)),
)  # fmt: skip
def test_an_option_that_needs_a_panel_is_refused_by_name(keywords):
    with refused(f"`{next(iter(keywords))}` needs a panel"):
        bounds(ROWS, **keywords)


def test_rho_beta_and_interest_set_the_drift_and_make_no_gmm_bounds():
    result = bounds(ROWS, rho=4, beta=0.9, interest=1.02)
    assert result.inequality["drift"][0] == pytest.approx(np.log(0.9 * 1.02) / 4)
    assert result.gmm.empty


def test_a_further_study_refuses_them():
    with refused("The habit estimator needs a panel"):
        eb.habits(eb.simulate_habits(households=100), {"cross_sections": True})


@pytest.mark.parametrize(
    ("rows", "keywords", "message"),
    [
        (ROWS.query("year == 2003"), {}, "has only the year 2003"),
        (ROWS.head(150), {}, "It needs 200 rows of cohorts that are seen twice"),
        (ROWS.query("year in [2000, 2012]").replace({"year": {2012: 2025}}), {}, "seen twice"),
        (ROWS.assign(consumption=ROWS["year"]), {}, "consumption that varies within a year"),
        (ROWS.query("year < 2004"), {"common_shock": "estimate"}, "Give the shock's"),
        (ROWS, {"household": "famid"}, "famid"),
    ],
    ids=["one year", "few rows", "far apart", "no consumption", "few surveys", "absent ids"],
)
def test_a_survey_that_cannot_give_bounds_is_told_why(rows, keywords, message):
    with refused(message):
        bounds(rows, **keywords)


def test_a_cohort_that_shrinks_is_named_unless_the_weights_make_up_for_it():
    thinned = BORN.between(1960, 1964) & (ROWS["year"] > 2005)
    rows = ROWS.assign(w=np.where(thinned, 4, 1))[~thinned | (ROWS.index % 4 == 0)]
    facts = {"measure": "consumption", "born_from": 1960, "born_to": 1964}
    assert_notice(bounds(rows), "cohort_size_moves", factor=pytest.approx(0.25, abs=0.05), **facts)
    assert not doubts(bounds(rows, weight="w"))


def test_a_larger_survey_is_no_move_but_weights_that_add_up_to_more_may_be():
    rows = ROWS[(ROWS["year"] > 2005) | (ROWS.index % 3 == 0)].assign(w=2.0)
    plain, weighted = bounds(rows), bounds(rows, weight="w")
    assert (doubts(plain), doubts(weighted)) == ([], ["population_moves"])
    assert_notice(weighted, "population_moves", factor=pytest.approx(3, rel=0.1))
    pd.testing.assert_frame_equal(weighted.by_drift, plain.by_drift)


def test_few_surveys_and_surveys_that_differ_point_to_common_shock():
    few, rough = ROWS.query("year in [2000, 2005, 2010]"), with_year_shocks(ROWS, 0, 0.05)
    for rows, given, code, shock in (
        (few, {}, "few_surveys", 0.02),
        (rough, {"common_shock": 0}, "years_differ", 0.05),
    ):
        without, allowed = bounds(rows, **given), bounds(rows, common_shock=shock)
        assert (doubts(without), doubts(allowed)) == ([code], [])
        assert (allowed.cells["se_growth"] > without.cells["se_growth"]).all()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("age", "code", "facts"),
    [
        (ROWS["age"] // 5 * 5 + 2, "bracketed_ages", {"surveys": [], "ages": [*range(22, 60, 5)]}),
        (
            ROWS["age"].mask(ROWS["year"] == 2004, ROWS["age"] // 5 * 5),
            "bracketed_ages",
            {"surveys": ["2004"]},
        ),
        (ROWS["age"].clip(upper=55), "piled_ages", {"end": "top", "age": 55, "limit": 54}),
        (ROWS["age"].clip(lower=24), "piled_ages", {"setting": "min_age", "limit": 25}),
    ],
    ids=["brackets", "in one survey", "top", "bottom"],
)
def test_coarse_ages_are_warned_of(age, code, facts):
    assert_notice(bounds(ROWS.assign(age=age)), code, **facts)


def test_the_remedy_for_a_top_code_ends_its_warning():
    assert not doubts(bounds(ROWS.assign(age=ROWS["age"].clip(upper=55)), max_age=54))


def test_surveys_that_may_only_be_numbered_are_doubted_until_their_years_are_given():
    rows = cross_sections(years=[2000, 2005, 2010])
    numbered, years = rows.assign(year=rows["year"] // 5 - 399), {1: 2000, 2: 2005, 3: 2010}
    assert_notice(bounds(numbered), "surveys_as_years", name="year", years=[1, 2, 3])
    found, expected = bounds(numbered, years=years), bounds(rows)
    assert found.notices == expected.notices
    pd.testing.assert_frame_equal(found.cells, expected.cells)
