"""The year's choices against direct maximisation, and the elasticities against derivatives."""

from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import RegularGridInterpolator
from scipy.optimize import brentq, minimize

from couple_panels import MODEL
from eulerbounds.studies.time_allocation.fit.first_step import with_same_time_use
from eulerbounds.studies.time_allocation.model import frisch, period
from eulerbounds.studies.time_allocation.model.time_use import blocks_of, time_use

PRICES = np.array([[0.7], [0.5]])
AT_HOME = np.array([[np.log(0.7)], [-np.inf]])


def in_hours(use):
    return 4160 * np.concatenate([use.hours, use.care]).ravel()


def time_utility(blocks, times):
    total = 0.0
    for block, x in zip(blocks, times, strict=True):
        inner = np.sum(np.exp(block.shifter) * x ** (1 - 1 / np.array(block.phi)))
        total -= inner ** (1 - block.rho) / (1 - block.rho)
    return total


@pytest.mark.parametrize(
    ("kids", "log_price", "expected"),
    [
        (False, np.log(PRICES), (2254.2, 2044.7, 0, 0)),
        (True, np.log(PRICES), (2304.2, 1521.5, 331.5, 654.1)),
        (True, AT_HOME, (2197.2, 0, 326.6, 1416.3)),
    ],
)
def test_check_values_exactly_and_from_the_table(kids, log_price, expected):
    assert in_hours(time_use(blocks_of(MODEL, kids), log_price)) == pytest.approx(expected, abs=0.1)
    table, axis = period.stage_of(MODEL, kids, 0).table, np.linspace(-10, 6, 201)
    found = RegularGridInterpolator((axis, axis), table)(np.maximum(log_price.T, -10))
    assert 4160 * found[0, [0, 1, 3, 4]] == pytest.approx(expected, abs=1)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # the search strays to no time at all
@pytest.mark.parametrize("kids", [False, True])
@pytest.mark.parametrize("prices", [(0.7, 0.5), (3, 0.2), (0.7, 0.01), (0.002, 1), (1e-4, 1e-4)])
def test_time_use_is_the_direct_maximum_at_corners_too(kids, prices):
    blocks = blocks_of(MODEL, kids, 1)

    def loss(log_times):
        times = np.exp(log_times).reshape(-1, 2)
        return (times.sum(axis=0) @ prices - time_utility(blocks, times)) / max(prices)

    spare = {"type": "ineq", "fun": lambda x: 1 - np.exp(x).reshape(-1, 2).sum(axis=0)}
    start = np.log([0.5, 0.5, 0.1, 0.2][: 2 * len(blocks)])
    search = partial(minimize, jac="cs", constraints=spare, method="SLSQP", tol=1e-15)
    near = search(loss, start)
    # Where the loss is large, the first search can stop short on some processors.
    found = search(lambda log_times: loss(log_times) / abs(near.fun), near.x)
    times = np.exp(found.x).reshape(-1, 2)
    ours = time_use(blocks, np.log(prices)[:, None])
    assert 4160 * ours.hours[:, 0] == pytest.approx(4160 * (1 - times.sum(axis=0)), abs=0.001)
    assert 4160 * ours.care[:, 0] == pytest.approx(4160 * times[1] if kids else 0, abs=0.001)
    assert ours.utility[0] == pytest.approx(time_utility(blocks, times), rel=1e-6)


phis = st.floats(0.06, 0.9)


@given(phis, phis, phis, phis, st.floats(-2, 0.9), st.floats(-2, 0.9), st.integers(0, 1000))
def test_no_nearby_use_of_time_is_better(phi_l1, phi_l2, phi_t1, phi_t2, rho_l, rho_t, seed):
    changes = {key: value for key, value in locals().items() if key != "seed"}
    blocks = blocks_of(with_same_time_use(MODEL, MODEL.changed(**changes)), True)
    generator = np.random.default_rng(seed)
    log_price = generator.uniform(-10, 6, (2, 200))
    use = time_use(blocks, log_price)
    assert (use.hours >= 0).all()
    times, price = np.array([1 - use.hours - use.care, use.care])[..., 0], np.exp(log_price[:, 0])

    def worth(x):
        return time_utility(blocks, x) - price @ x.sum(axis=0)

    for moved in times * np.exp(generator.normal(0, 0.01, (20, 2, 2))):
        feasible = moved / np.maximum(moved.sum(axis=0), 1)
        assert worth(feasible) <= worth(times) + 1e-9 * abs(worth(times))


def derivatives(hours_at):
    steps = 1e-4 * np.eye(2)[..., None]
    return np.hstack([np.log(hours_at(step) / hours_at(-step)) / 2e-4 for step in steps])


@pytest.mark.parametrize("kids", [False, True])
def test_frisch_elasticities_are_the_numerical_derivatives(kids):
    blocks, wages, mu, transfer = blocks_of(MODEL, kids), 40 * PRICES, 0.11, 2.4
    use = time_use(blocks, np.log(PRICES))
    net = frisch.to_net_wages(blocks, wages, use.hours, use.care)
    assert net[..., 0] == pytest.approx(
        derivatives(lambda step: time_use(blocks, np.log(PRICES) + step).hours), abs=1e-6
    )
    if kids:
        expected = np.array([[0.2180, 0.0430], [0.0912, 0.4771]])
        assert net[..., 0] == pytest.approx(expected, abs=1e-4)

    def at(q, step):
        hours = time_use(blocks, q + np.log(wages) + step).hours
        return hours, transfer + (wages * np.exp(step) * hours).sum()

    start = -np.log(40)
    income = at(start, 0)[1]

    def at_the_same_lambda(step):
        def gap(q):
            return q - start + mu * np.log(at(q, step)[1] / income)

        return at(brentq(gap, start - 0.1, start + 0.1, xtol=1e-14), step)[0]

    pretax = frisch.to_pretax_wages(net, wages * use.hours / income, mu)
    assert pretax[..., 0] == pytest.approx(derivatives(at_the_same_lambda), abs=1e-6)


def test_new_curvature_gets_shifters_that_keep_a_typical_couple_s_time():
    new = with_same_time_use(MODEL, MODEL.changed(phi_l1=0.4, rho_l=0.9, phi_t2=0.2, rho_t=0.3))
    assert abs(new.a_l1 - MODEL.a_l1) > 1
    for kids in (False, True):
        old, kept = (time_use(blocks_of(model, kids), np.log(PRICES)) for model in (MODEL, new))
        assert in_hours(kept) == pytest.approx(in_hours(old))
