"""Households with and without children: their profiles, their responses and their accuracy."""

from collections import defaultdict

import pandas as pd

from eulerbounds.studies.time_allocation.model.accuracy import accuracy
from eulerbounds.studies.time_allocation.model.settings import HOURS
from eulerbounds.studies.time_allocation.model.simulator import Year, simulate
from eulerbounds.studies.time_allocation.model.solver import solve
from eulerbounds.studies.time_allocation.outcomes import shocks
from eulerbounds.studies.time_allocation.settings import Population, Shock

CHECKED_EVERY = 5  # years


def life_cycle(population: Population, design: Shock) -> dict[str, pd.DataFrame]:
    model, rows = population.model, defaultdict[str, list[shocks.Row]](list)
    parents = solve(model)
    lives = {"with": parents, "without": solve(model.changed(child_years=0), like=parents)}
    for children, solution in lives.items():
        for year in simulate(solution, population.households, population.seed):
            rows["profiles"].append({"children": children} | means(year))
            if year.age == design.shock_age:
                rows["responses"] += shocks.responses(year, design)
                rows["frisch"] += shocks.frisch_elasticities(year)
                rows["insurance"] += shocks.insurance(year, design.shock) if year.kids else []
            due = (year.age - design.shock_age) % CHECKED_EVERY == 0
            if due and year.age < model.last_age and solution is parents:
                rows["accuracy"].append(accuracy(year))
    tables = {name: pd.DataFrame(found) for name, found in rows.items()}
    order = ["shock", "earner", "children"]
    tables["responses"] = tables["responses"].sort_values(order, kind="stable")
    for name in ("responses", "insurance"):
        tables[name] = tables[name].assign(age=design.shock_age, size=design.shock)
    return tables


def means(year: Year) -> dict[str, float]:
    found = {name: values.mean() for name, values in year.outcomes().items()}
    return {"age": year.age, "kids": year.kids, **found, "assets": HOURS * year.assets.mean()}
