import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import CubicHermiteSpline

from eulerbounds.numerics.envelope import Candidates, Splits, best_splits, raise_envelope
from eulerbounds.numerics.jit import helper
from eulerbounds.numerics.roots import MOST_STEPS, newton_step


@numba.njit
def envelope(points, grid):
    value, policy = np.full(len(grid), -np.inf), np.full(len(grid), np.nan)
    raise_envelope(points, grid, value, policy)
    return value, policy


def test_a_folded_grid_gives_the_maximum_that_brute_force_finds():
    """Maximise log(c) + w(m − c), where w is far from concave."""

    def later(saved):
        return np.log(saved + 1) + 0.08 * np.sin(3 * saved)

    saved = np.linspace(0, 8, 1500)
    slope = 1 / (saved + 1) + 0.24 * np.cos(3 * saved)
    saved, slope = saved[slope > 0.02], slope[slope > 0.02]
    cash = saved + 1 / slope
    assert (np.diff(cash) < 0).mean() > 0.2
    grid = np.linspace(1, 7, 80)
    points = Candidates(cash, later(saved) - np.log(slope), slope, 1 / slope)
    value, consumption = envelope(points, grid)
    tried = grid[:, None] * np.linspace(1e-3, 1, 20_000)
    worth = np.log(tried) + later(grid[:, None] - tried)
    assert value == pytest.approx(worth.max(axis=1), abs=1e-6)
    assert consumption == pytest.approx(tried[range(80), worth.argmax(axis=1)], abs=2e-3)
    assert np.diff(consumption).min() < -0.3


@given(st.integers(0, 10_000), st.integers(2, 12))
def test_every_rising_segment_is_tried(seed, size):
    generator = np.random.default_rng(seed)
    state, value, slope, policy = generator.normal(size=(4, size))
    grid = np.sort(generator.normal(size=25))
    best = np.full(25, -np.inf)
    for i in np.flatnonzero(np.diff(state) > 0):
        part = slice(i, i + 2)
        found = CubicHermiteSpline(state[part], value[part], slope[part], extrapolate=False)(grid)
        if i == size - 2:
            found = np.where(grid > state[-1], value[-1] + slope[-1] * (grid - state[-1]), found)
        best = np.fmax(best, found)
    assert envelope(Candidates(state, value, slope, policy), grid)[0] == pytest.approx(best)


def test_the_bracket_rescues_newton_s_method_where_it_would_diverge():
    x, low, high = 3.0, -40.0, 40.0
    for steps in range(MOST_STEPS):
        if abs(x - 0.5) > 1e-12:
            x, low, high = newton_step.py_func(
                x, np.arctan(x - 0.5), 1 / (1 + (x - 0.5) ** 2), low, high, steps
            )
    assert x == pytest.approx(0.5, abs=1e-12)


@helper
def root(spent, scale):
    return scale * np.sqrt(abs(spent))


split = best_splits(root)


@numba.njit
def splits(points, budgets):
    spent, future = np.full(len(budgets), np.nan), np.full(len(budgets), np.nan)
    split(points, 2.0, budgets, spent, future)
    return spent, future


@given(st.integers(0, 10_000))
def test_the_best_split_is_that_of_trying_every_segment(seed):
    draws = np.random.default_rng(seed)
    kept, spent = np.arange(8.0), draws.uniform(0.1, 5, 8)
    future, budgets = draws.normal(size=8), np.sort(draws.uniform(0, 14, 30))
    state = kept + spent
    rising = np.flatnonzero(np.diff(state) > 0)
    expected = []
    for budget in budgets:
        found = [(budget, future[0])] * int(budget < state[0])
        for left in rising:
            share = (budget - state[left]) / (state[left + 1] - state[left])
            if share >= 0 and (share < 1 or left == rising[-1]):
                found.append([y[left] + share * (y[left + 1] - y[left]) for y in (spent, future)])
        expected.append(max(found, key=lambda pair: 2 * abs(pair[0]) ** 0.5 + pair[1]))
    ours = splits(Splits(kept, spent, future), budgets)
    np.testing.assert_allclose(np.transpose(ours), expected, atol=1e-9)
