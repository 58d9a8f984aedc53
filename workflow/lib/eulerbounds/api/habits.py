"""The Python API for habit formation."""

from __future__ import annotations

from typing import Any, Literal

import pandas as pd

from eulerbounds.api.keywords import default, keywords_of, names_unknown_keywords
from eulerbounds.api.results.studies import HabitResult
from eulerbounds.api.saving import inputs_of
from eulerbounds.api.surveys import ABOUT_THE_SURVEY, read_survey, split_options
from eulerbounds.presentation.notices.sentences import on_the_panel
from eulerbounds.studies.habits.designs import synthetic_panel
from eulerbounds.studies.habits.estimator.survey import estimate_habits
from eulerbounds.studies.habits.settings import Design, HabitOptions, OnePanel
from eulerbounds.surveys.assembly.paths import Survey
from eulerbounds.surveys.layouts import LayoutLike


def habits(
    data: Survey,
    layout: LayoutLike = "default",
    *,
    estimator: Literal["default", "source", "no_error"] = "default",
    noise: float | Literal["estimate"] | None = "estimate",
    period: int = 1,
    children: bool = True,
    foreseen: bool = True,
    trim: float = default(0.0),
    name: str | None = None,
    synthetic: bool = False,
    **layout_keys: Any,
) -> HabitResult:
    """Estimate risk aversion, habit, discounting and the effect of children, in a panel.

    It fits the Euler equation of a model in which last period's consumption forms a habit, and
    assumes that no borrowing limit binds. Besides what `bounds` needs, the panel must have
    `income`, and the household's own gross real return in `gross_return`.

    Parameters
    ----------
    data, layout, name, synthetic, **layout_keys
        As for `bounds`.
    estimator
        "default" allows for measurement error in consumption. "source" does so with the moments
        of the source paper, and "no_error" ignores it.
    noise
        The variance of the error in log consumption, if you know it.
    period
        The years between the waves that are used, which is how long a habit lasts.
    children
        Whether children shift tastes.
    foreseen
        Whether what shifts tastes is known a period ahead.
    trim
        The share of each tail of consumption growth to leave out.

    Returns
    -------
    HabitResult

    Raises
    ------
    InputError
        If the panel cannot identify the model. The message says why.

    Examples
    --------
    >>> panel = eb.simulate_habits(rho=2, alpha=0.5, sd_permanent=0.1, sd_return=0.05, noise=0.01)
    >>> table = eb.habits(panel).tidy()
    """
    keywords = keywords_of(locals(), apart=ABOUT_THE_SURVEY)
    inputs = inputs_of(data, layout)
    layout, options = split_options(layout, keywords, HabitOptions, *ABOUT_THE_SURVEY)
    panel, name, synthetic = read_survey(data, layout, name, synthetic)
    with on_the_panel(panel, "keyword") as on_the_data:
        found = estimate_habits(panel, options, name, synthetic, on_the_data)
    return HabitResult(**vars(found))._read_from(inputs)


@names_unknown_keywords
def simulate_habits(
    run: int = 0,
    *,
    households: int = 1700,
    noise: float = 0.0,
    seed: int = 2016,
    rho: float = 5.0,
    alpha: float = 0.85,
    beta: float = 0.95,
    theta: float = 0.0,
    periods: int = 40,
    first_seen: int = 15,
    waves: int = 13,
    mean_return: float = 0.05,
    return_persistence: float = 0.6,
    sd_return: float = 0.025,
    sd_permanent: float = 0.05,
    sd_transitory: float = 0.1,
    grid_points: int = 120,
    habit_points: int = 30,
) -> pd.DataFrame:
    """Simulate a synthetic panel of households that form habits.

    Parameters
    ----------
    run, seed
        Together they fix the random draws.
    households
        How many to simulate.
    noise
        The variance of the error in log consumption.
    rho, alpha, beta
        The curvature of utility, the strength of the habit, and the discount factor.
    theta
        The effect of a child on marginal utility. With 0, nobody has children.
    periods, first_seen, waves
        The length of life, the first period in the panel, and the number of periods in it.
    mean_return, return_persistence, sd_return
        The mean of a household's net return, its autocorrelation, and the standard deviation of
        its shock.
    sd_permanent, sd_transitory
        The standard deviations of the shocks to log income.
    grid_points, habit_points
        The sizes of the solver's grids for savings and for the habit.

    Returns
    -------
    pandas.DataFrame
        A row for each household and period, which `habits` and `bounds` read with no layout.
    """
    given = keywords_of(locals())
    design = Design.parse({key: given.pop(key) for key in Design.model_fields}, "simulate_habits")
    return synthetic_panel(OnePanel.parse(given | {"design": design}, "simulate_habits"))
