import numpy as np
import pytest
from scipy import stats

import eulerbounds as eb
import plain
from eulerbounds.model.family import NEVER, families, schedule_probabilities
from eulerbounds.model.settings import Model
from eulerbounds.simulation.panels import panel_sums
from eulerbounds.simulation.simulator import BATCH_RUNS, Simulator

RISKY = {"arrival": "probabilistic", "kappa": 0.3, "low_income_prob": 0.05, "low_income": 0.4}


@pytest.fixture(scope="module")
def policy():
    return eb.solve(0.5, **RISKY)


@pytest.mark.parametrize("changes", [{}, RISKY | {"rho": 3.3, "grid_points": 130}])
def test_kernel_matches_a_plain_simulation_of_each_household(changes):
    policy = eb.solve(0.5, **changes)
    paths = Simulator(policy, 5000, 20, seed=3).paths(7)
    for household in range(0, 5000, 199):
        schedule, start, state = (column[household] for column in paths.households)
        births = [
            22 + year for year in families(policy.calibration).births[schedule] if year != NEVER
        ]
        expected = plain.life(Model(**changes), policy, births, state)[: start + 20]
        levels = np.cumprod(paths.growth[household]) * paths.consumption[household]
        np.testing.assert_allclose(levels[: start + 20], expected, rtol=2e-5)


@pytest.mark.parametrize(
    ("rho", "households", "window"), [(2, 4097, 20), (3.3, 7, 2), (0.8, 900, 38)]
)
def test_sums_match_the_exported_panel(rho, households, window):
    policy, design = eb.solve(0.5, rho=rho, **RISKY), {"households": households, "window": window}
    fast = eb.simulate(policy, [4], **design)
    slow = panel_sums(eb.simulate_panel(policy, 4, **design), policy.calibration)
    assert fast.count.sum() == households * (window - 1)
    np.testing.assert_array_equal(fast.count, slow.count)
    np.testing.assert_allclose(fast.log_growth, slow.log_growth, atol=2e-4)
    np.testing.assert_allclose(fast.power, slow.power, rtol=2e-6)


def test_a_run_has_the_same_bits_in_any_shard(policy):
    together = eb.simulate(policy, BATCH_RUNS + 3, households=3000)
    chosen = [BATCH_RUNS + 1, 2]
    alone = eb.simulate(policy, chosen, households=3000)
    assert together.power[chosen].tobytes() == alone.power.tobytes()
    assert together.log_growth[chosen].tobytes() == alone.log_growth.tobytes()
    assert len({run.tobytes() for run in together.power}) == BATCH_RUNS + 3
    assert (
        eb.simulate(policy, [2], households=3000, seed=1).power.tobytes()
        != alone.power[1].tobytes()
    )


def test_shocks_are_independent_lognormals_with_a_low_outcome(policy):
    paths = Simulator(policy, 40_000, 38, seed=0).paths(0)
    growth, transitory = paths.growth[:, 19:].astype(float), paths.transitory[:, 19:].astype(float)
    low = transitory == np.float32(0.4)
    assert stats.binomtest(low.sum(), low.size, 0.05).pvalue > 0.001
    assert not (paths.transitory[:, 0] == np.float32(0.4)).any()
    assert transitory.mean() == pytest.approx(1, abs=6e-4)
    usual = transitory[~low] * 0.95 / (1 - 0.4 * 0.05)
    for draws in (growth.ravel(), usual):
        normal = (np.log(draws) + 0.0025) / np.sqrt(0.005)
        assert stats.kstest(normal, "norm").pvalue > 0.001
        tails = stats.binomtest((np.abs(normal) > 3.5).sum(), len(normal), 2 * stats.norm.sf(3.5))
        assert tails.pvalue > 0.001
    now = growth[1:, 1:]
    others = (
        growth[1:, :-1],
        growth[:-1, 1:],
        transitory[1:, 1:],
        transitory[1:, :-1],
        low[1:, 1:],
    )
    for other in others:
        assert abs(np.corrcoef(now.ravel(), other.ravel())[0, 1]) < 4 / np.sqrt(now.size)


def test_births_follow_the_hazard_and_windows_start_uniformly(policy):
    probabilities = schedule_probabilities(policy.calibration)
    assert len(probabilities) == 1794
    assert probabilities.sum() == pytest.approx(1)
    panel = eb.simulate_panel(policy, households=40_000)
    first = panel.groupby("household").age.first()
    assert sorted(first.unique()) == list(range(22, 41))
    assert stats.chisquare(first.value_counts()).pvalue > 0.001
    before = panel.groupby("household").kids.shift()
    for age, earlier in [(25, 0), (30, 1), (35, 2)]:
        births = panel.kids[(panel.age == age) & (before == earlier)] > earlier
        chance = plain.hazard(Model(), age, earlier)
        assert stats.binomtest(births.sum(), len(births), chance).pvalue > 0.001


@pytest.mark.filterwarnings("ignore:kappa null leaves the natural limit")
def test_consumption_stays_positive_after_a_shock_beyond_the_nodes():
    # Two nodes put the worst one only one standard deviation down.
    policy = eb.solve(0.5, kappa=None, quadrature_nodes=2, beta=0.8, var_permanent=0.02)
    paths = Simulator(policy, 2000, 38, seed=0).paths(0)
    spendable = paths.cash - policy.calibration.limit[:38]
    assert np.isclose(spendable, 0.01, atol=1e-5).any()
    assert paths.consumption.min() > 0
