"""The model's households as a survey would see them, but without error."""

import numpy as np
import pandas as pd
from scipy.stats import rankdata

from eulerbounds.simulation.design import SEED, Seed
from eulerbounds.simulation.seeds import noise_generator
from eulerbounds.studies.time_allocation.model.settings import HOURS, TimeModel
from eulerbounds.studies.time_allocation.model.simulator import Year, simulate
from eulerbounds.studies.time_allocation.model.solver import solve
from eulerbounds.studies.time_allocation.settings import SyntheticCouples

FIRST_YEAR, EDUCATION_LEVELS = 2000, 3
RUN = 1  # so that its draws are not those of the simulations that are fitted to it


class Survey(SyntheticCouples):
    model: TimeModel = TimeModel()
    seed: Seed = SEED


def synthetic_panel(design: Survey) -> pd.DataFrame:
    """Couples enter and leave during the survey, so every age is as common as any other."""
    model, span = design.model, (design.waves - 1) * design.wave_gap
    first_ages = noise_generator(design.seed, RUN).integers(
        model.entry_age - span, model.last_age + 1, design.households
    )
    waves = []
    for year in simulate(solve(model), design.households, design.seed, RUN):
        if year.age == model.entry_age:
            # It stands for the wage at entry, which has nothing to do with tastes.
            ranks = rankdata(year.permanent, "min", axis=1) - 1
            education = (EDUCATION_LEVELS * ranks // design.households + 1).astype(int)
        elapsed = year.age - first_ages
        seen = (elapsed >= 0) & (elapsed <= span) & (elapsed % design.wave_gap == 0)
        rows = _rows(year).assign(his_education=education[0], her_education=education[1])
        rows.insert(1, "year", FIRST_YEAR + elapsed)
        waves.append(rows[seen])
    return pd.concat(waves).sort_values(["household", "year"], ignore_index=True)


def _rows(year: Year) -> pd.DataFrame:
    model, outcomes = year.solution.model, year.outcomes()
    his_wage, her_wage = year.wages
    columns = {
        "household": np.arange(len(year.assets)) + 1,
        "age": year.age,
        "kids": int(year.kids),
        "youngest": 1 if year.kids else np.nan,  # the model knows only that a child is young
        "consumption": outcomes["C"],
        "wealth": HOURS * year.assets,
        "other_income": HOURS * year.assets * (1 - 1 / model.interest),
        "his_hours": outcomes["H1"],
        "her_hours": outcomes["H2"],
        "his_wage": np.where(outcomes["H1"] > 0, his_wage, np.nan),
        "her_wage": np.where(outcomes["H2"] > 0, her_wage, np.nan),
        "his_care": outcomes["T1"],
        "her_care": outcomes["T2"],
    }
    return pd.DataFrame(columns)
