"""The birth hazard and a child's years at home, from the number of children at each age alone."""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from eulerbounds.estimators.first_stage.births import MOST_CHILDREN, by_name
from eulerbounds.estimators.first_stage.weighted import Estimate, sandwich, weights
from eulerbounds.model.calibrate import birth_hazard
from eulerbounds.model.family import all_schedules, chances_of
from eulerbounds.model.settings import Hazard, Model

LARGEST_COEFFICIENT = 15
YEARS_AT_HOME = (5, 35)
MOST_STEPS = 60


class ChildrenByAge(NamedTuple):
    hazard: dict[str, Any]  # As `fit_hazard` gives it.
    years_at_home: Estimate


def fit_children_by_age(rows: pd.DataFrame, model: Model) -> ChildrenByAge:
    """Least squares on the shares with at least one, two and three children at each working age.

    The `rows` must be of those ages, and have a known number of children.
    """
    year, years = (
        rows["age"].to_numpy(int) - model.entry_age,
        model.retirement_age - model.entry_age,
    )
    has = rows["kids"].to_numpy()[:, None] > np.arange(MOST_CHILDREN)
    weight = weights(rows) / weights(rows).mean()
    rows, totals = rows.assign(weight=weight), np.bincount(year, weight, years)[:, None]
    seen = np.transpose([np.bincount(year, weight * one, years) for one in has.T])
    seen /= np.where(totals > 0, totals, 1)
    fertile = np.arange(model.entry_age, model.last_birth_age + 1)
    births = all_schedules(len(fertile), MOST_CHILDREN)
    child_ages = np.arange(years)[:, None, None] - births

    @cache
    def at_least(stay: int) -> np.ndarray:
        """By year and schedule, whether there are at least one, two and three children."""
        kids = ((child_ages >= 0) & (child_ages < stay)).sum(axis=2)
        return (kids[..., None] > np.arange(MOST_CHILDREN)).astype(float)

    def shares(parameters: np.ndarray) -> np.ndarray:
        """Between two whole numbers of years at home, the shares are a mix of both."""
        chances = chances_of(births, birth_hazard(Hazard(**by_name(parameters[:-1])), fertile))
        whole, part = divmod(parameters[-1], 1)
        fewer, more = (chances @ at_least(int(whole) + extra) for extra in (0, 1))
        return fewer + part * (more - fewer)

    papers = Hazard()
    start = [*papers.intercepts, *papers.slopes, papers.curvature, Model().years_at_home - 0.5]
    limits = [(-LARGEST_COEFFICIENT, LARGEST_COEFFICIENT)] * (len(start) - 1) + [YEARS_AT_HOME]
    found = least_squares(
        lambda parameters: (np.sqrt(totals) * (shares(parameters) - seen)).ravel(),
        start,
        bounds=np.transpose(limits),
        ftol=1e-6,
        max_nfev=MOST_STEPS,
    )
    slopes = found.jac.reshape(years, MOST_CHILDREN, -1)[year] / np.sqrt(totals[year, None])
    scores = np.einsum("rk,rkp->rp", has - shares(found.x)[year], slopes)
    information = found.jac.T @ found.jac
    se = np.sqrt(np.diag(sandwich(rows, information, scores)))
    se[(found.active_mask != 0) | (np.diag(information) < 1e-9) | (not found.success)] = np.inf
    hazard = by_name(found.x[:-1]) | {"se": by_name(se[:-1]), "rows": len(rows)}
    return ChildrenByAge(hazard, Estimate(found.x[-1], se[-1]))
