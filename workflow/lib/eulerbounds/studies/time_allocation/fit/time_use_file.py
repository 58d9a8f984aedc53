"""A time-use survey: a row for each parent of a young child, with one day's minutes of care."""

from pathlib import Path

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.presentation.notices.sentences import report
from eulerbounds.studies.time_allocation.fit.moments import LEAST_ROWS
from eulerbounds.surveys.plain_table import read_columns, source_name

MINUTES_IN_A_DAY = 24 * 60
_FATHERS = ("0", "false", "no", "male", "man")
_MOTHERS = ("1", "true", "yes", "female", "woman")


def yearly_care(diaries: Path | pd.DataFrame, days: float) -> list[np.ndarray]:
    """Fathers' hours a year, and mothers'."""
    path = source_name(diaries)
    found = read_columns(diaries, numeric=["care_minutes"], text=["female"])
    report(found.notices)
    rows = found.rows.dropna()
    minutes, sex = rows["care_minutes"], rows["female"].astype(str).str.lower()
    for value in minutes[~minutes.between(0, MINUTES_IN_A_DAY)]:
        raise InputError(
            f"{path}: care_minutes holds {value:g}, which is not a number of minutes in a day. "
            "Correct it, or empty it."
        )
    for value in sex[~sex.isin(_FATHERS + _MOTHERS)]:
        raise InputError(
            f"{path}: female holds '{value}'. Write 1 for a mother and 0 for a father."
        )
    parents = [minutes[sex.isin(words)].to_numpy() * days / 60 for words in (_FATHERS, _MOTHERS)]
    if min(map(len, parents)) < LEAST_ROWS:
        raise InputError(
            f"{path} has {len(parents[0])} fathers and {len(parents[1])} mothers with "
            f"care_minutes. Give at least {LEAST_ROWS} of each."
        )
    return parents
