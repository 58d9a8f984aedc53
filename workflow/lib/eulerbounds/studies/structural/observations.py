"""What the structural estimator sees of each household-year."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from eulerbounds.simulation.simulator import Simulator


class Observations(NamedTuple):
    """Sorted by household and year. Money is divided by permanent income."""

    household: np.ndarray
    year: np.ndarray  # since entry
    schedule: np.ndarray
    cash: np.ndarray
    consumption: np.ndarray

    def every(self, nth: int) -> "Observations":
        return Observations(*(np.ascontiguousarray(column[::nth]) for column in self))


def observe(panel: pd.DataFrame, entry_age: int) -> Observations:
    """From a panel that has `permanent_income` and a birth `schedule`."""
    permanent = panel["permanent_income"].to_numpy()
    return Observations(
        household=pd.factorize(panel["household"])[0],
        year=panel["age"].to_numpy(int) - entry_age,
        schedule=panel["schedule"].to_numpy(int),
        cash=(panel["wealth"] + panel["income"]).to_numpy() / permanent,
        consumption=panel["consumption"].to_numpy() / permanent,
    )


def observe_run(simulator: Simulator, run: int) -> Observations:
    """The same of a simulated run without error, and with no panel in between."""
    paths, window = simulator.paths(run), simulator.window
    household = np.arange(simulator.households)[:, None]
    year = paths.households.starts[:, None] + np.arange(window)
    return Observations(
        household=np.repeat(household, window),
        year=year.ravel(),
        schedule=np.repeat(paths.households.schedules, window),
        cash=paths.cash[household, year].ravel(),
        consumption=paths.consumption[household, year].ravel(),
    )
