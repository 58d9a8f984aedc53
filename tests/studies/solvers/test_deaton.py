import numpy as np
import pytest

from eulerbounds.studies.solvers import nested
from eulerbounds.studies.solvers.contest import compare
from eulerbounds.studies.solvers.economy import Data, Economy
from eulerbounds.studies.solvers.settings import Deaton


@pytest.mark.slow
@pytest.mark.parametrize("beta", [0.7, 0.95, 0.99])
def test_the_three_solvers_agree(beta):
    pytest.importorskip("casadi", reason="MPEC needs the optional package casadi")
    runs = compare(Economy(Deaton(), beta), seed=0, runs=[0])[0].set_index("method")
    np.testing.assert_allclose(runs.estimate, 2, atol=0.03)
    assert np.ptp(runs.estimate) < 0.005
    # MPEC solves the equations of time iteration. The EGM's grid differs, most at the kink.
    assert runs.consumption_gap["mpec"] < 1e-4
    assert runs.consumption_gap["egm"] < 0.02


@pytest.mark.parametrize("solver", [nested.solve_by_egm, nested.solve_by_time_iteration])
def test_the_rich_consume_the_perfect_foresight_share(solver):
    solution = solver(Economy(Deaton(grid_max=1e5, grid_points=300), 0.9), 3.0)
    propensity = np.diff(solution(np.array([5e4, 6e4]))) / 1e4
    assert propensity == pytest.approx(1 - (1.05 * 0.9) ** (1 / 3) / 1.05, rel=0.01)


def test_a_search_that_ends_at_the_edge_gives_no_estimate():
    cash = np.linspace(1, 50, 200)
    result = nested.estimate(nested.solve_by_egm, Economy(Deaton(), 0.7), Data(cash, cash))
    assert np.isnan(result.rho)
