"""The settings of the steps that an `own_survey` adds to a run."""

from typing import Literal

from eulerbounds.model.settings import Theta
from eulerbounds.settings import Count, Runs, Settings
from eulerbounds.simulation.design import SEED, Seed, SyntheticPanel
from eulerbounds.studies.children.own_survey.settings import (
    DEFAULT_DRIFT,
    Band,
    Sampling,
)

# With no error in consumption, a survey of this many is taken for the population.
POPULATION = 300_000


class Comparison(Settings):
    theta: Theta = SyntheticPanel().theta
    seed: Seed = SEED
    profiles: tuple[Band, ...]


class Trial(Settings):
    size: SyntheticPanel = SyntheticPanel()
    sampling: Sampling = Sampling()
    times: Count | Literal["inf"] = 1  # Of the user's households. `size` has them already.
    surveys: Runs = 1
    drift: float = DEFAULT_DRIFT
    seed: Seed = SEED

    @property
    def seconds(self) -> float:
        return 2 + self.surveys * (0.05 + 1e-5 * self.size.households)
