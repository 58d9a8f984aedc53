from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

import eulerbounds as eb
from eulerbounds.model.calibrate import crowded_grid
from eulerbounds.model.egm import Income
from eulerbounds.studies.habits.designs import draw_shocks, rouwenhorst
from eulerbounds.studies.habits.model.economy import Economy
from eulerbounds.studies.habits.model.euler_errors import errors_on_paths
from eulerbounds.studies.habits.model.simulator import Shocks, simulate
from eulerbounds.studies.habits.model.solver import solve
from habit_panels import SOURCE, WITH_CHILDREN, panel_of, policy_of


def test_consumption_equals_that_of_a_separate_solver_that_bisects():
    points = {(1, 1, 1): 0.9843, (20, 2, 1): 0.9982, (20, 2, 0.8): 0.8537, (39, 2, 1): 1.2740}
    for (period, cash, habit), expected in points.items():
        found = policy_of(SOURCE).consume(period - 1, 3, cash, habit)
        assert found == pytest.approx(expected, abs=0.001)


@pytest.mark.parametrize(("rho", "alpha", "debt"), [(2, 0.5, 0), (5, 0.85, 0), (3, 0.6, 0.3)])
def test_a_certain_life_equals_direct_maximisation(rho, alpha, debt):
    """Income grows, so the limit binds at first, and a child comes and goes."""
    periods, beta, interest, growth = 9, 0.9, 1.03, 1.12
    taste, sure = 0.4 * np.isin(np.arange(periods), [4, 5]), np.ones(1)
    limit = np.append(np.full(periods - 1, -float(debt)), 0)
    economy = Economy(
        rho, alpha, beta, interest * sure, np.ones((1, 1)), taste[:, None],
        (Income(growth * sure, sure, sure, sure),) * (periods - 1), limit,
        crowded_grid(5, 400, 0.1), 120,
    )  # fmt: skip
    growths = np.append(1, np.full(periods - 1, growth))
    shocks = Shocks(np.zeros((periods, 1), int), growths[:, None], np.ones((periods, 1)))
    income = growths.cumprod()
    ours = simulate(solve(economy), shocks).consumption[:, 0] * income

    def loss(logs):
        relative = logs - alpha * np.append(0, logs[:-1])
        return beta ** np.arange(periods) @ np.exp(taste + (1 - rho) * relative)

    def room(logs):
        discount = interest ** -np.arange(periods)
        return np.cumsum((income - np.exp(logs)) * discount) / discount - limit * income

    best = minimize(
        loss, np.log(income), constraints={"type": "ineq", "fun": room}, options={"ftol": 1e-13}
    )
    assert best.success
    assert (room(best.x)[:-1] < 1e-6).any()
    assert (room(best.x) > 0.01).any()
    np.testing.assert_allclose(ours, np.exp(best.x), rtol=1e-3)


def test_euler_errors_are_small_and_see_a_wrong_policy():
    policy = policy_of(WITH_CHILDREN)
    shocks = draw_shocks(WITH_CHILDREN, policy.economy, 2, 0, 0)
    assert errors_on_paths(policy, shocks).max() < 1e-4
    for wrong in ({"beta": 0.94}, {"alpha": 0.45}, {"taste": 0 * policy.economy.taste}):
        mistaken = replace(policy, economy=replace(policy.economy, **wrong))
        assert errors_on_paths(mistaken, shocks).max() > 1e-3


@given(st.integers(2, 9), st.floats(-0.9, 0.9), st.floats(0.01, 0.2))
def test_the_chain_has_the_conditional_moments_of_its_autoregression(states, persistence, sd):
    points, chain = rouwenhorst(states, persistence, sd)
    np.testing.assert_allclose(chain.sum(axis=1), 1)
    np.testing.assert_allclose(chain @ points, persistence * points, atol=1e-12)
    np.testing.assert_allclose(chain @ points**2 - (chain @ points) ** 2, sd**2)


def test_each_household_has_its_own_returns():
    returns = panel_of(SOURCE, households=20_000)["gross_return"].to_numpy().reshape(-1, 13)
    slope, _ = np.polyfit(returns[:, :-1].ravel(), returns[:, 1:].ravel(), 1)
    assert slope == pytest.approx(0.6, abs=0.01)
    np.testing.assert_allclose(returns.mean(axis=0), 1.05, atol=0.001)
    np.testing.assert_allclose(returns.std(axis=0), 0.025 / 0.8, rtol=0.03)


def test_a_panel_depends_on_its_seed_and_run_and_noise_changes_only_consumption():
    small = {"households": 200, "grid_points": 20, "periods": 10, "first_seen": 2, "waves": 6}
    first, noisy = (eb.simulate_habits(3, noise=noise, **small) for noise in (0, 0.04))
    assert first.equals(eb.simulate_habits(3, **small))
    assert not first.equals(eb.simulate_habits(4, **small))
    assert not first.equals(eb.simulate_habits(3, seed=1, **small))
    assert first.drop(columns="consumption").equals(noisy.drop(columns="consumption"))
    assert np.log(noisy["consumption"] / first["consumption"]).var() == pytest.approx(
        0.04, rel=0.15
    )
    assert set(first["source"]) == {"synthetic"}


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"alfa": 0.5}, "Did you mean 'alpha'"),
        ({"rho": 1}, "rho: should be greater than 1"),
        ({"waves": 30}, "end in period 44"),
        ({"sd_return": 0.2, "return_persistence": 0.95}, "Lower sd_return"),
        ({"noise": -1}, "noise: "),
    ],
)
def test_a_bad_design_is_refused(settings, message):
    with pytest.raises(eb.InputError, match=message):
        eb.simulate_habits(**settings)
