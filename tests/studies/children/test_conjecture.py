"""The conjectured fault of timing changes the first year's policy, and nothing else."""

import numpy as np
import pytest

from eulerbounds.estimators.estimates import SPECIFICATIONS
from eulerbounds.estimators.euler import estimate
from eulerbounds.model.calibrate import calibrate
from eulerbounds.model.settings import Model
from eulerbounds.model.solver import solve
from eulerbounds.model.tastes import per_child
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.studies.children.conjecture import MistimedPolicy


@pytest.fixture(scope="module")
def policies():
    policy = solve(calibrate(Model(kappa=None, low_income_prob=0.003)), per_child(1.0))
    return policy, MistimedPolicy(policy.calibration, policy.cash, policy.taste)


@pytest.mark.parametrize("births", [[], [22, 30], [23, 24, 25]])
def test_only_the_first_year_follows_another_schedule(policies, births):
    right, mistimed = policies
    cash = np.array([0.8, 1.0, 2.0])
    expected = right.consumption(22, cash, [23, 24, 25])
    np.testing.assert_array_equal(mistimed.consumption(22, cash, births), expected)
    later = (policy.consumption(23, cash, births) for policy in policies)
    np.testing.assert_array_equal(*later)


def test_it_biases_an_estimate_that_the_euler_equation_makes_exact(policies):
    column = SPECIFICATIONS.index({"sample": "all", "estimator": "gmm", "instrument": "cohort"})
    right, mistimed = (
        estimate(Simulator(policy, 50_000, 20, 1).sums(range(20)), 40).values[:, column]
        for policy in policies
    )
    standard_error = right.std(ddof=1) / np.sqrt(len(right))
    assert right.mean() == pytest.approx(1, abs=3 * standard_error)
    assert (mistimed - right).mean() > 3 * standard_error
