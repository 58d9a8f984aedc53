"""What a survey would see of the model's households, in the layout of a user's panel."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from eulerbounds.studies.retirement.model import risks
from eulerbounds.studies.retirement.model.choices import Solution, solve
from eulerbounds.studies.retirement.model.kinds import PRESENT, kinds
from eulerbounds.studies.retirement.model.problem import tabulate
from eulerbounds.studies.retirement.model.rules import RETIRES, STATUSES, works
from eulerbounds.studies.retirement.model.simulator import generator_for, simulate
from eulerbounds.studies.retirement.settings import Survey
from eulerbounds.synthetic import MARK

WHOSE, OWN_FLAGS = ("his", "her"), ("skill", "health", "retires")
SYNTHETIC = "synthetic"  # a column that marks the file as such


def synthetic_panel(given: Survey, run: int) -> pd.DataFrame:
    """A household is seen until the first death, or until somebody is too old.

    Statuses are their places in STATUSES.
    """
    years: list[dict[str, np.ndarray]] = []
    first = 0
    for kind, share in kinds(given.model.entry).items():
        if count := round(given.households * share):
            solution = solve(tabulate(given.model, kind))
            years += _years(given, solution, count, generator_for(given.seed, 1 + run, kind), first)
            first += count
    panel = pd.DataFrame(
        {name: np.concatenate([year[name] for year in years]) for name in years[0]}
    )
    return panel.sort_values("household", kind="stable", ignore_index=True)


def _years(
    given: Survey, solution: Solution, count: int, draws: np.random.Generator, first: int
) -> Iterator[dict[str, np.ndarray]]:
    kind = solution.tables.kind
    present = PRESENT[:, [kind.household]]
    for now in simulate(solution, count, draws):
        seen, size = now.seen, len(now.households)
        age, retires = kind.ages(given.model, seen.year), RETIRES[:, now.choice]
        if age.max() > given.oldest:
            return
        healthy, grandchild = risks.parts(seen.circumstance)
        is_offered = works(seen.status) & (given.retirees_offers | ~retires)
        by_spouse = {
            "age": age,
            "skill": kind.skills[:, None] + 0 * age,
            "health": healthy,
            "offer": np.where(is_offered, seen.offers, np.nan),
            "retires": retires,
        }
        columns = {"household": first + now.households}
        for sex, whose in enumerate(WHOSE):
            columns[f"{whose}_status"] = seen.status[sex]
            for name, values in by_spouse.items():
                columns[f"{whose}_{name}"] = np.where(present[sex], values[sex], np.nan)
        columns |= {"children": np.full(size, kind.children), "grandchild": grandchild}
        columns["wealth"] = seen.wealth
        columns["consumption"] = now.consumption + given.noise * draws.standard_normal(size)
        intact = kind.is_intact(seen.status)
        yield {name: values[intact] for name, values in columns.items()}


def as_file(rows: pd.DataFrame) -> pd.DataFrame:
    """A synthetic panel, as `read_panel` takes it."""
    words = {f"{whose}_status": np.take(STATUSES, rows[f"{whose}_status"]) for whose in WHOSE}
    whole = [f"{whose}_{name}" for whose in WHOSE for name in ("age", *OWN_FLAGS)]
    return (
        rows.assign(**words, **{SYNTHETIC: 1}, **MARK)
        .astype(dict.fromkeys(whole, "Int16"))
        .round(6)
    )
