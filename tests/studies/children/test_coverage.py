import pytest

import eulerbounds as eb
from eulerbounds.simulation.design import SyntheticPanel
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.studies.children.coverage import coverage


@pytest.fixture(scope="module")
def policy():
    return eb.solve(0.5)


def test_coverage_counts_the_intervals_of_the_public_function(policy):
    design = SyntheticPanel(households=900)
    table = coverage(Simulator(policy, 900, 8, 1), 0.5, design, [40, 45], range(4))
    panels = [
        eb.simulate_panel(policy, run, households=900, window=8, seed=1, measurement_error=0.25)
        for run in range(4)
    ]
    for row in table.itertuples():
        found = [eb.bounds(panel, split_age=row.split_age, rho=2).intervals for panel in panels]
        held = [one.theta_ci_low[0] <= 0.5 <= one.theta_ci_high[0] for one in found]
        assert (row.coverage, row.panels, row.failed) == (sum(held) / 4, 4, 0)


def test_a_panel_without_an_interval_is_counted(policy):
    table = coverage(Simulator(policy, 2, 2, 1), 0.5, SyntheticPanel(), [45], range(3))
    assert table.failed.tolist() == [3]
    assert table.coverage.isna().all()


def test_a_split_after_children_start_to_leave_is_warned_of(policy):
    panel = eb.simulate_panel(policy, households=5000)
    early, late = (eb.bounds(panel, split_age=age, rho=2) for age in (40, 45))
    assert early.intervals.theta_upper[0] == pytest.approx(0.5, abs=0.05)
    assert late.intervals.theta_upper[0] < 0.3
    assert not any("peaks at age" in warning for warning in early.warnings)
    assert any("peaks at age 42" in warning for warning in late.warnings)
