"""Synthetic panels of the habit model, solved once for each test process."""

from functools import cache

from eulerbounds.simulation.design import SEED
from eulerbounds.studies.habits.designs import economy_of, true_panel, with_noise
from eulerbounds.studies.habits.estimator.windows import Windows, adjacent
from eulerbounds.studies.habits.model.solver import solve
from eulerbounds.studies.habits.settings import Design

SOURCE = Design()
EASY = Design(rho=2, alpha=0.5, sd_permanent=0.1, sd_return=0.05)
WEAK = Design(rho=3, alpha=0.5, sd_permanent=0.1, sd_return=0.025)
WITH_CHILDREN = EASY.model_copy(update={"theta": 0.3})


@cache
def policy_of(design):
    return solve(economy_of(design))


def panel_of(design, run=0, noise=0.0, households=1700):
    return with_noise(
        true_panel(design, policy_of(design), households, SEED, run), noise, SEED, run
    )


def windows_of(rows, shifters=(), foreseen=True):
    return Windows.of(rows, adjacent(rows, 1), shifters, foreseen)
