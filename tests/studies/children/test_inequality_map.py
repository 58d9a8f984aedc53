"""The inequality bounds in large samples of the life-cycle model."""

import numpy as np
import pandas as pd
import pytest

import eulerbounds as eb
from eulerbounds.estimators.intersection import intersection
from eulerbounds.studies.children.containment import map_containment
from eulerbounds.studies.children.inequality_map import map_rows
from quick import cell_sample

SCENARIOS = {
    "baseline": {},
    "probabilistic": {"arrival": "probabilistic"},
    "beta90": {"beta": 0.9},
    "beta99": {"beta": 0.99},
    "kappa1": {"kappa": 1},
    "no_growth": {"growth_scale": 0},
    "zero_income": {"kappa": None, "low_income_prob": 0.003},
}
DRIFT = np.log(1.03 * 0.95) / 2


@pytest.fixture(scope="module")
def reference(shared):
    return pd.read_csv(shared / "reference/inequality_population.csv", index_col=[0, 1])


@pytest.fixture(scope="module")
def policy():
    return eb.solve(0.5)


def plain_limits(rows, **options):
    cells = cell_sample(rows, **options).cells
    change, growth = cells.used["kid_change"], cells.used["growth"]
    slopes = (growth - DRIFT) / change
    return slopes[change < 0].max(), slopes[change > 0].min()


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_the_intersection_holds_theta_and_equals_the_reference(reference, scenario):
    for theta, expected in reference.loc[scenario].iterrows():
        sums = eb.simulate(eb.solve(theta, **SCENARIOS[scenario]), 4, households=100_000)
        lower, upper, rejected = intersection(sums, np.log(sums.discount) / 2)
        found = [2 * lower.mean(), 2 * upper.mean()]
        assert not rejected.any()
        assert found[0] <= theta <= found[1]
        assert found == pytest.approx(list(expected[["lower", "upper"]]), abs=0.03)


def test_wealth_cells_equal_the_reference(reference, policy):
    found = plain_limits(eb.simulate_panel(policy, households=100_000), wealth_cells=True)
    expected = reference.loc[("baseline", 0.5), ["lower_wealth", "upper_wealth"]]
    assert 2 * np.array(found) == pytest.approx(list(expected), abs=0.03)


def test_sums_give_the_cells_of_the_panel_also_when_tastes_fall(policy):
    rows, sums = eb.simulate_panel(policy, households=3000), eb.simulate(policy, households=3000)
    years = rows["age"] - 22
    rows["consumption"] *= np.exp(-0.02 / 37 * years * (years + 1) / 2)
    lower, upper, papers_lower, _ = map_rows(sums, 40, "taste_fall", 0.02)
    assert [lower["mean"], upper["mean"]] == pytest.approx(
        2 * np.array(plain_limits(rows)), abs=1e-3
    )
    old = rows.assign(y=np.log(rows["consumption"])).groupby("household")[["y", "kids"]].diff()
    old = old[rows["age"] > 40].dropna()
    assert papers_lower["mean"] == pytest.approx(
        2 * np.polyfit(old["kids"], old["y"], 1)[0], abs=1e-4
    )


def test_a_false_drift_breaks_our_bounds_and_not_the_paper_s(policy):
    sums = eb.simulate(policy, 3)
    ours, papers = (
        pd.DataFrame(
            {"setting": "drift_error", "value": value, "theta": 0.5} | row
            for value in (0, 0.02)
            for row in map_rows(sums, 40, "drift_error", value)
            if row["estimator"] == estimator
        )
        for estimator in ("inequality", "loglinear")
    )
    table = map_containment(papers, ours).set_index(["estimator", "value"])
    assert list(table.loc["inequality", "holds"]) == [True, False]
    assert list(table.loc["inequality", "rejected"]) == [False, True]
    assert table.loc["loglinear", "width"].nunique() == 1
