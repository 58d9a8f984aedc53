"""The faults of the coverage study, and the options that mend them."""

import numpy as np
import pytest

import eulerbounds as eb
from eulerbounds.simulation.design import SyntheticPanel
from eulerbounds.simulation.panels import simulated_panel
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.studies.children.coverage import coverage_by_method, intervals, surveys_of
from eulerbounds.studies.children.settings import Design, Faults
from eulerbounds.studies.children.survey_faults import trimmed, with_faults
from plain_inequality import UNGUARDED
from worded import codes, notice_of

SLOPE = 0.25


@pytest.fixture(scope="module")
def policy():
    return eb.solve(0.5)


@pytest.fixture(scope="module")
def clean(policy):
    return simulated_panel(Simulator(policy, 12_000, 8, 1), 0, measurement_error=0.25)


@pytest.fixture(scope="module")
def faulty(policy, clean):
    random = np.random.default_rng
    return lambda **faults: with_faults(
        clean, Faults(**faults), policy.calibration, SLOPE, random(0)
    )


def test_a_miscount_changes_only_the_count_and_at_its_rate(clean, faulty):
    parents = clean["kids"] > 0
    for fault, expected in (("miscounted", [0.05, 0.05]), ("forgotten", [0.1, 0])):
        rows = faulty(**{fault: 0.1})
        error = (rows["kids"] - clean["kids"])[parents]
        assert [(error == -1).mean(), (error == 1).mean()] == pytest.approx(expected, abs=0.005)
        assert rows["consumption"].equals(clean["consumption"])


def test_children_who_are_counted_out_at_18_stay(clean, faulty):
    rows = faulty(counted_under=18)
    assert list(rows["kids"] > 0) == list(clean["youngest"] < 18)
    assert rows["consumption"].equals(clean["consumption"])


def test_partings_take_an_adult_and_in_half_of_them_the_children(clean, faulty):
    rows = faulty(partings=0.02)
    parted, lost = rows["adults"] == 1, clean["kids"] - rows["kids"]
    assert parted[rows["year"] == 8].mean() == pytest.approx(1 - 0.98**7, abs=0.01)
    assert (lost[parted & (clean["kids"] > 0)] > 0).mean() == pytest.approx(0.5, abs=0.05)
    change = np.log(rows["consumption"] / clean["consumption"])
    assert np.allclose(change, -0.3 * parted - SLOPE * lost)


def test_year_shocks_are_common_and_trimming_takes_the_largest_changes(clean, faulty):
    change = np.log(faulty(year_shock=0.02)["consumption"] / clean["consumption"])
    assert change.groupby(clean["year"]).std().max() < 1e-12 < change.std()
    growth = np.log(clean["consumption"]).groupby(clean["household"]).diff().abs()
    kept = clean.drop(growth.nlargest(round(0.05 * growth.count())).index)
    assert list(trimmed(clean, 0.05)["consumption"]) == list(kept["consumption"])


def coverage_of(theta, faults, remedy):
    design = Design(faults=faults, remedy=remedy)
    surveys = surveys_of(eb.solve(theta), SyntheticPanel(households=12_000), design, 1)
    found = intervals(surveys, theta, 1, [], range(8), design)
    return coverage_by_method(found, theta).set_index("method")["coverage"]


@pytest.mark.slow
@pytest.mark.parametrize("faults", [{"partings": 0.02}, {"fostering": 1 / 3}])
def test_the_defaults_hold_where_all_leavings_fail(faults):
    coverage = coverage_of(0, faults, UNGUARDED)
    assert coverage["remedy"] <= 0.5
    assert coverage["inequality"] >= 7 / 8


@pytest.mark.slow
def test_the_untrimmed_file_restores_the_coverage_that_trimming_takes():
    coverage = coverage_of(1, {"trimmed": 0.05}, {})
    assert coverage["inequality"] <= 0.5
    assert coverage["remedy"] >= 7 / 8


def test_noisy_wealth_has_the_error_and_the_false_savers_that_were_asked_for(faulty, clean):
    saves = clean["wealth"] > 1e-3
    error = np.log(faulty(wealth_error=0.7)["wealth"][saves] / clean["wealth"][saves])
    assert (error.mean(), error.std()) == pytest.approx((0, 0.7), abs=0.02)
    is_false = faulty(false_savers=0.05)["wealth"] == clean["income"]
    assert is_false.mean() == pytest.approx(0.05, abs=0.005)


def test_foreseen_leavings_are_chosen_by_the_earlier_row(faulty):
    rows = faulty(fostering=1 / 3)
    result = eb.bounds(rows, leavings="foreseen")
    due = ((rows["youngest"] == 20) & (rows["kids"] > 0) & (rows["year"] < 8)).sum()
    assert result.cells.query("leaving and from_age == 20")["pairs"].item() == due
    assert result.sample["leaving_age"][0] == 21
    assert "turns 21" in " ".join(str(result).split())


@pytest.mark.slow
def test_all_leavings_give_the_lower_limit_without_them_too_where_the_sign_needs_them():
    policy = eb.solve(0)
    clean = eb.simulate_panel(policy, households=12_000, window=8, measurement_error=0.25)
    faults, random = Faults(fostering=1 / 3), np.random.default_rng(0)
    rows = with_faults(clean, faults, policy.calibration, 0, random)
    result, without = eb.bounds(rows, **UNGUARDED), eb.bounds(rows, leavings="none", common_shock=0)
    limit = without.inequality["ci_low"][0]
    assert limit < 0 < result.inequality["ci_low"][0]
    assert not without.cells["leaving"].any()
    notice = notice_of(result, "sign_rests_on_leavings")
    assert notice.samples[0]["lower_limit"] == pytest.approx(limit)
    for quiet in (without, eb.bounds(clean, **UNGUARDED), eb.bounds(rows)):
        assert notice.code not in codes(quiet)
