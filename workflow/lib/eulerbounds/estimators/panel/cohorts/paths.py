"""Each cohort's mean consumption and children in each survey, for the picture of their paths."""

from typing import Any

import numpy as np
import pandas as pd

from eulerbounds.estimators.panel.cohorts.grid import Grid
from eulerbounds.estimators.panel.inequality.cells import CHANGE, GROWTH

COHORT_YEARS = 5
LEAST_IN_A_POINT = 10  # A mean of fewer rows could give away one household's answers.


def cohort_paths(grid: Grid) -> list[dict[str, Any]]:
    year, age = np.meshgrid(grid.years, grid.ages, indexing="ij")
    averaged = {"age": age, "kids": grid.means[CHANGE], "log_consumption": grid.means[GROWTH]}
    columns = {name: grid.weight * values for name, values in averaged.items()}
    columns |= {"rows": grid.count, "weight": grid.weight, "year": year}
    columns["born_from"] = grid.born // COHORT_YEARS * COHORT_YEARS
    kinds = pd.DataFrame({name: values.ravel() for name, values in columns.items()})
    points = kinds.groupby(["born_from", "year"], as_index=False).sum()
    # Where only part of a cohort is within the ages, its path would mix different people.
    whole = (points["year"] - points["born_from"]).between(
        grid.ages[0] + COHORT_YEARS - 1, grid.ages[-1]
    )
    points = points[whole & (points["rows"] >= LEAST_IN_A_POINT)]
    means = {name: points[name] / points["weight"] for name in averaged}
    return points.assign(**means, born_to=points["born_from"] + COHORT_YEARS - 1).to_dict("records")
