from functools import partial
from itertools import product

import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import make_interp_spline
from scipy.optimize import brentq
from scipy.stats import pmean

from eulerbounds.numerics import elementary
from eulerbounds.numerics.brent import root
from eulerbounds.numerics.cubic import cubic
from eulerbounds.numerics.power_mean import power_mean
from eulerbounds.numerics.search import interpolate_rows, sorted_rows


def applied(function, values):
    return np.array(numba.njit(lambda xs: [function(x) for x in xs])(values), dtype=float)


@pytest.mark.parametrize(
    ("precision", "dtype", "tolerance"), [("single", "f4", 4e-7), ("double", "f8", 2e-14)]
)
def test_log_and_exp_match_numpy(precision, dtype, tolerance):
    x = np.random.default_rng(0).uniform(-100, 100, 20_000).astype(dtype)
    x[:10_000] /= 200
    exp2, log2 = (getattr(elementary, f"{name}_{precision}") for name in ("exp2", "log2"))
    np.testing.assert_allclose(applied(exp2, x), np.exp2(x.astype(float)), rtol=tolerance)
    y = np.exp2(x)
    np.testing.assert_allclose(applied(log2, y), np.log2(y.astype(float)), rtol=tolerance)


def test_cubic_interpolation_is_exact_for_a_cubic_and_straight_beyond_the_grid():
    curve, places = np.polynomial.Polynomial([1, -2, 0.5, 0.3]), np.linspace(-2, 8, 41)
    values = curve(np.arange(7.0))
    found = numba.njit(lambda ys, xs: [cubic(ys, x) for x in xs])(values, places)
    line = make_interp_spline(np.arange(7), values, k=1)(places)
    np.testing.assert_allclose(found, np.where((places < 0) | (places > 6), line, curve(places)))


def test_sine_and_cosine_match_numpy():
    angle = np.linspace(-np.pi, np.pi, 5001, dtype="f4")
    expected = np.column_stack([np.sin(angle.astype(float)), np.cos(angle.astype(float))])
    np.testing.assert_allclose(applied(elementary.sine_cosine_single, angle), expected, atol=1e-6)


@numba.njit
def compiled_power_mean(values, weights, rho):
    out = np.empty(values.shape[1])
    power_mean(values, weights, rho, out)
    return out


@given(st.one_of(st.just(2.0), st.floats(0.05, 40)), st.integers(1, 9), st.integers(0, 99))
def test_power_mean_matches_scipy(rho, nodes, seed):
    generator = np.random.default_rng(seed)
    values = np.sort(generator.lognormal(size=(nodes, 37)), axis=0)
    weights = generator.dirichlet(np.ones(nodes))
    expected = pmean(values, -rho, axis=0, weights=weights[:, None])
    np.testing.assert_allclose(compiled_power_mean(values, weights, rho), expected, rtol=1e-11)


@pytest.mark.parametrize("points", [*range(10, 30), 73, 74, 79, 80, 81, 82, 83, 84, 120, 155, 1000])
def test_search_matches_scipy_inside_on_and_beyond_the_nodes(points):
    generator = np.random.default_rng(points)
    nodes = np.cumsum(generator.uniform(0.1, 1, (3, points)), axis=1).astype("f4")
    values = generator.normal(size=points).astype("f4")
    for row in range(3):
        x = np.append(nodes[row], generator.uniform(-1, nodes[row, -1] + 1, 3000)).astype("f4")
        found = interpolate_rows(sorted_rows(nodes, values), np.full(len(x), row, "u4"), x)
        np.testing.assert_allclose(found, make_interp_spline(nodes[row], values, 1)(x), atol=2e-5)


@pytest.mark.parametrize("close", [1e-3, 1e-14])
def test_the_root_search_takes_scipys_steps(close):
    """On smooth, flat and jumping functions, some with several roots."""
    random = np.random.default_rng(0)

    def steps(search, function, ends):
        tried = []
        return search(lambda x: tried.append(x) or function(x), *ends), tried

    for shape, _ in product((np.positive, np.tanh, np.sign, np.cbrt, np.round), range(40)):
        curve = np.polynomial.Polynomial.fromroots(random.uniform(-2, 2, 3))
        case = (
            (lambda x, shape=shape, curve=curve: shape(curve(x))),
            random.permutation([-3.0, 4.0]),
        )
        found, tried = steps(partial(root, close=close), *case)
        expected, scipys = steps(partial(brentq, xtol=close), *case)
        assert found == pytest.approx(expected, abs=2 * close)
        # Where SciPy's compiler fuses a product with a sum, the last steps can differ.
        assert tried[:6] == pytest.approx(scipys[:6], abs=1e-9)


def test_the_root_search_refuses_what_has_no_root():
    with pytest.raises(ValueError, match="sign"):
        root(np.exp, 0, 1, 1e-6)
    with pytest.raises(ArithmeticError):
        root(lambda x: x if abs(x) == 1 else np.nan, -1, 1, 1e-6)
