"""The nine moments, in the model and in a survey."""

from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.studies.time_allocation.model.simulator import simulate
from eulerbounds.studies.time_allocation.model.solver import Solution
from eulerbounds.studies.time_allocation.settings import MOMENTS, CoupleSelection, Population
from eulerbounds.studies.time_allocation.survey.couples import Couples

CARE = [list(MOMENTS).index(name) for name in ("T1", "T2")]
LEAST_ROWS = 20


class Seen(NamedTuple):
    """Rows of couples. Hours are missing from the sample's limit on."""

    z: np.ndarray
    hours1: np.ndarray
    hours2: np.ndarray
    care1: np.ndarray
    care2: np.ndarray
    growth: np.ndarray  # of log consumption, if there was no young child a wave ago

    def terms(self) -> tuple[np.ndarray, np.ndarray]:
        """Ten means' values and whether each row counts. The last two give one moment."""
        known = np.isfinite(self.hours1 + self.hours2)
        others, parents = known & (self.z == 0), known & (self.z == 1)
        works = self.hours2 > 0
        pairs = [
            *((self.hours1, group) for group in (others, parents)),
            *((self.hours2, group & works) for group in (others, parents)),
            *((works, group) for group in (others, parents)),
            *((care, parents) for care in (self.care1, self.care2)),
            *((self.growth, group) for group in (parents, others)),
        ]
        values = np.array([value for value, _ in pairs], dtype=float)
        counted = np.array([rows for _, rows in pairs]) & np.isfinite(values)
        return np.where(counted, values, 0), counted


def from_totals(sums: np.ndarray, counts: np.ndarray) -> np.ndarray:
    with np.errstate(invalid="ignore"):
        means = sums / counts
    return np.concatenate([means[..., :-2], means[..., -2:-1] - means[..., -1:]], axis=-1)


def model_moments(
    solution: Solution, population: Population, sample: CoupleSelection, wave_gap: int
) -> np.ndarray:
    """Every age of the `sample` counts the same."""
    totals, earlier = np.zeros((2, len(MOMENTS) + 1)), dict[int, np.ndarray]()
    years = simulate(solution, population.households, population.seed)
    for year in takewhile(lambda year: year.age <= sample.max_age, years):
        now = year.outcomes()
        log_c = np.log(now["C"])
        growth = log_c - earlier.pop(year.age - wave_gap, np.nan)
        if not year.kids:
            earlier[year.age] = log_c
        if year.age >= sample.min_age:
            his, hers = (np.where(now[h] < sample.max_hours, now[h], np.nan) for h in ("H1", "H2"))
            seen = Seen(np.full(len(log_c), year.kids), his, hers, now["T1"], now["T2"], growth)
            totals += [part.sum(axis=1) for part in seen.terms()]
    return from_totals(*totals)


@dataclass(frozen=True, eq=False)
class Targets:
    values: np.ndarray
    covariance: np.ndarray
    households: int

    @property
    def se(self) -> np.ndarray:
        return np.sqrt(self.covariance.diagonal())

    def distance(self, moments: np.ndarray) -> float:
        return float(np.sum(((moments - self.values) / self.se) ** 2))


def survey_targets(
    couples: Couples,
    diaries: list[np.ndarray] | None,
    sample: CoupleSelection,
    draws: int,
    generator: np.random.Generator,
) -> Targets:
    """With a bootstrap of households. `diaries` are fathers' and mothers' yearly hours of care."""
    rows = couples.rows
    growth = couples.change(rows["log_spending"]).where(couples.lag(rows["z"]) == 0)
    rows = rows.assign(growth=growth)[rows["age"].between(sample.min_age, sample.max_age)]
    household, found = pd.factorize(rows["household"])
    sums, counts = (
        np.column_stack([np.bincount(household, row, len(found)) for row in part])
        for part in Seen(*rows[list(Seen._fields)].to_numpy(float).T).terms()
    )
    _require_rows(counts.sum(axis=0), bool(diaries))
    picks = (generator.integers(len(found), size=len(found)) for _ in range(draws))
    times = (np.bincount(picked, minlength=len(found)).astype(float) for picked in picks)
    values = from_totals(sums.sum(axis=0), counts.sum(axis=0))
    resampled = np.array([from_totals(weight @ sums, weight @ counts) for weight in times])
    for place, care in zip(CARE, diaries or (), strict=False):
        values[place] = care.mean()
        resampled[:, place] = [generator.choice(care, len(care)).mean() for _ in range(draws)]
    targets = Targets(values, np.cov(resampled.T), len(found))
    for label in np.array(list(MOMENTS.values()))[~(targets.se > 0)]:
        raise InputError(
            f"the target '{label}' does not vary, so it has no weight. Check its column."
        )
    return targets


def _require_rows(counts: np.ndarray, has_diaries: bool) -> None:
    for place, label in enumerate([*MOMENTS.values(), MOMENTS["growth"]]):
        if counts[place] >= LEAST_ROWS or (has_diaries and place in CARE):
            continue
        remedy = (
            "Give time_allocation.time_use, or his_care and her_care under `couple` in the layout."
            if place in CARE
            else "Check the layout's columns, and the ages in time_allocation.sample."
        )
        raise InputError(
            f"the target '{label}' has {counts[place]:.0f} rows, and needs {LEAST_ROWS}. {remedy}"
        )
