"""From a design's settings to its economy and its synthetic panels."""

import math

import numpy as np
import pandas as pd

from eulerbounds.model.calibrate import crowded_grid, lognormal_nodes
from eulerbounds.model.egm import Income
from eulerbounds.simulation.seeds import noise_generator, run_generator
from eulerbounds.studies.habits.model.economy import Economy
from eulerbounds.studies.habits.model.simulator import Shocks, simulate
from eulerbounds.studies.habits.model.solver import Policy, solve
from eulerbounds.studies.habits.settings import BIRTH_TIMES, RETURN_STATES, Design, OnePanel
from eulerbounds.synthetic import MARK

QUADRATURE_NODES, MOST_ASSETS, GRID_SCALE = 5, 60.0, 0.3
# The panel is labelled as if period 0 were this year, and this the wife's age in it.
YEAR_ZERO, AGE_ZERO = 2000, 20


def rouwenhorst(states: int, persistence: float, sd: float) -> tuple[np.ndarray, np.ndarray]:
    """The points and chain that match an AR(1) with mean 0 and innovations of this `sd`."""
    stay, chain = (1 + persistence) / 2, np.ones((1, 1))
    for _ in range(states - 1):
        corners = [
            np.pad(chain, (rows, columns))
            for rows in ((0, 1), (1, 0))
            for columns in ((0, 1), (1, 0))
        ]
        chain = stay * (corners[0] + corners[3]) + (1 - stay) * (corners[1] + corners[2])
        chain[1:-1] /= 2
    reach = sd * math.sqrt((states - 1) / (1 - persistence**2))
    return np.linspace(-reach, reach, states), chain


def kids_by_family(design: Design) -> np.ndarray:
    """By period and family. The child stays for half as long as the panel lasts."""
    if not design.theta:
        return np.zeros((design.periods, 1), int)
    born = design.first_seen + np.floor(np.array(BIRTH_TIMES) * design.waves)
    age = np.arange(1, design.periods + 1)[:, None] - born
    return ((age >= 0) & (age < design.waves // 2)).astype(int)


def economy_of(design: Design) -> Economy:
    """Households know their family from the start, and may borrow to the natural limit."""
    spread, chain = rouwenhorst(RETURN_STATES, design.return_persistence, design.sd_return)
    returns, kids = 1 + design.mean_return + spread, kids_by_family(design)
    income = Income(
        *lognormal_nodes(design.sd_permanent**2, QUADRATURE_NODES),
        *lognormal_nodes(design.sd_transitory**2, QUADRATURE_NODES),
    )
    limit = np.zeros(design.periods)
    for period in reversed(range(design.periods - 1)):
        limit[period] = (limit[period + 1] - income.transitory[0]) * income.growth[0] / returns[-1]
    return Economy(
        rho=design.rho,
        alpha=design.alpha,
        beta=design.beta,
        returns=np.tile(returns, kids.shape[1]),
        chain=np.kron(np.eye(kids.shape[1]), chain),
        taste=design.theta * np.repeat(kids, RETURN_STATES, axis=1).astype(float),
        income=(income,) * (design.periods - 1),
        limit=limit,
        assets=crowded_grid(MOST_ASSETS, design.grid_points, GRID_SCALE),
        habit_points=design.habit_points,
    )


def draw_shocks(design: Design, economy: Economy, households: int, seed: int, run: int) -> Shocks:
    """Up to the last period that is seen. They depend on the seed and the run's number alone."""
    generator = run_generator(seed, run)
    shape = (design.last_seen, households)
    growth, transitory = (
        generator.lognormal(-(sd**2) / 2, sd, shape)
        for sd in (design.sd_permanent, design.sd_transitory)
    )
    growth[0] = 1
    state = np.empty(shape, int)
    state[0] = generator.binomial(RETURN_STATES - 1, 0.5, households)  # the chain's steady state
    thresholds = economy.chain[:RETURN_STATES, : RETURN_STATES - 1].cumsum(axis=1)
    for period in range(1, design.last_seen):
        state[period] = (generator.random((households, 1)) > thresholds[state[period - 1]]).sum(1)
    family = generator.integers(len(economy.returns) // RETURN_STATES, size=households)
    return Shocks(state + RETURN_STATES * family, growth, transitory)


def true_panel(
    design: Design, policy: Policy, households: int, seed: int, run: int
) -> pd.DataFrame:
    """A row for each household and wave, with consumption as it is."""
    shocks = draw_shocks(design, policy.economy, households, seed, run)
    permanent, seen = np.cumprod(shocks.growth, axis=0), slice(design.first_seen - 1, None)
    period, household = np.indices(shocks.state.shape)
    columns = {
        "household": household + 1,
        "year": YEAR_ZERO + period + 1,
        "age": AGE_ZERO + period + 1,
        "kids": kids_by_family(design)[period, shocks.state // RETURN_STATES],
        "consumption": permanent * simulate(policy, shocks).consumption,
        "income": permanent * shocks.transitory,
        "gross_return": policy.economy.returns[shocks.state],
    }
    return pd.DataFrame({name: values[seen].T.ravel() for name, values in columns.items()})


def with_noise(panel: pd.DataFrame, variance: float, seed: int, run: int) -> pd.DataFrame:
    error = noise_generator(seed, run).lognormal(-variance / 2, math.sqrt(variance), len(panel))
    return panel.assign(consumption=panel["consumption"] * error)


def synthetic_panel(given: OnePanel) -> pd.DataFrame:
    """As the Monte Carlo sees this run."""
    policy = solve(economy_of(given.design))
    rows = true_panel(given.design, policy, given.households, given.seed, given.run)
    return with_noise(rows, given.noise, given.seed, given.run).assign(**MARK)
