import numpy as np
import pytest

import eulerbounds as eb
from eulerbounds.simulation.design import SyntheticPanel
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.studies.children.coverage import coverage_by_method, intervals, papers_coverage
from eulerbounds.studies.children.settings import Design


@pytest.fixture(scope="module")
def policy():
    return eb.solve(0.5)


@pytest.mark.parametrize(("gap", "drift_error", "taste_fall"), [(1, 0, 0), (2, 0.01, 0.01)])
def test_coverage_counts_the_intervals_of_the_public_function(policy, gap, drift_error, taste_fall):
    design = SyntheticPanel(households=900, wave_gap=gap)
    simulator = Simulator(policy, 900, design.window, 1)
    world = Design(drift_error=drift_error, taste_fall=taste_fall)
    found = intervals(simulator, 0.5, design, [45], range(4), world)
    sample = {"households": 900, "window": design.window, "seed": 1, "wave_gap": gap}
    drift, expected = np.log(1.03 * 0.95) / 2 + drift_error, []
    for run in range(4):
        rows = eb.simulate_panel(policy, run, measurement_error=0.25, **sample)
        years = rows["age"] - 22
        rows["consumption"] *= np.exp(-taste_fall / 37 * years * (years + 1) / 2)
        plain, parity = (eb.bounds(rows, drift=drift, parity_cells=on) for on in (False, True))
        tables = (plain.inequality, parity.inequality, plain.intervals)
        expected.append([2 * table[["ci_low", "ci_high"]].to_numpy()[0] for table in tables])
    low, high = np.transpose(expected)
    table = coverage_by_method(found, 0.5)
    assert list(table["coverage"]) == list(((low <= 0.5) & (high >= 0.5)).mean(axis=1))
    assert list(table["rejected"]) == list(np.isnan(low).mean(axis=1))
    assert list(table["median_width"]) == pytest.approx(np.nanmedian(high - low, axis=1))
    papers = papers_coverage(found, 0.5).iloc[0]
    assert list(papers[["coverage", "panels", "failed"]]) == [table["coverage"].iloc[-1], 4, 0]


def test_a_panel_without_an_interval_is_counted(policy):
    world = Design(remedy={"common_shock": "estimate"})
    found = intervals(Simulator(policy, 2, 2, 1), 0.5, SyntheticPanel(), [45], range(3), world)
    for table in (papers_coverage(found, 0.5), coverage_by_method(found, 0.5)):
        assert set(table.failed) == {3}
        assert table.coverage.isna().all()


def test_the_demonstration_panel_s_interval_holds_its_truth_and_the_paper_s_does_not(policy):
    rows = eb.simulate_panel(policy, households=1800, window=8, measurement_error=0.25)
    result = eb.bounds(rows, synthetic=True, truth=0.25)
    assert result.inequality.ci_low[0] < 0.25 < result.inequality.ci_high[0]
    assert result.intervals.ci_high[0] < 0.25
    assert "The true θ/ρ of this synthetic panel is 0.250" in " ".join(str(result).split())


def test_a_split_after_children_start_to_leave_is_warned_of(policy):
    panel = eb.simulate_panel(policy, households=5000)
    early, late = (eb.bounds(panel, split_age=age, rho=2) for age in (40, 45))
    assert early.intervals.theta_upper[0] == pytest.approx(0.5, abs=0.05)
    assert late.intervals.theta_upper[0] < 0.3
    assert not any("peaks at age" in warning for warning in early.warnings)
    assert any("peaks at age 42" in warning for warning in late.warnings)
