"""The Python API for the model."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from numbers import Integral
from pathlib import Path
from typing import Any, Literal

import pandas as pd
from pydantic import Field, NonNegativeInt

from eulerbounds.api.keywords import keywords_of, names_unknown_keywords
from eulerbounds.api.results import model as shown
from eulerbounds.errors import InputError
from eulerbounds.estimators import euler
from eulerbounds.estimators.estimates import SPECIFICATIONS
from eulerbounds.model import solver
from eulerbounds.model.calibrate import calibrate, model_warnings, with_hazard
from eulerbounds.model.policy import Policy
from eulerbounds.model.settings import Age, Theta
from eulerbounds.model.tastes import per_child
from eulerbounds.pipeline.by_age import parse_model
from eulerbounds.settings import Settings
from eulerbounds.simulation.design import SPLIT_AGE
from eulerbounds.simulation.panels import simulated_panel
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.simulation.sums import Sums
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


@names_unknown_keywords
def solve(
    theta: float,
    *,
    interest: float = 1.03,
    beta: float = 0.95,
    rho: float = 2.0,
    gamma: float = 1.1,
    kappa: float | None = 0.0,
    var_permanent: float = 0.005,
    var_transitory: float = 0.005,
    low_income_prob: float = 0.0,
    low_income: float = 0.0,
    growth: Sequence[Mapping[str, float]] | Path | str | None = None,
    growth_scale: float = 1.0,
    replacement_rate: float = 0.8,
    retirement_growth: float = 1.0,
    entry_age: int = 22,
    retirement_age: int = 60,
    last_age: int = 80,
    arrival: Literal["deterministic", "probabilistic"] = "deterministic",
    hazard: Mapping[str, Any] | None = None,
    last_birth_age: int = 43,
    years_at_home: int = 21,
    grid_points: int = 80,
    grid_max: float = 30.0,
    quadrature_nodes: int = 8,
    consumption_floor: float = 0.01,
) -> shown.Policy:
    """Solve the life-cycle model of consumption with children.

    The keywords are the keys of the config's `model`. Money is over permanent income.

    Parameters
    ----------
    theta
        θ: each child at home multiplies marginal utility by exp(θ).
    interest, beta, rho
        The gross interest rate R, the discount factor β and risk aversion ρ.
    gamma
        The weight on utility in retirement.
    kappa
        How much a working household may borrow. None allows all that it can surely repay. A limit
        beyond that gives a `UserWarning`.
    var_permanent, var_transitory
        The variances of the shocks to log income.
    low_income_prob, low_income
        The chance of a year of low income, and the income in such a year.
    growth, growth_scale
        Income growth by age, as ``[{"until": 30, "factor": 1.03}, ...]`` or as a file's path, and
        a multiplier of every growth rate. None gives the project's own profile.
    replacement_rate, retirement_growth
        The pension over the last permanent income, and its yearly growth factor.
    entry_age, retirement_age, last_age
        The wife's age at the start, at retirement and at the end.
    arrival
        Whether births are known from the start ("deterministic") or come as news.
    hazard
        Changes to the chances of a birth, with the keys of the config's `model.hazard`.
    last_birth_age, years_at_home
        The last age at which a child can be born, and how long it stays.
    grid_points, grid_max, quadrature_nodes, consumption_floor
        The size and the top of the savings grid, the nodes for each shock, and the least
        consumption that the natural borrowing limit leaves.

    Returns
    -------
    Policy
        Consumption in every state, to pass to `simulate` or `simulate_panel`.

    Examples
    --------
    >>> policy = eb.solve(0.5, beta=0.975)
    >>> spent = policy.consumption(age=30, cash=[1.0, 2.0], births=[28, 32])
    """
    unset = [key for key, value in (("growth", growth), ("hazard", hazard)) if value is None]
    settings = keywords_of(locals(), apart=("theta", "unset", *unset))
    theta, model = _Arguments.parse({"theta": theta}, "solve").theta, parse_model(settings, "solve")
    for warning in model_warnings(model):
        warnings.warn(warning, stacklevel=3)
    if model.hazard.panel:
        from eulerbounds.estimators.first_stage.births import fit_hazard_on_file
        from eulerbounds.presentation.notices.sentences import report

        model = with_hazard(model, fit_hazard_on_file(model.hazard.panel, report))
    return shown.Policy.of(solver.solve(calibrate(model), per_child(theta)))


def simulate(
    policy: Policy,
    runs: int | Iterable[int] = 1,
    *,
    households: int = 50_000,
    window: int = 20,
    seed: int = 2016,
) -> shown.Sums:
    """Simulate samples of households, and keep the sums that the paper's estimators need.

    Parameters
    ----------
    policy
        A solved model, from `solve` or `load`.
    runs
        How many samples to draw, from run 0 on, or a list of run numbers.
    households
        The households in each run.
    window
        The adjacent years in which each household is seen.
    seed
        With a run's number, it fixes that run's draws. The runs equal the pipeline's.

    Returns
    -------
    Sums
        To pass to `estimate`.

    Examples
    --------
    >>> sums = eb.simulate(eb.solve(0.5), runs=3, households=5000)
    >>> by_run = eb.estimate(sums, split_age=40)
    """
    _require(policy, Policy, "simulate", _FROM_SOLVE)
    if not isinstance(runs, Iterable | Integral):
        raise InputError(
            f"simulate: runs should be a whole number or a list of them, not {runs!r}."
        )
    numbers = list(runs if isinstance(runs, Iterable) else range(runs))
    given = {"runs": numbers, "households": households, "window": window, "seed": seed}
    checked = _Arguments.parse(given, "simulate")
    simulator = Simulator(policy, checked.households, checked.window, checked.seed)
    return shown.Sums(**vars(simulator.sums(checked.runs)))


def simulate_panel(
    policy: Policy,
    run: int = 0,
    *,
    households: int = 50_000,
    window: int = 20,
    seed: int = 2016,
    measurement_error: float = 0.0,
    wave_gap: int = 1,
) -> pd.DataFrame:
    """Simulate one run as a synthetic panel, which `bounds` reads with no layout.

    Parameters
    ----------
    policy, households, window, seed
        As for `simulate`.
    run
        The run's number.
    measurement_error
        The standard deviation of the error in log consumption.
    wave_gap
        The years from one wave to the next.

    Returns
    -------
    pandas.DataFrame
        A row for each household and wave, with `household`, `year`, `age`, `kids`, `consumption`,
        `income`, `wealth` (at the start of the year), `permanent_income`, `youngest` (that child's
        age) and `source`, which is always "synthetic".
    """
    _require(policy, Policy, "simulate_panel", _FROM_SOLVE)
    given = {"run": run, "households": households, "window": window, "seed": seed}
    given_survey = {"measurement_error": measurement_error, "wave_gap": wave_gap}
    checked = _Arguments.parse(given | given_survey, "simulate_panel")
    simulator = Simulator(policy, checked.households, checked.window, checked.seed)
    panel = simulated_panel(simulator, checked.run, checked.measurement_error, checked.wave_gap)
    return panel.drop(columns="schedule").assign(**MARK)


def estimate(sums: Sums, *, split_age: int = 40) -> pd.DataFrame:
    """Estimate θ from the Euler equation in each simulated run, in every way that the paper does.

    Parameters
    ----------
    sums
        From `simulate` or `load`.
    split_age
        The age that parts the "young" sample from the "old".

    Returns
    -------
    pandas.DataFrame
        The columns are `run`, `sample` ("all", "young" or "old"), `estimator` ("loglinear" or
        "gmm"), `instrument` (the "own" change in children, or the "cohort" mean of it) and
        `estimate`. That is NaN where a run has no solution.
    """
    advice = (
        "the result of simulate, as in estimate(simulate(solve(0.5))). For a survey, use bounds"
    )
    _require(sums, Sums, "estimate", advice)
    found = euler.estimate(sums, _Arguments.parse({"split_age": split_age}, "estimate").split_age)
    labels = [{"run": run} | words for run, words in product(found.runs, SPECIFICATIONS)]
    return pd.DataFrame(labels).assign(estimate=found.values.ravel())
