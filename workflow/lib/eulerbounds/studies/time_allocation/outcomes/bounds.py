"""The bounds on children, where a birth also changes work and its costs.

The Euler equation holds for C̃, which is consumption less her cost of work. In the main paper's
terms, θ/ρ is then η·a_C, and the drift is η·log(Rβ). A survey sees consumption itself.
"""

from collections.abc import Iterator
from itertools import takewhile

import numpy as np
import pandas as pd

from eulerbounds.estimators.panel.estimator import estimate_bounds
from eulerbounds.estimators.panel.options import NO_SURPRISES, BoundsOptions, drift_of
from eulerbounds.simulation.design import SEED, Seed
from eulerbounds.studies.time_allocation.model.settings import TimeModel
from eulerbounds.studies.time_allocation.model.simulator import simulate
from eulerbounds.studies.time_allocation.model.solver import solve
from eulerbounds.studies.time_allocation.settings import BoundsSample
from eulerbounds.surveys.load import load_panel

MEASURES = ("net", "reported")
COHORTS = 10  # the paper's instrument is a cohort's mean, and needs several in each year


class BoundsDesign(BoundsSample):
    name: str = "the model"
    model: TimeModel = TimeModel()
    seed: Seed = SEED


def bounds_on_couples(design: BoundsDesign) -> pd.DataFrame:
    model, last_birth = design.model, max(design.birth_ages)
    options = BoundsOptions(
        **NO_SURPRISES,
        min_age=model.entry_age,
        split_age=last_birth + 1,
        max_age=max(BoundsOptions().max_age, last_birth + model.child_years),
        drift=drift_of(model.interest * model.discount, 1 / model.eta),
    )
    panel = pd.concat(_years(design, options.max_age), ignore_index=True)
    layout = {"consumption": {measure: measure for measure in MEASURES}}
    result = estimate_bounds(load_panel(panel, layout), options, synthetic=True)
    columns = ["measure", "lower", "upper", "ci_low", "ci_high"]
    methods = {"inequality": result.inequality[columns], "paper": result.intervals[columns]}
    table = pd.concat(rows.assign(method=method) for method, rows in methods.items())
    return table.assign(scenario=design.name, truth=model.eta * model.a_c, **_work_and_costs(panel))


def _years(design: BoundsDesign, max_age: int) -> Iterator[pd.DataFrame]:
    """With one age of birth, children could not be told from age. So equal groups differ in it."""
    childless = solve(design.model.changed(child_years=0))
    size = design.households // (len(design.birth_ages) + 1)
    for group, birth_age in enumerate([None, *design.birth_ages]):
        solution = childless
        if birth_age is not None:
            solution = solve(design.model.changed(birth_age=birth_age), like=childless)
        years = simulate(solution, size, design.seed, run=group)
        for year in takewhile(lambda year: year.age <= max_age, years):
            chosen = year.choices
            columns = {
                "household": group * size + np.arange(size),
                "year": year.age + np.arange(size) % COHORTS,
                "age": year.age,
                "kids": int(year.kids),
                "works": chosen.her_hours > 0,
                "net": chosen.net_consumption,
                "reported": chosen.net_consumption + chosen.work_cost,
            }
            yield pd.DataFrame(columns)


def _work_and_costs(panel: pd.DataFrame) -> dict[str, float]:
    """Who works, and what its cost adds to growth in log consumption as a child comes and goes."""
    levels = panel[["kids"]].assign(wedge=np.log(panel["reported"] / panel["net"]))
    changes = levels.groupby(panel["household"]).diff().groupby("kids")["wedge"].mean()
    works = panel.groupby("kids")["works"].mean()
    shares = {"others_working": works[0], "mothers_working": works[1]}
    return shares | {"cost_at_birth": changes[1], "cost_at_end": changes[-1]}
