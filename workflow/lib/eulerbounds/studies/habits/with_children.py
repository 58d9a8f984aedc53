"""The bounds on children, where the main paper's households also have a habit."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import nnls

from eulerbounds.errors import InputError
from eulerbounds.estimators.estimates import BOUNDS, across_runs
from eulerbounds.estimators.euler import estimate
from eulerbounds.estimators.intersection import intersection
from eulerbounds.estimators.panel.options import drift_of
from eulerbounds.model.calibration import Calibration
from eulerbounds.model.family import families, schedule_probabilities
from eulerbounds.model.settings import Age
from eulerbounds.model.solver import next_income
from eulerbounds.simulation.design import SEED, SPLIT_AGE, WINDOW, Seed, SyntheticPanel
from eulerbounds.simulation.panels import panel_sums
from eulerbounds.simulation.seeds import run_generator
from eulerbounds.simulation.shocks import shock_laws
from eulerbounds.simulation.sums import Sums
from eulerbounds.studies.habits.model.economy import Economy
from eulerbounds.studies.habits.model.simulator import Shocks, simulate
from eulerbounds.studies.habits.model.solver import Policy, solve
from eulerbounds.studies.habits.settings import ChildrenSample

# Beside a miss in the births at an age. It is small, and only breaks ties.
REWEIGHTING_COST = 0.01


class HabitCase(ChildrenSample):
    seed: Seed = SEED
    split_age: Age = SPLIT_AGE


class Families(NamedTuple):
    kids: np.ndarray  # (years, families): children at home
    shares: np.ndarray
    youngest: np.ndarray  # (years, families): that child's age, or NaN


def bounds_with_habit(
    calibration: Calibration, alpha: float, theta: float, cell: HabitCase
) -> list[dict[str, Any]]:
    """`long_run` is ρ times the change in log consumption that a lasting child would bring."""
    typical = typical_families(calibration, cell.families)
    policy = solve(
        economy_with_children(calibration, typical.kids, alpha, theta, cell.habit_points)
    )
    runs = [simulated_sums(policy, calibration, typical, cell, run) for run in range(cell.runs)]
    long_run = theta * calibration.rho / long_run_rho(calibration.rho, alpha)
    labels = {"alpha": alpha, "theta": theta, "long_run": long_run}
    return [labels | row for row in bounds_rows(Sums.join(runs), alpha, cell.split_age)]


def long_run_rho(rho: float, alpha: float) -> float:
    """Once the habit has caught up, marginal utility is in proportion to C to minus this power."""
    return rho - alpha * (rho - 1)


def typical_families(calibration: Calibration, count: int) -> Families:
    """Each birth schedule needs a solution of its own, and there are too many to solve all.

    A systematic sample is reweighted, as little as it can be, to give the births at each age.
    """
    family, chance = families(calibration), schedule_probabilities(calibration)
    picks = _systematic_sample(chance, count)
    ages = np.arange(len(calibration.birth_hazard))[:, None, None]
    moments = np.vstack([(family.births == ages).any(axis=2), np.ones(len(chance))])
    # At an age at which the sample has no birth, the likeliest schedule that has one is added.
    added = (moments * chance).argmax(axis=1)[~moments[:, picks].any(axis=1)]
    chosen, times = np.unique(np.append(picks, added), return_counts=True)
    penalty = np.diag(REWEIGHTING_COST / np.sqrt(times))
    shares = nnls(
        np.vstack([moments[:, chosen], penalty]),
        np.append(moments @ chance, penalty @ times / times.sum()),
    )[0]
    kids, youngest = (
        family.kids[:, chosen],
        family.youngest(np.arange(calibration.years)[:, None], chosen),
    )
    return Families(kids, shares / shares.sum(), youngest)


def _systematic_sample(chances: np.ndarray, count: int) -> np.ndarray:
    return np.searchsorted(chances.cumsum(), (np.arange(count) + 0.5) / count)


def economy_with_children(
    calibration: Calibration, kids: np.ndarray, alpha: float, theta: float, habit_points: int
) -> Economy:
    if calibration.rho <= 1 or not calibration.foresight:
        raise InputError(
            "The habit model needs rho above 1, and births that are foreseen. Under "
            "habits.with_children.model, or the `model` of a coverage design with a habit, set "
            "rho, and arrival: deterministic."
        )
    retired = np.arange(calibration.years)[:, None] >= calibration.working_years
    return Economy(
        rho=calibration.rho,
        alpha=alpha,
        beta=calibration.beta,
        returns=np.full(kids.shape[1], calibration.interest),
        chain=np.eye(kids.shape[1]),
        taste=theta * kids + np.log(calibration.gamma) * retired,
        income=tuple(next_income(calibration, year) for year in range(calibration.years - 1)),
        limit=calibration.limit,
        assets=calibration.asset_grid,
        habit_points=habit_points,
    )


def simulated_sums(
    policy: Policy, calibration: Calibration, typical: Families, sample: HabitCase, run: int
) -> Sums:
    """As in the main Monte Carlo, each household is seen for a window that starts at random."""
    window, generator = min(WINDOW, calibration.working_years), run_generator(sample.seed, run)
    rows = simulated_rows(policy, calibration, typical, sample.households, window, generator)
    return panel_sums(rows, calibration)


def panels_with_habit(
    calibration: Calibration, alpha: float, theta: float, survey: SyntheticPanel, seed: int
) -> Callable[[int], pd.DataFrame]:
    """A function from a run to its panel, as `simulated_panel` gives the main model's."""
    sizes = ChildrenSample()
    typical = typical_families(calibration, sizes.families)
    policy = solve(
        economy_with_children(calibration, typical.kids, alpha, theta, sizes.habit_points)
    )

    def panel(run: int) -> pd.DataFrame:
        random = run_generator(seed, run)
        rows = simulated_rows(
            policy, calibration, typical, survey.households, survey.window, random
        )
        rows = rows[(rows["year"] - 1) % survey.wave_gap == 0].reset_index(drop=True)
        error = np.exp(random.normal(0, survey.measurement_error, len(rows)))
        return rows.assign(consumption=rows["consumption"] * error)

    return panel


def simulated_rows(
    policy: Policy,
    calibration: Calibration,
    typical: Families,
    households: int,
    window: int,
    generator: np.random.Generator,
) -> pd.DataFrame:
    shape = (calibration.working_years, households)
    growth_mean, growth_sd, mean, sd, chance, low = shock_laws(calibration).T[..., None]
    growth = np.exp2(generator.normal(growth_mean, growth_sd, shape))
    usual = np.exp2(generator.normal(mean, sd, shape))
    transitory = np.where(generator.random(shape) < chance, low, usual)
    family = _systematic_sample(typical.shares, households)
    paths = simulate(policy, Shocks(np.broadcast_to(family, shape), growth, transitory))

    household = np.repeat(np.arange(households), window)
    start = generator.integers(shape[0] - window + 1, size=(households, 1))
    year = (start + np.arange(window)).ravel()
    permanent = growth.cumprod(axis=0)
    panel = {
        "household": household + 1,
        "year": np.tile(np.arange(window), households) + 1,
        "age": calibration.entry_age + year,
        "kids": typical.kids[year, family[household]],
        "consumption": (permanent * paths.consumption)[year, household],
        "income": (permanent * transitory)[year, household],
        "wealth": (permanent * (paths.cash - transitory))[year, household],
        "youngest": typical.youngest[year, family[household]],
    }
    return pd.DataFrame(panel)


def bounds_rows(sums: Sums, alpha: float, split_age: int) -> Iterator[dict[str, Any]]:
    """Each bound across runs, as ρ times its slope."""
    rhos = {"inequality": sums.rho, "long_run_drift": long_run_rho(sums.rho, alpha)}
    for estimator, rho in rhos.items():
        *limits, rejected = intersection(sums, drift_of(sums.discount, rho))
        for bound, values in zip(BOUNDS, limits, strict=True):
            names = {"estimator": estimator, "bound": bound}
            yield names | across_runs(sums.rho * values) | {"rejected": rejected.mean()}
    for row in estimate(sums, split_age).summary():
        words = {key: row.pop(key) for key in ("sample", "instrument")}
        yield from (row | {"bound": bound} for bound in BOUNDS if BOUNDS[bound] == words)
