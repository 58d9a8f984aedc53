import numpy as np
import pytest

import eulerbounds as eb
from eulerbounds.model.calibrate import calibrate
from eulerbounds.model.settings import Model
from eulerbounds.model.solver import solve
from eulerbounds.simulation.design import SyntheticPanel
from eulerbounds.studies.children.coverage import (
    coverage_by_method,
    intervals,
    papers_coverage,
    surveys_of,
)
from eulerbounds.studies.children.false_assumptions import mean_effects, unequal_children
from eulerbounds.studies.children.settings import Design
from worded import assert_notice, codes


@pytest.fixture(scope="module")
def policy():
    return eb.solve(0.5)


@pytest.mark.slow
@pytest.mark.parametrize(("gap", "drift_error", "taste_fall"), [(1, 0, 0), (2, 0.01, 0.01)])
def test_coverage_counts_the_intervals_of_the_public_function(policy, gap, drift_error, taste_fall):
    design = SyntheticPanel(households=900, wave_gap=gap)
    world = Design(drift_error=drift_error, taste_fall=taste_fall)
    found = intervals(surveys_of(policy, design, world, 1), 0.5, gap, [45], range(4), world)
    sample = {"households": 900, "window": design.window, "seed": 1, "wave_gap": gap}
    drift, expected = np.log(1.03 * 0.95) / 2 + drift_error, []
    for run in range(4):
        rows = eb.simulate_panel(policy, run, measurement_error=0.25, **sample)
        years = rows["age"] - 22
        rows["consumption"] *= np.exp(-taste_fall / 37 * years * (years + 1) / 2)
        plain, parity = (eb.bounds(rows, drift=drift, parity_cells=on) for on in (False, True))
        tables = (plain.inequality, parity.inequality, plain.intervals)
        ends = [table[["ci_low", "ci_high"]].to_numpy() for table in (*tables, plain.savers)]
        expected.append(2 * np.array([one[0] for one in ends]))
    low, high = np.transpose(expected)
    table = coverage_by_method(found, 0.5).iloc[:4]
    assert list(table["coverage"]) == list(((low <= 0.5) & (high >= 0.5)).mean(axis=1))
    assert list(table["rejected"]) == list(np.isnan(low).mean(axis=1))
    assert list(table["median_width"]) == pytest.approx(np.nanmedian(high - low, axis=1))
    papers = papers_coverage(found, 0.5).iloc[0]
    assert list(papers[["coverage", "panels", "failed"]]) == [table["coverage"].iloc[2], 4, 0]


def test_a_panel_without_an_interval_is_counted(policy):
    world = Design(remedy={"common_shock": "estimate"})
    found = intervals(
        surveys_of(policy, SyntheticPanel(households=2, waves=2), world, 1),
        0.5,
        1,
        [45],
        range(3),
        world,
    )
    for table in (papers_coverage(found, 0.5), coverage_by_method(found, 0.5)):
        assert set(table.failed) == {3}
        assert table.coverage.isna().all()


def test_the_demonstration_panel_s_interval_holds_its_truth_and_the_paper_s_does_not(policy):
    rows = eb.simulate_panel(policy, households=1800, window=8, measurement_error=0.25)
    result = eb.bounds(rows, synthetic=True, truth=0.25)
    assert result.inequality.ci_low[0] < 0.25 < result.inequality.ci_high[0]
    assert result.intervals.ci_high[0] < 0.25
    assert "The true θ/ρ of this synthetic panel is 0.250" in " ".join(str(result).split())


@pytest.mark.slow
def test_a_split_after_children_start_to_leave_is_warned_of(policy):
    panel = eb.simulate_panel(policy, households=5000)
    early, late = (eb.bounds(panel, split_age=age, rho=2) for age in (40, 45))
    assert early.intervals.theta_upper[0] == pytest.approx(0.5, abs=0.05)
    assert late.intervals.theta_upper[0] < 0.3
    assert "late_split" not in codes(early)
    assert_notice(late, "late_split", peak=42)


def test_unequal_children_s_true_effects_are_means_over_their_years_at_home(policy):
    model = policy.calibration
    assert mean_effects(model, 1, 1) == {"any": 1, "first": 1, "later": 1}
    rows = eb.simulate_panel(policy, households=20_000, window=model.working_years)
    first_share = (rows["kids"] > 0).sum() / rows["kids"].sum()
    expected = {"any": 0.5 + first_share / 2, "first": 1, "later": 0.5}
    assert mean_effects(model, 0.5, 1) == pytest.approx(expected, abs=0.005)
    # A child is 11 or older for 10 of its 21 years at home, and few of those are after age 59.
    assert mean_effects(model, 1, 2)["any"] == pytest.approx(1 + 10 / 21, abs=0.01)
    ages = np.array([[12, 3, -1], [5, -1, -1], [-1, -1, -1]])
    assert np.log(unequal_children(0.4, 0.5, 2)(ages)) == pytest.approx([0.8 + 0.2, 0.4, 0])


@pytest.mark.slow
@pytest.mark.parametrize(
    "world", [{"taste_fall": 0.01, "drift_error": 0.02}, {"later_children": 0.3}]
)
def test_the_savers_intervals_hold_where_the_drift_is_wrong_or_children_differ(world):
    world, model = Design(**world), calibrate(Model(var_permanent=0.015, var_transitory=0.04))
    policy = solve(model, unequal_children(0.6, world.later_children, 1))
    surveys = surveys_of(policy, SyntheticPanel(households=6000), world, 1)
    table = coverage_by_method(intervals(surveys, 0.6, 1, [], range(8), world), 0.6)
    pooled, by_order = (
        table.query("method == 'savers'"),
        table[table["method"].str.contains("child")],
    )
    assert by_order["coverage"].min() >= 7 / 8
    assert list(by_order["truth"]) == pytest.approx([0.6, 0.6 * world.later_children])
    assert list(by_order["median_estimate"]) == pytest.approx(list(by_order["truth"]), abs=0.08)
    assert 0.6 * world.later_children - 0.08 < pooled["median_estimate"].item() < 0.6 + 0.08


@pytest.mark.parametrize(
    "design",
    [
        {"habit": 0.3, "later_children": 2},
        {"older_children": 2, "faults": {"fostering": 0.1}},
        {"habit": 0.3, "cross_sections": True},
    ],
)
def test_a_design_that_cannot_be_simulated_is_refused(design):
    with pytest.raises(eb.InputError, match=r"habit|older_children"):
        Design.parse(design, "the design")
