"""The Python API for the model."""

import warnings
from collections.abc import Iterable
from itertools import product
from numbers import Integral
from typing import Any

import pandas as pd
from pydantic import Field, NonNegativeInt

from eulerbounds.errors import InputError
from eulerbounds.estimators import euler
from eulerbounds.estimators.estimates import SPECIFICATIONS
from eulerbounds.model import solver
from eulerbounds.model.calibrate import calibrate, model_warnings, with_hazard
from eulerbounds.model.policy import Policy
from eulerbounds.model.settings import Age, Theta
from eulerbounds.model.tastes import per_child
from eulerbounds.settings import Settings
from eulerbounds.simulation.design import HOUSEHOLDS, SEED, SPLIT_AGE, WINDOW
from eulerbounds.simulation.panels import simulated_panel
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.simulation.sums import Sums
from eulerbounds.surveys.by_age import parse_model
from eulerbounds.synthetic import MARK

_FROM_SOLVE = "a solved model, such as solve(0.5) gives"


class _Arguments(Settings):
    theta: Theta = 0
    households: int = Field(default=1, ge=1, lt=2**31)
    window: int = 2
    seed: NonNegativeInt = 0
    runs: tuple[NonNegativeInt, ...] = Field(default=(0,), min_length=1)
    run: NonNegativeInt = 0
    measurement_error: float = Field(default=0, ge=0)
    wave_gap: int = Field(default=1, ge=1)
    split_age: Age = SPLIT_AGE


def _require(given: object, kind: type, function: str, what: str) -> None:
    if not isinstance(given, kind):
        found = repr(given) if isinstance(given, str | float | int) else f"a {type(given).__name__}"
        raise InputError(f"{function} was given {found}, but it needs {what}.")


def solve(theta: float, **settings: Any) -> Policy:
    """Solve the life-cycle model. `settings` are keys of the config's `model` block."""
    theta, model = _Arguments.parse({"theta": theta}, "solve").theta, parse_model(settings, "solve")
    for warning in model_warnings(model):
        warnings.warn(warning, stacklevel=2)
    if model.hazard.panel:
        from eulerbounds.estimators.birth_hazard import fit_hazard_on_file

        model = with_hazard(model, fit_hazard_on_file(model.hazard.panel))
    return solver.solve(calibrate(model), per_child(theta))


def simulate(
    policy: Policy,
    runs: int | Iterable[int] = 1,
    *,
    households: int = HOUSEHOLDS,
    window: int = WINDOW,
    seed: int = SEED,
) -> Sums:
    """Simulate a number of runs from run 0, or the runs that are listed."""
    _require(policy, Policy, "simulate", _FROM_SOLVE)
    if not isinstance(runs, Iterable | Integral):
        raise InputError(
            f"simulate: runs should be a whole number or a list of them, not {runs!r}."
        )
    numbers = list(runs if isinstance(runs, Iterable) else range(runs))
    given = {"runs": numbers, "households": households, "window": window, "seed": seed}
    checked = _Arguments.parse(given, "simulate")
    return Simulator(policy, checked.households, checked.window, checked.seed).sums(checked.runs)


def simulate_panel(
    policy: Policy,
    run: int = 0,
    *,
    households: int = HOUSEHOLDS,
    window: int = WINDOW,
    seed: int = SEED,
    measurement_error: float = 0.0,
    wave_gap: int = 1,
) -> pd.DataFrame:
    """One run of `simulate` as a synthetic panel, with a row for each household and year."""
    _require(policy, Policy, "simulate_panel", _FROM_SOLVE)
    given = {"run": run, "households": households, "window": window, "seed": seed}
    given_survey = {"measurement_error": measurement_error, "wave_gap": wave_gap}
    checked = _Arguments.parse(given | given_survey, "simulate_panel")
    simulator = Simulator(policy, checked.households, checked.window, checked.seed)
    panel = simulated_panel(simulator, checked.run, checked.measurement_error, checked.wave_gap)
    return panel.drop(columns="schedule").assign(**MARK)


def estimate(sums: Sums, *, split_age: int = SPLIT_AGE) -> pd.DataFrame:
    """θ by run, sample, estimator and instrument. It is NaN where a run has no solution."""
    advice = (
        "the result of simulate, as in estimate(simulate(solve(0.5))). For a survey, use bounds"
    )
    _require(sums, Sums, "estimate", advice)
    found = euler.estimate(sums, _Arguments.parse({"split_age": split_age}, "estimate").split_age)
    labels = [{"run": run} | words for run, words in product(found.runs, SPECIFICATIONS)]
    return pd.DataFrame(labels).assign(estimate=found.values.ravel())
