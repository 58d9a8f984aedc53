"""Average age profiles of a simulated run."""

import numpy as np
import pandas as pd

from eulerbounds.model.calibration import Calibration
from eulerbounds.model.policy import Policy
from eulerbounds.simulation.simulator import Simulator


def age_profiles(policy: Policy, households: int, seed: int) -> pd.DataFrame:
    """Mean income, consumption and end-of-period wealth at each working age."""
    calibration = policy.calibration
    paths = Simulator(policy, households, calibration.working_years, seed).paths(0)
    permanent = np.cumprod(paths.growth, axis=1)
    ratios = {
        "income": paths.transitory,
        "consumption": paths.consumption,
        "wealth": paths.cash - paths.consumption,
    }
    means = {name: (permanent * ratio).mean(axis=0, dtype=float) for name, ratio in ratios.items()}
    return pd.DataFrame(
        {"age": np.arange(calibration.entry_age, calibration.retirement_age)} | means
    )


def calibration_profiles(calibration: Calibration) -> pd.DataFrame:
    """Growth into each working age, and the chance of a birth with n earlier ones."""
    years = calibration.working_years
    hazard = pd.DataFrame(calibration.birth_hazard).reindex(range(years), fill_value=0.0)
    table = pd.DataFrame(
        {"age": calibration.entry_age + np.arange(years), "growth": calibration.growth[:years]}
    )
    return table.join(hazard.add_prefix("birth_chance_"))
