"""Ages that do not give the year of birth: those in brackets, and those that are top-coded."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from eulerbounds.estimators.panel.cohorts.windows import LEAST_ROWS
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.notices import Notice, warning
from eulerbounds.surveys.values.amounts import MAX_AGE

# An end is coded if it has this many times the rows of the three nearest ages, beyond chance.
PILE, PILE_ERRORS, NEIGHBOURS = 1.75, 4, 3
ALL_SURVEYS = "all"


def coarse_ages(rows: pd.DataFrame, options: BoundsOptions) -> Iterator[Notice]:
    """Each survey is judged apart, as its coding may be its own, and then all together."""
    known = rows["age"].notna().to_numpy()
    survey, years = pd.factorize(rows["year"].to_numpy()[known], sort=True)
    slots = survey * (MAX_AGE + 1) + rows["age"].to_numpy()[known].astype(np.int16)
    counts = np.bincount(slots, minlength=len(years) * (MAX_AGE + 1)).reshape(len(years), -1)
    by_survey = dict(zip(map(str, years), counts, strict=True)) | {ALL_SURVEYS: counts.sum(axis=0)}

    bracketed = [name for name, count in by_survey.items() if _is_bracketed(count, options)]
    if bracketed:
        example = np.flatnonzero(by_survey[bracketed[-1]])
        yield warning("bracketed_ages", surveys=_surveys(bracketed), ages=example)
    exact = {name: count for name, count in by_survey.items() if name not in bracketed}
    for end, inward, option in (("top", -1, "max_age"), ("bottom", 1, "min_age")):
        piles = {name: _pile(count, inward) for name, count in exact.items()}
        if ages := {
            n: age for n, age in piles.items() if options.min_age <= age <= options.max_age
        }:
            age = (min if end == "top" else max)(ages.values())
            remedy = {"setting": option, "limit": age + inward}
            yield warning("piled_ages", surveys=_surveys(list(ages)), end=end, age=age, **remedy)


def _surveys(names: list[str]) -> list[str]:
    """Empty if the finding holds for all surveys together."""
    return [] if ALL_SURVEYS in names else names


def _is_bracketed(count: np.ndarray, options: BoundsOptions) -> bool:
    """Whether half the ages in its range, or more, never occur."""
    count = count[options.min_age : options.max_age + 1]
    found = np.flatnonzero(count)
    return count.sum() >= LEAST_ROWS and len(found) > 1 and np.median(np.diff(found)) > 1


def _pile(count: np.ndarray, inward: int) -> float:
    """The age at one end, if the rows pile up at it, or else NaN."""
    ages = np.flatnonzero(count)[::inward][: 1 + NEIGHBOURS]
    if len(ages) < 2:
        return np.nan
    last, usual = count[ages[0]], count[ages[1:]].mean()
    piled = last > PILE * usual and last - usual > PILE_ERRORS * np.sqrt(last + usual)
    return ages[0] if piled else np.nan
