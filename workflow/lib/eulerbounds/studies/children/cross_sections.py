"""Synthetic cross-sections: each household is seen once, at any working age, in any survey."""

import numpy as np
import pandas as pd

from eulerbounds.simulation.design import SyntheticPanel
from eulerbounds.simulation.panels import observed
from eulerbounds.simulation.seeds import fault_generator
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.studies.children.settings import Faults
from eulerbounds.studies.children.survey_faults import with_shocks_and_miscounts


def households_to_simulate(survey: SyntheticPanel, faults: Faults) -> int:
    """More than are seen, if some part or are not sampled."""
    selects = faults.poorer_part or faults.richer_part or faults.oversampled > 1
    return survey.households * (2 if selects else 1)


def simulated_cross_sections(
    simulator: Simulator, run: int, survey: SyntheticPanel, faults: Faults
) -> pd.DataFrame:
    """With weights that undo `oversampled`. The simulator must follow whole working lives."""
    paths, random = simulator.paths(run), fault_generator(simulator.seed, run)
    everyone = np.arange(simulator.households)
    life_year = random.integers(simulator.years, size=len(everyone))
    wave = random.integers(survey.waves, size=len(everyone))
    sampled = together = np.ones(len(everyone))
    if len(everyone) > survey.households:
        permanent = np.cumprod(paths.growth, axis=1)
        poorer = permanent < np.median(permanent, axis=0)
        staying = 1 - np.where(poorer, faults.poorer_part, faults.richer_part)
        together = staying.cumprod(axis=1)[everyone, life_year]
        # The first survey favours the richer half, and the last the poorer.
        lean = np.linspace(-1, 1, survey.waves)[wave] * np.where(poorer[everyone, life_year], 1, -1)
        sampled = faults.oversampled ** np.minimum(lean, 0)
    found = everyone[random.random(len(everyone)) < together * sampled]
    seen = np.sort(random.permutation(found)[: survey.households])
    rows = observed(simulator, run, paths, seen, life_year[seen], survey.measurement_error)
    rows.insert(1, "year", 1 + survey.wave_gap * wave[seen])
    rows["weight"] = 1 / sampled[seen]
    return with_shocks_and_miscounts(rows, faults, simulator.calibration, random)
