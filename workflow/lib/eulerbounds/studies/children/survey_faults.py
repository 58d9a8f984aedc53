"""Ordinary faults of a survey, laid over simulated rows. A panel has one for every wave."""

import numpy as np
import pandas as pd

from eulerbounds.model.calibration import Calibration
from eulerbounds.model.family import families
from eulerbounds.studies.children.settings import Faults

ADULT_EFFECT = 0.3  # on log consumption
BAD_NEWS = 0.1  # the share of permanent shocks after which a child may be sent away


def with_faults(
    rows: pd.DataFrame,
    faults: Faults,
    model: Calibration,
    slope: float,
    random: np.random.Generator,
) -> pd.DataFrame:
    """With a column `adults` too. `slope` is θ/ρ. Trimming is left to `trimmed`."""
    years = np.unique(rows["year"])

    def by_wave(name: str) -> np.ndarray:
        return rows[name].to_numpy().reshape(-1, len(years))

    def happens(chance: float | np.ndarray) -> np.ndarray:
        return random.random(planned.shape) < chance

    planned, elapsed = by_wave("kids").astype(int), np.diff(years, prepend=years[0])
    parted = happens(1 - (1 - faults.partings) ** elapsed).cumsum(axis=1) > 0
    kids = np.where(parted & happens(0.5)[:, :1], 0, planned)
    if faults.fostering:
        sent = _bad_news(by_wave("permanent_income"), by_wave("age")) & happens(faults.fostering)
        kids = np.maximum(kids - (sent & (kids > 0)).cumsum(axis=1), 0)
    shift = slope * (kids - planned) - ADULT_EFFECT * parted
    consumption = rows["consumption"] * np.exp(shift.ravel())
    rows = rows.assign(kids=kids.ravel(), adults=2.0 - parted.ravel(), consumption=consumption)
    rows = with_shocks_and_miscounts(rows, faults, model, random)
    if faults.wealth_error or faults.false_savers:
        wealth = rows["wealth"] * np.exp(random.normal(0, faults.wealth_error, len(rows)))
        is_false = random.random(len(rows)) < faults.false_savers
        rows = rows.assign(wealth=wealth.mask(is_false, rows["income"]))
    return rows


def with_shocks_and_miscounts(
    rows: pd.DataFrame, faults: Faults, model: Calibration, random: np.random.Generator
) -> pd.DataFrame:
    """The faults that need no household's history."""

    def happens(chance: float) -> np.ndarray:
        return random.random(len(rows)) < chance

    wave, years = pd.factorize(rows["year"].to_numpy(), sort=True)
    steps = np.sqrt(np.diff(years, prepend=years[0])) * random.standard_normal(len(years))
    consumption = rows["consumption"] * np.exp(faults.year_shock * steps.cumsum()[wave])
    kids = rows["kids"].to_numpy(int)
    if faults.counted_under:
        family, age = families(model), rows["age"].to_numpy() - model.entry_age
        ages = age[:, None] - family.births[rows["schedule"]]
        kids = kids - ((ages >= faults.counted_under) & (ages < family.years_at_home)).sum(axis=1)
    kids = kids + happens(faults.miscounted) * np.where(happens(0.5), 1, -1)
    return rows.assign(
        kids=np.maximum(kids - happens(faults.forgotten), 0), consumption=consumption
    )


def _bad_news(permanent_income: np.ndarray, age: np.ndarray) -> np.ndarray:
    growth = pd.Series(np.diff(np.log(permanent_income)).ravel())
    shock = growth - growth.groupby(age[:, 1:].ravel()).transform("mean")
    bad = (shock < shock.quantile(BAD_NEWS)).to_numpy().reshape(len(age), -1)
    return np.pad(bad, ((0, 0), (1, 0)))


def trimmed(rows: pd.DataFrame, share: float) -> pd.DataFrame:
    """Without the `share` of rows whose consumption changed most since the wave before."""
    if not share:
        return rows
    change = np.log(rows["consumption"]).groupby(rows["household"]).diff().abs()
    return rows[~(change > change.quantile(1 - share))].reset_index(drop=True)
