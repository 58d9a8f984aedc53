"""Two subsidies for young children, known from entry, that cost the government the same."""

import functools
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from eulerbounds.errors import InputError
from eulerbounds.studies.time_allocation.model.settings import HOURS, TimeModel
from eulerbounds.studies.time_allocation.model.simulator import simulate
from eulerbounds.studies.time_allocation.model.solver import Solution, solve
from eulerbounds.studies.time_allocation.outcomes.life_cycle import means
from eulerbounds.studies.time_allocation.settings import Population

OUTCOMES = ("C", "H1", "H2", "E2", "L1", "L2", "T1", "T2")


class Lifetime(NamedTuple):
    """Means over households. The last three are present values at entry."""

    by_age: pd.DataFrame
    outlay: float  # the government's, less all tax, in dollars
    utility: float
    goods_utility: float


def lifetime(solution: Solution, population: Population, cut: float = 0.0) -> Lifetime:
    """The government pays `cut` dollars of a mother's cost of work."""
    model, rows, totals = solution.model, [], np.zeros(3)
    for t, year in enumerate(simulate(solution, population.households, population.seed)):
        chosen = year.choices
        rows.append(means(year))
        transfer = model.transfer_kids if year.kids else model.transfer
        outlay = transfer + HOURS * (chosen.net_income - chosen.income).mean()
        outlay += cut * year.kids * rows[-1]["E2"]
        goods = (chosen.net_consumption * np.exp(chosen.log_lambda)).mean() / (1 - 1 / model.eta)
        totals[0] += outlay / model.interest**t
        totals[1:] += model.discount**t * np.array([chosen.utility.mean(), goods])
    return Lifetime(pd.DataFrame(rows), *totals)


def subsidies(population: Population, amount: float) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The two at equal cost, and the one for employment at several sizes."""
    model = population.model
    solution = solve(model)
    before = lifetime(solution, population)
    given = model.changed(transfer_kids=model.transfer_kids + amount)
    unconditional = lifetime(solve(given, like=solution), population)
    whole_cost = model.work_cost + model.child_care

    @functools.cache
    def employment(cut: float) -> Lifetime:
        cheaper = model.changed(child_care=whole_cost - cut - model.work_cost)
        return lifetime(solve(cheaper, like=solution), population, cut) if cut else before

    cut = _root(lambda cut: employment(cut).outlay - unconditional.outlay, amount, whole_cost)
    experiments = {"unconditional": (amount, unconditional), "employment": (cut, employment(cut))}

    def rows(name: str, paid: float, after: Lifetime) -> list[dict[str, Any]]:
        about = {"experiment": name, "amount": paid, "cost": after.outlay - before.outlay}
        return [about | row for row in _changes(model, before, after)]

    sizes = sorted({cut / 8, cut / 2, cut, whole_cost})
    return (
        pd.DataFrame(row for name, run in experiments.items() for row in rows(name, *run)),
        pd.DataFrame(row for size in sizes for row in rows("employment", size, employment(size))),
    )


def _root(excess: Callable[[float], float], guess: float, most: float) -> float:
    """A small cut may pay for itself, so the bracket grows from 0 until the cost is passed."""
    low, high = 0.0, min(1.5 * guess, most)
    while excess(high) < 0 and high < most:
        low, high = high, min(2 * high, most)
    if not excess(low) < 0 <= excess(high):
        raise InputError(
            "time_allocation.experiments.subsidy: not even paying a mother's whole cost of work "
            f"(${most:,.0f}) costs as much as this subsidy. Lower it, or raise the model's "
            "child_care."
        )
    return float(brentq(excess, low, high, xtol=guess / 1000))


def _changes(model: TimeModel, before: Lifetime, after: Lifetime) -> Iterator[dict[str, Any]]:
    ages, young = before.by_age["age"], before.by_age["kids"]
    phases = {
        "total": ages > 0,
        "before": ages < model.birth_age,
        "young": young,
        "after": ~young & (ages > model.birth_age),
    }
    for phase, rows in phases.items():
        for outcome in OUTCOMES if phase == "young" else OUTCOMES[:-2]:
            old, new = (life.by_age[outcome][rows].mean() for life in (before, after))
            percent = 100 * (new / old - 1) if old else np.nan
            yield {"phase": phase, "outcome": outcome, "percent": percent}
    gain = (after.utility - before.utility) / before.goods_utility
    equivalent = (1 + gain) ** (model.eta / (model.eta - 1)) - 1
    yield {"phase": "total", "outcome": "consumption_equivalent", "percent": 100 * equivalent}
