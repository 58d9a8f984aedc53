"""Why a panel cannot identify the habit model."""

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.studies.habits.estimator.windows import LOG_RETURN, SHIFTS, Windows
from eulerbounds.studies.habits.settings import LEAST_HOUSEHOLDS
from eulerbounds.surveys.panel import Panel

# Of the variance of returns. Standard errors take households as independent.
MOST_COMMON = 0.5
_RETURN = "the household's own gross real return since the wave before, such as 1.03 for 3%"


def panel_obstacles(panel: Panel, places: np.ndarray, period: int) -> list[str]:
    """All of them, so that a user need not meet them one by one."""
    rows, obstacles = panel.rows, []
    if "gross_return" not in rows or rows["gross_return"].isna().all():
        obstacles.append(
            f"It has no household returns. Name {_RETURN}, as `gross_return` in the layout. "
            "A rate that all households share will not do."
        )
    elif not 0.5 < (usual := rows["gross_return"].median()) < 2:
        obstacles.append(f"The median `gross_return` is {usual:.3g}. It should be {_RETURN}.")
    if "income" not in rows or rows["income"].isna().all():
        obstacles.append("It has no income, which is an instrument. Name `income` in the layout.")
    if not places.size:
        gap = panel.wave_gap
        remedy = (
            f"Its waves are {gap} apart; set `period` to {gap} if a habit lasts that long."
            if gap != period
            else "The Euler equation spans four, and nothing is differenced across a hole."
        )
        apart = f"{period} year{'s' * (period > 1)} apart"
        obstacles.append(f"No household has four adjacent waves, {apart}. {remedy}")
    return obstacles


def require_households(rows: pd.DataFrame, places: np.ndarray) -> None:
    households = rows["household"].iloc[places[0]].nunique()
    if households < LEAST_HOUSEHOLDS:
        raise InputError(
            f"{households} households have four usable adjacent waves, and {LEAST_HOUSEHOLDS} are "
            "needed."
        )


def check_sample(rows: pd.DataFrame, places: np.ndarray, windows: Windows) -> list[str]:
    """Raises what rules an estimate out, and returns what makes one unreliable."""
    returns = pd.Series(windows.x[LOG_RETURN])
    own = returns - returns.groupby(rows["year"].to_numpy()[places[2]]).transform("mean")
    if own.std() < 1e-6:
        raise InputError(
            "all households have the same return in each year, so the sample is only as large as "
            f"the number of years. `gross_return` should be {_RETURN}."
        )
    for name, changes in zip(windows.shifters, windows.x[SHIFTS:], strict=False):
        if np.ptp(changes) < 1e-9:
            raise InputError(
                f"'{name}' changes alike in every window, or never, so its θ "
                "cannot be told from β. Take it out of `shifters`."
            )
    if np.linalg.matrix_rank(windows.z @ windows.z.T, rtol=1e-10) < len(windows.z):
        raise InputError(
            "the instruments are collinear. Income must vary, each household's return must change "
            "over time, and no taste shifter may repeat another."
        )
    common = 1 - own.var() / returns.var()
    if common <= MOST_COMMON:
        return []
    return [f"{common:.0%} of the variance of returns is common to all households in a year"]
