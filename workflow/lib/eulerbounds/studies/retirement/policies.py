"""One couple's choices by wealth, and how far a finer grid moves them."""

import numpy as np
import pandas as pd

from eulerbounds.studies.retirement.model import risks, rules
from eulerbounds.studies.retirement.model.choices import Situations, menu_of, solve
from eulerbounds.studies.retirement.model.kinds import COUPLE, Kind
from eulerbounds.studies.retirement.model.problem import tabulate
from eulerbounds.studies.retirement.model.settings import RetirementModel
from eulerbounds.studies.retirement.settings import ShownCouple

WEALTH_POINTS, MORE_POINTS, MORE_NODES = 151, 1000, 10


def policies(given: ShownCouple) -> pd.DataFrame:
    """Both work and are eligible, well, low-skilled and childless, and have median offers."""
    model, grid = given.model, given.model.grid
    finer = {"points": min(grid.points + MORE_POINTS, 100_000)}
    finer["nodes"] = min(grid.nodes + MORE_NODES, 30)
    fine = _choices(model.changed(grid=finer), given.ages)
    table = _choices(model, given.ages)
    return table.assign(fine_chance=fine["chance"], fine_consumption=fine["consumption"])


def _choices(model: RetirementModel, ages: tuple[int, int]) -> pd.DataFrame:
    kind = Kind(COUPLE, ages[0] - ages[1], 0, 0, 0)
    wealth = np.linspace(0, model.entry.wealth_cap, WEALTH_POINTS)
    year = np.full(WEALTH_POINTS, min(ages) - model.entry_age)
    age, ones = kind.ages(model, year), np.ones((2, WEALTH_POINTS), int)
    status = rules.carried(model.rules, age, rules.ELIGIBLE * ones)
    offers = np.exp(risks.log_median(model, kind, age, status))
    seen = Situations(year, status, risks.circumstance(ones, 0 * year), wealth, offers)
    solution = solve(tabulate(model, kind))
    spent, value = solution.judge(menu_of(solution.tables, seen))
    table = pd.DataFrame(
        {
            "his_age": ages[0],
            "her_age": ages[1],
            "retires": np.repeat(rules.CHOICES, WEALTH_POINTS),
            "wealth": np.tile(wealth, len(rules.CHOICES)),
            "chance": np.exp(solution.log_chances(value)).ravel(),
            "consumption": spent.ravel(),
        }
    )
    return table.dropna()
