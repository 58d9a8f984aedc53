"""What the structural estimator sees of each household-year."""

from typing import NamedTuple

import numpy as np
import pandas as pd


class Observations(NamedTuple):
    """Sorted by household and year. Money is divided by permanent income."""

    household: np.ndarray
    year: np.ndarray  # since entry
    schedule: np.ndarray
    cash: np.ndarray
    consumption: np.ndarray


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
