"""What the chapter's registers would show of the model's households, year by year.

These are its Table 3, a regression of both spouses' retiring in one year, and its Figure 7, mean
wealth by age. A household counts until the first death, or until somebody is too old.
"""

from collections.abc import Iterator
from itertools import takewhile

import numpy as np
import pandas as pd

from eulerbounds.estimators.fitting.covariance import DIFFERENCED, Curvature
from eulerbounds.studies.retirement.model import risks
from eulerbounds.studies.retirement.model.choices import solve
from eulerbounds.studies.retirement.model.kinds import COUPLE, HOUSEHOLDS, PRESENT, Kind, kinds
from eulerbounds.studies.retirement.model.problem import tabulate
from eulerbounds.studies.retirement.model.rules import CHOICES
from eulerbounds.studies.retirement.model.simulator import Year, generator_for, simulate
from eulerbounds.studies.retirement.settings import OLDEST_IN_REGISTERS, Population

FIRST_AGE_DUMMY = 60


def register_tables(given: Population) -> dict[str, pd.DataFrame]:
    """The households are those of `lives`. Only sums are kept, so memory stays small."""
    wealth, products, names = [], np.zeros(()), list[str]()
    for kind, weight, age, now in _years(given):
        intact = kind.is_intact(now.seen.status)
        own_age = age[0] if PRESENT[0, kind.household] else age[1]
        held = now.seen.wealth[intact]
        wealth.append(
            (HOUSEHOLDS[kind.household], own_age, weight * len(held), weight * held.sum())
        )
        if kind.household == COUPLE:
            columns = _regression_columns(kind, own_age, now)
            rows = np.array(np.broadcast_arrays(*columns.values()), float)
            rows = rows[:, intact & (now.seen.wealth > 0)]
            products, names = products + weight * rows @ rows.T, list(columns)
    totals = pd.DataFrame(wealth, columns=["household", "age", "weight", "wealth"])
    totals = totals.groupby(["household", "age"]).sum()
    return {
        "wealth": (totals["wealth"] / totals["weight"]).rename("wealth").reset_index(),
        "same_year": pd.DataFrame({"term": names[:-1], "estimate": _least_squares(products)}),
    }


def _years(given: Population) -> Iterator[tuple[Kind, float, np.ndarray, Year]]:
    model = given.model
    for kind, share in kinds(model.entry).items():
        count = max(round(given.households * share), 1)
        years = simulate(solve(tabulate(model, kind)), count, generator_for(given.seed, 0, kind))
        ages = (kind.ages(model, np.array(year)) for year in range(model.last_age))
        seen = takewhile(lambda age: age.max() <= OLDEST_IN_REGISTERS, ages)
        for age, now in zip(seen, years, strict=False):
            yield kind, share / count, age, now


def _regression_columns(kind: Kind, his_age: int, now: Year) -> dict[str, np.ndarray | float]:
    """The last is the outcome."""
    healthy, grandchild = risks.parts(now.seen.circumstance)
    ages = range(FIRST_AGE_DUMMY, OLDEST_IN_REGISTERS + 1)
    return {
        "abs_age_gap": abs(kind.gap),
        "husband_oldest": kind.gap > 0,
        "high_skilled_husband": kind.his_skill,
        "high_skilled_wife": kind.her_skill,
        "same_education": kind.his_skill == kind.her_skill,
        "child": kind.children,
        "grandchild": grandchild,
        "poor_health_husband": 1 - healthy[0],
        "poor_health_wife": 1 - healthy[1],
        "log_wealth": np.log(np.maximum(now.seen.wealth, 1e-300) * risks.DKK),
        **{f"husband_age_{age}": his_age == age for age in ages},
        "constant": 1,
        "both_retire": now.choice == CHOICES.index("both"),
    }


def _least_squares(products: np.ndarray) -> np.ndarray:
    """From X'X with X'y beside it. A term that these households cannot tell from others is NaN."""
    if not products.ndim:
        return np.empty(0)
    sizes, directions = np.linalg.eigh(products[:-1, :-1])
    root = np.sqrt(np.maximum(sizes, 0))[:, None] * directions.T
    curvature = Curvature.of(root * (products.diagonal()[:-1] > 0), DIFFERENCED)
    return np.where(curvature.identified, curvature.inverse @ products[:-1, -1], np.nan)
