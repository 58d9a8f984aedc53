"""The discount factor β at which the model has the survey's median wealth over income."""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np
from scipy.optimize import brentq

from eulerbounds import progress
from eulerbounds.estimators.first_stage.weighted import median, weights
from eulerbounds.model.calibrate import calibrate
from eulerbounds.model.settings import Model
from eulerbounds.model.solver import solve
from eulerbounds.model.tastes import per_child
from eulerbounds.simulation.design import SEED
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.studies.children.own_survey.fit.numbers import (
    Number,
    fitted,
    kept,
    model_of,
    rounded,
)
from eulerbounds.studies.children.own_survey.fit.sample import Sample

BETAS = (0.6, 1.1)
LEAST_ROWS, HOUSEHOLDS = 100, 10_000
INCOME_PROCESS = ("model.var_permanent", "model.var_transitory", "model.growth")
STEP = 0.004  # For the slope of the model's median in β.


def patience(sample: Sample, numbers: list[Number], theta: float) -> Number:
    """The model's households are weighted to the survey's ages."""
    model = model_of(numbers)
    rows = sample.weighted.dropna(subset="savings")
    if len(rows) < LEAST_ROWS:
        has_income = sample.weighted["log_income"].count() >= LEAST_ROWS
        return kept("model.beta", model.beta, "no_wealth" if has_income else "no_income")
    target = median(rows, rows["savings"].to_numpy())
    years = model.retirement_age - model.entry_age
    by_age = np.bincount(rows["age"] - model.entry_age, weights(rows), years)
    weight = np.broadcast_to(by_age, (HOUSEHOLDS, years))

    @cache
    def excess(beta: float, model: Model = model) -> float:
        progress.say(f"Matching median wealth: solving the model at beta = {beta:.4f}")
        policy = solve(calibrate(model.model_copy(update={"beta": beta})), per_child(theta))
        paths = Simulator(policy, HOUSEHOLDS, years, SEED).paths(0)
        earns = paths.transitory > 0
        savings = paths.cash[earns] / paths.transitory[earns] - 1
        found = np.quantile(savings, 0.5, weights=weight[earns], method="inverted_cdf")
        return float(found) - target.value

    low, high = BETAS
    facts = {"median": target.value, "median_se": target.se, "theta": theta}
    # Single precision leaves a trace of wealth where there is none.
    if excess(low) > -1e-5 or excess(high) < 0:
        basis = "too_much_wealth" if excess(high) < 0 else "too_little_wealth"
        return kept("model.beta", model.beta, basis, low=low, high=high, **facts)
    beta = brentq(excess, low, high, xtol=1e-4)
    slope = (excess(beta + STEP) - excess(beta)) / STEP
    moves = [excess(beta, other) - excess(beta) for other in _one_error_off(numbers)]
    return fitted(
        "model.beta", rounded(beta), "wealth", math.hypot(target.se, *moves) / slope, **facts
    )


def _one_error_off(numbers: list[Number]) -> Iterator[Model]:
    """With one number of the income process raised by its standard error, for each in turn."""
    for place, number in enumerate(numbers):
        if number.key in INCOME_PROCESS and number.se > 0:
            value = number.value
            if number.key == "model.growth":
                value = value | {"factor": min(value["factor"] + number.se, 2)}
            else:
                value = min(value + number.se, 1)
            yield model_of([*numbers[:place], number._replace(value=value), *numbers[place + 1 :]])
