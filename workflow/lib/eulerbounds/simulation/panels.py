"""A simulated run as an ordinary household panel."""

import numpy as np
import pandas as pd

from eulerbounds.model.calibration import Calibration
from eulerbounds.model.family import families
from eulerbounds.simulation.seeds import noise_generator
from eulerbounds.simulation.simulator import Paths, Simulator
from eulerbounds.simulation.sums import Sums


def simulated_panel(
    simulator: Simulator, run: int, measurement_error: float = 0.0, wave_gap: int = 1
) -> pd.DataFrame:
    """One row for each household and observed age. Every window starts in year 1.

    `wealth` is what the year starts with, so cash on hand is wealth plus income. Consumption
    is multiplied by a mean-one lognormal error whose log has sd `measurement_error`.
    """
    paths, waves = simulator.paths(run), np.arange(0, simulator.window, wave_gap)
    household = np.repeat(np.arange(simulator.households), len(waves))
    wave = np.tile(waves, simulator.households)
    year = paths.households.starts[household] + wave
    rows = observed(simulator, run, paths, household, year, measurement_error)
    rows.insert(1, "year", wave + 1)
    return rows


def observed(
    simulator: Simulator,
    run: int,
    paths: Paths,
    household: np.ndarray,
    year: np.ndarray,
    measurement_error: float,
) -> pd.DataFrame:
    """A row for each `household` in that `year` of its life, from the run's `paths`."""
    calibration, schedule = simulator.calibration, paths.households.schedules[household]
    family = families(calibration)
    permanent = np.cumprod(paths.growth, axis=1, dtype=float)[household, year]
    income = permanent * paths.transitory[household, year]
    noise = noise_generator(simulator.seed, run).standard_normal(len(year))
    error = np.exp(measurement_error * noise - measurement_error**2 / 2)
    return pd.DataFrame(
        {
            "household": household + 1,
            "age": calibration.entry_age + year,
            "kids": family.kids[year, schedule],
            "consumption": permanent * paths.consumption[household, year] * error,
            "income": income,
            "wealth": permanent * paths.cash[household, year] - income,
            "permanent_income": permanent,
            "youngest": family.youngest(year, schedule),
            "schedule": schedule,
        }
    )


def panel_sums(panel: pd.DataFrame, calibration: Calibration) -> Sums:
    """The sums of a yearly simulated panel as it was measured, errors included."""
    paired = np.diff(panel["household"]) == 0
    log_growth = np.diff(np.log(panel["consumption"]))[paired]
    ages = np.arange(calibration.entry_age + 1, calibration.retirement_age)
    cell = (3 * (panel["age"].to_numpy()[1:] - ages[0]) + np.diff(panel["kids"]) + 1)[paired]
    count, logs, powers = (
        np.bincount(cell, weights, 3 * len(ages)).reshape(1, -1, 3)
        for weights in (None, log_growth, np.exp(-calibration.rho * log_growth))
    )
    discount = calibration.interest * calibration.beta
    return Sums(np.zeros(1, int), ages, count, logs, powers, calibration.rho, discount)
