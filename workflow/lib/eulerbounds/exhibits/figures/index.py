"""The function behind each figure's name."""

from collections.abc import Callable
from functools import partial

from matplotlib.figure import Figure

from eulerbounds.exhibits.figures import beyond, bounds, profiles, surveys, thesis

FIGURES: dict[str, Callable[..., Figure]] = {
    "figure1": profiles.figure1,
    "figure2": profiles.figure2,
    "figure3": profiles.figure3,
    "figure4": partial(bounds.both_models, "deterministic", "baseline"),
    "figure5": surveys.figure5,
    "figure6": bounds.figure6,
    "figure7": partial(bounds.both_models, "probabilistic", "probabilistic"),
    "figure8": bounds.figure8,
    "figure9": bounds.figure9,
    "figureS1": profiles.figure_s1,
    "scenarios": bounds.every_scenario,
    "bounds_map": beyond.map_figure,
    "sensitivity": beyond.sensitivity_figure,
    "split_ages": surveys.split_ages,
    "structural_comparison": thesis.comparison,
    "structural_fit": thesis.fitted_profiles,
    "solvers_figure1": thesis.solvers_figure1,
}
