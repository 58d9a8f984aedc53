"""The Python API for habit formation."""

from typing import Any

import pandas as pd

from eulerbounds.api.surveys import panel_name, split_options
from eulerbounds.simulation.design import SEED
from eulerbounds.studies.habits.designs import synthetic_panel
from eulerbounds.studies.habits.estimator.result import HabitResult
from eulerbounds.studies.habits.estimator.survey import estimate_habits
from eulerbounds.studies.habits.settings import HOUSEHOLDS, Design, HabitOptions, OnePanel
from eulerbounds.surveys.assembly.paths import Survey
from eulerbounds.surveys.clean import load_panel
from eulerbounds.surveys.layouts import LayoutLike


def habits(
    data: Survey,
    layout: LayoutLike = "default",
    *,
    name: str | None = None,
    synthetic: bool = False,
    **options: Any,
) -> HabitResult:
    """Estimate risk aversion, habit, discounting, noise and taste shifters in a household panel.

    The arguments are those of `bounds`, with the options of docs/habits.md. A panel that cannot
    identify the model raises `InputError`, which says why.
    """
    layout, settings = split_options(layout, options, HabitOptions)
    panel = load_panel(data, layout)
    return estimate_habits(panel, settings, panel_name(data, name, synthetic), bool(synthetic))


def simulate_habits(
    run: int = 0,
    *,
    households: int = HOUSEHOLDS,
    noise: float = 0.0,
    seed: int = SEED,
    **design: Any,
) -> pd.DataFrame:
    """A synthetic panel from the habit model. `noise` is a variance."""
    given = {"run": run, "households": households, "noise": noise, "seed": seed}
    checked = {"design": Design.parse(design, "simulate_habits")}
    return synthetic_panel(OnePanel.parse(given | checked, "simulate_habits"))
