from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.interpolate import PchipInterpolator

import eulerbounds as eb
import plain
from eulerbounds.model.euler_errors import euler_errors
from eulerbounds.model.policy import Policy
from eulerbounds.model.settings import Model
from eulerbounds.simulation.simulator import Simulator

CASES = {
    "baseline": {},
    "borrowing": {"kappa": 0.6, "rho": 3.5},
    "natural limit": {"kappa": None, "rho": 1.5},
    "log utility": {"rho": 1, "gamma": 2, "retirement_growth": 0.97},
    "zero income": {"kappa": None, "low_income_prob": 0.003},
    "low income": {"kappa": 0.6, "low_income_prob": 0.1, "low_income": 0.3, "rho": 0.7},
    "by chance": {"arrival": "probabilistic", "kappa": 0.3, "rho": 4},
    "early leavers": {"arrival": "probabilistic", "years_at_home": 5},
    "zero income by chance": {"arrival": "probabilistic", "kappa": None, "low_income_prob": 0.003},
}
SHORT = {"last_birth_age": 24, "years_at_home": 2, "retirement_age": 27, "last_age": 29}


@cache
def solved(case):
    return eb.solve(0.5, **CASES[case])


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("births", [(), (30,), (22, 23, 43)])
@pytest.mark.filterwarnings("ignore:kappa null leaves the natural limit")
def test_policy_satisfies_a_separately_written_euler_equation(case, births):
    model, policy = Model(**CASES[case]), solved(case)
    for age in (22, 28, 29, 30, 42, 43, 50, 51, 57, 58, 59, 60, 63, 64, 79):
        cash = plain.limit(model, age) + np.linspace(0.3, 8, 60)
        implied = plain.euler_consumption(model, 0.5, policy, age, births, cash)
        errors = np.abs(policy.consumption(age, cash, births) / implied - 1)
        assert errors.mean() < 1e-3, age
        assert errors.max() < 1e-2, age


@pytest.mark.parametrize(
    ("changes", "births"),
    [
        ({"kappa": 0.4, "rho": 3}, (24,)),
        ({"kappa": 0.0, "rho": 1}, (22, 23)),
        ({"kappa": 0.2, "rho": 0.6, "arrival": "probabilistic"}, ()),
    ],
)
def test_policy_matches_value_function_iteration(changes, births):
    """Brute force: try thousands of savings levels. It uses no Euler equation."""
    changes = changes | SHORT | {"quadrature_nodes": 3, "gamma": 1.5}
    model, theta, rho = Model(**changes), 0.7, changes["rho"]
    policy, spendable = eb.solve(theta, **changes), np.geomspace(0.05, 12, 250)

    @cache
    def best(age, family):
        floor = plain.limit(model, age)
        saved = np.linspace(0, 10, 5001) if age < model.last_age else np.zeros(1)
        c = np.maximum(spendable[:, None] - saved, 1e-9)
        utility = np.log(c) if rho == 1 else c ** (1 - rho) / (1 - rho)
        value = np.where(c > 1e-9, plain.taste(model, theta, age, family) * utility, -np.inf)
        for chance, later in plain.futures(model, age, family) if age < model.last_age else ():
            for weight, growth, income in plain.shocks(model, age + 1):
                ahead = best(age + 1, later)[0](model.interest * (floor + saved) / growth + income)
                value = value + model.beta * chance * weight * growth ** (1 - rho) * ahead
        choice = c[np.arange(len(c)), value.argmax(axis=1)]
        return PchipInterpolator(floor + spendable, value.max(axis=1)), choice

    inside = (spendable > 0.5) & (spendable < 4)
    for age in range(22, 29):
        ours = policy.consumption(age, plain.limit(model, age) + spendable, births)
        np.testing.assert_allclose(ours[inside], best(age, births)[1][inside], rtol=6e-3)


@settings(max_examples=15)
@given(st.floats(0.3, 8), st.floats(0.9, 1.0), st.floats(-0.3, 1), st.floats(0.7, 2))
def test_closed_form_without_risk_for_a_household_too_rich_to_be_constrained(
    rho, beta, theta, gamma
):
    certain = {"var_permanent": 0, "var_transitory": 0, "grid_max": 3000, "grid_points": 200}
    changes = SHORT | certain | {"rho": rho, "beta": beta, "gamma": gamma}
    model, ages, births, cash = Model(**changes), np.arange(22, 30), (23,), 1500.0
    prices = model.interest ** -(ages - 22.0)
    growth, income = np.array([plain.shocks(model, age)[0][1:] for age in ages[1:]]).T
    wealth = cash + prices[1:] @ (np.cumprod(growth) * income)
    weights = np.array([plain.taste(model, theta, age, births) for age in ages])
    path = (weights * (beta * model.interest) ** (ages - 22)) ** (1 / rho)
    ours = eb.solve(theta, **changes).consumption(22, cash, births)
    assert ours == pytest.approx(wealth / (prices @ path), rel=1e-3)


@pytest.mark.parametrize("case", CASES)
def test_mean_euler_error_on_simulated_paths(case):
    policy = solved(case)
    paths = Simulator(policy, 300, 38, seed=1).paths(0)
    schedules = paths.households.schedules
    errors = [euler_errors(policy, t, schedules, paths.cash[:, t].astype(float)) for t in range(38)]
    assert np.mean(errors) < 1e-3


def test_reported_euler_errors_equal_the_plain_ones_and_expose_a_coarse_grid():
    changes = CASES["by chance"] | {"grid_points": 10}
    policy, cash = eb.solve(0.5, **changes), np.linspace(0.5, 5, 50)
    implied = plain.euler_consumption(Model(**changes), 0.5, policy, 30, (25,), cash)
    expected = np.abs(implied / policy.consumption(30, cash, (25,)) - 1)
    reported = euler_errors(policy, 8, np.full(50, policy._schedule([25])), cash)
    np.testing.assert_allclose(reported, expected, atol=1e-5)
    assert reported.max() > 1e-3


@pytest.mark.parametrize("case", ["borrowing", "natural limit", "zero income", "low income"])
def test_limits_follow_the_recursion(case):
    expected = [plain.limit(Model(**CASES[case]), age) for age in range(22, 81)]
    np.testing.assert_allclose(solved(case).calibration.limit, expected, atol=1e-12)


def test_transitory_shock_has_mean_one():
    calibration = solved("low income").calibration
    assert calibration.transitory_nodes @ calibration.transitory_weights == pytest.approx(1)


def test_a_future_birth_matters_only_with_foresight():
    foreseen, surprise = solved("baseline"), solved("by chance")
    assert foreseen.consumption(28, 2.0, [29]) < foreseen.consumption(28, 2.0) - 0.05
    assert surprise.consumption(28, 2.0, [29]) == surprise.consumption(28, 2.0)


@pytest.mark.parametrize("rho", [0.1, 60])
def test_extreme_risk_aversion_gives_an_increasing_policy(rho):
    policy = eb.solve(0.1, rho=rho, **CASES["zero income by chance"])
    assert (np.diff(policy.consumption(30, np.linspace(0.1, 10, 50))) > 0).all()


def test_a_stored_policy_opens_whole_and_a_cut_one_is_named(tmp_path):
    policy, path = solved("by chance"), tmp_path / "policy.npz"
    policy.save(path)
    assert Policy.load(path).consumption(35, 1.7, [30]) == policy.consumption(35, 1.7, [30])
    path.write_bytes(path.read_bytes()[:-100])
    with pytest.raises(eb.InputError, match=r"policy\.npz is damaged"):
        Policy.load(path)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((21, 1.0), "age"),
        ((30, -1.0), "cash"),
        ((30, 1.0, [25, 25]), "births"),
        ((30, 1, [44]), "births"),
    ],
)
def test_impossible_states_are_refused(arguments, message):
    with pytest.raises(eb.InputError, match=message):
        solved("baseline").consumption(*arguments)
