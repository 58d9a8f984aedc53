from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import eulerbounds as eb
from eulerbounds.estimators.run_summary import interval_coverage
from eulerbounds.model.calibrate import calibrate
from eulerbounds.model.settings import Model
from eulerbounds.model.solver import solve
from eulerbounds.model.tastes import by_order_and_age, per_child
from eulerbounds.simulation.panels import simulated_panel
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.studies.structural import estimator
from eulerbounds.studies.structural.lattice import Lattice
from eulerbounds.studies.structural.monte_carlo import compared_run, fit_theta, noisy_run
from eulerbounds.studies.structural.observations import observe, observe_run
from eulerbounds.studies.structural.problem import Problem
from eulerbounds.studies.structural.settings import Specification
from plain_inequality import UNGUARDED

# A short life, so that each solution takes a few milliseconds.
MODEL = calibrate(
    Model(
        arrival="probabilistic",
        last_birth_age=26,
        years_at_home=14,
        retirement_age=42,
        last_age=46,
        var_transitory=0.05,
        grid_points=40,
        quadrature_nodes=5,
    )
)


def fit(*arguments):
    return estimator.fit(Problem(*arguments))


def sample(taste=None, households=1500, run=0, error=0.1):
    simulator = Simulator(solve(MODEL, taste or per_child(0.4)), households, 8, seed=5)
    return observe(simulated_panel(simulator, run, error), 22)


@pytest.mark.parametrize("objective", ["normal", "logistic", "absolute", "differenced_log"])
def test_every_objective_recovers_theta_and_beta(objective):
    spec = Specification(free=("theta", "beta"), objective=objective)
    result = fit(replace(MODEL, beta=0.9), sample(error=0.05), spec)
    assert np.all(np.abs(result.estimate - [0.4, 0.95]) < 3.5 * result.se)
    assert np.all(result.se < 0.02)


def test_all_four_parameters_are_recovered():
    start = replace(MODEL, beta=0.92, rho=3.0, gamma=1.4)
    spec = Specification(free=("gamma", "rho", "beta", "theta"))
    result = fit(start, sample(households=6000, error=0.02), spec)
    assert result.names == ["theta", "beta", "rho", "gamma"]
    np.testing.assert_allclose(result.estimate, [0.4, 0.95, 2, 1.1], rtol=0.03)


def test_the_six_parameter_shifter_is_recovered():
    thetas = [0.1, 0.5, 0.3, 0.1, 0.0, 0.4]
    ages = np.array([[-1, -1, -1], [10, -1, -1], [11, 3, -1], [15, 12, 11]])
    np.testing.assert_allclose(by_order_and_age(thetas)(ages), [1, 1.1, 1.8, 2.0])
    data = sample(by_order_and_age(thetas), households=6000, error=0.02)
    result = fit(MODEL, data, Specification(taste="by_order_and_age"))
    np.testing.assert_allclose(result.estimate, thetas, atol=0.04)


def test_differenced_logs_ignore_a_household_s_own_error():
    data, spec = sample(), Specification(objective="differenced_log")
    habit = np.random.default_rng(0).lognormal(0.3, 0.5, 1500)[data.household]
    scaled = data._replace(consumption=data.consumption * habit)
    assert fit(MODEL, scaled, spec).estimate == pytest.approx(fit(MODEL, data, spec).estimate)


@pytest.mark.parametrize(
    ("objective", "law"), [("normal", stats.norm), ("logistic", stats.logistic)]
)
def test_the_optimum_and_likelihood_equal_scipy_s(objective, law):
    data, spec = sample(households=300), Specification(objective=objective)
    problem = Problem(MODEL, data, spec)
    best = optimize.minimize(
        lambda x: -law.logpdf(problem.residuals(x[:1]), scale=x[1]).sum(),
        [0.2, 0.1],
        method="Nelder-Mead",
    )
    result = fit(MODEL, data, spec)
    assert result.estimate[0] == pytest.approx(best.x[0], abs=0.1 * result.se[0])
    assert problem.log_likelihood(result.fitted) == pytest.approx(-best.fun, abs=0.02)


@pytest.mark.slow
def test_standard_errors_match_the_spread_when_errors_persist_in_a_household():
    fits = []
    for run in range(40):
        data = sample(households=300, run=run, error=0)
        noise = np.random.default_rng(run).normal(0, 0.2, 300)[data.household]
        fits.append(
            fit(MODEL, data._replace(consumption=data.consumption + noise), Specification())
        )
    spread = np.std([result.estimate for result in fits], ddof=1)
    assert np.mean([result.se for result in fits]) == pytest.approx(spread, rel=0.3)


@pytest.mark.parametrize("theta", [0, 0.4])
def test_the_tests_reject_only_when_children_matter(theta):
    data, spec = sample(per_child(theta)), Specification(free=("theta", "beta"))
    tests = estimator.no_children_tests(Problem(MODEL, data, spec), fit(MODEL, data, spec))
    assert (tests["lr_p"] < 0.01) == (tests["wald_p"] < 0.01) == (theta > 0)


def assert_no_estimate(result, reason):
    assert not result.converged
    assert reason in result.failure
    assert np.isnan([*result.estimate, *result.se, *result.fitted]).all()


def test_an_unfinished_search_gives_no_estimate(monkeypatch):
    monkeypatch.setattr(estimator, "MOST_STEPS", 1)
    assert_no_estimate(fit(MODEL, sample(), Specification()), "no optimum")


def test_an_edge_gives_no_estimate():
    data = sample()
    misers = data._replace(consumption=data.consumption / 100)
    assert_no_estimate(fit(MODEL, misers, Specification(free=("beta",))), "beta is at the edge")


def test_a_parameter_that_is_not_in_the_data_gives_no_estimate():
    data = sample()
    childless_and_old = (data.schedule == data.schedule.max()) & (data.year > 5)
    data = type(data)(*(column[childless_and_old] for column in data))
    assert_no_estimate(fit(MODEL, data, Specification()), "do not identify")


@pytest.mark.parametrize("theta", [0.013, 0.47])
def test_shared_solutions_give_the_estimate_of_a_solution_at_each_theta(theta):
    simulator = Simulator(solve(MODEL, per_child(theta)), 8000, 8, seed=5)
    data, plain = observe_run(simulator, 0), observe(simulated_panel(simulator, 0), 22)
    for ours, theirs in zip(data, plain, strict=True):
        np.testing.assert_allclose(ours, theirs, rtol=1e-6)
    data = data._replace(consumption=data.consumption + np.random.default_rng(0).normal(size=64000))
    shared, exact = fit_theta(Lattice(MODEL), data)[1], fit(MODEL, data, Specification())
    assert shared.estimate == pytest.approx(exact.estimate, abs=0.1 * exact.se.item())
    assert shared.se == pytest.approx(exact.se, rel=0.03)


@pytest.mark.slow
def test_the_score_interval_covers_in_small_panels_where_the_usual_one_does_not():
    model = calibrate(Model(arrival="probabilistic", grid_points=30, quadrature_nodes=4))
    simulator, lattice = Simulator(solve(model, per_child(0.3)), 1000, 5, seed=5), Lattice(model)
    runs = pd.DataFrame(noisy_run(simulator, lattice, run, 1.0) for run in range(400))
    found = interval_coverage(runs.assign(theta=0.3), ["theta"]).iloc[0]
    assert found["wald_coverage"] < 0.92 < 0.93 <= found["coverage"] < 0.98


def test_the_comparison_has_the_interval_that_a_user_would_get():
    model = calibrate(Model(arrival="probabilistic", grid_points=30, quadrature_nodes=4))
    simulator = Simulator(solve(model, per_child(0.5)), 2000, 20, seed=5)
    found = pd.DataFrame(compared_run(simulator, 0, 0.1, {}, 40)).set_index("method")["estimate"]
    theirs = eb.bounds(
        simulated_panel(simulator, 0, 0.1), rho=2, beta=0.95, interest=1.03, **UNGUARDED
    )
    ends = 2 * theirs.inequality[["ci_low", "ci_high"]].iloc[0]
    assert list(found[["inequality_low", "inequality_high"]]) == pytest.approx(list(ends))
