"""Blundell, Pistaferri and Preston's (2008) sample of stable couples, from their raw PSID file."""

import numpy as np
import pandas as pd

from eulerbounds.surveys.ledger import Ledger

FIRST_YEAR = 1978
BIRTH_YEARS = (1920, 1959)
# PSID state codes. Region 4, the West, is the rest.
_STATES_BY_REGION = {
    1: (6, 18, 20, 28, 29, 31, 37, 38, 44),
    2: (12, 13, 14, 15, 21, 22, 24, 26, 33, 34, 40, 48),
    3: (1, 3, 7, 8, 9, 10, 16, 17, 19, 23, 32, 35, 39, 41, 42, 45, 47),
}


class _Selection:
    """The rows that remain, and a count of those dropped at each step."""

    def __init__(self, rows: pd.DataFrame, ledger: Ledger) -> None:
        self.rows, self.ledger = rows, ledger

    def by_household(self, column: str) -> "pd.api.typing.SeriesGroupBy":
        return self.rows.groupby("person")[column]

    def drop_rows(self, reason: str, faulty: pd.Series) -> None:
        self.ledger.drop(reason, self.rows["year"], faulty.to_numpy(), "meant")
        self.rows = self.rows[~faulty]

    def drop_households(self, reason: str, faulty: pd.Series) -> None:
        self.drop_rows(reason, self.rows["person"].isin(self.rows["person"][faulty]))

    def assign(self, **columns: object) -> None:
        self.rows = self.rows.assign(**columns)


def select_sample(raw: pd.DataFrame, ledger: Ledger) -> pd.DataFrame:
    """The order of the steps matters, as each looks only at the rows left by those before."""
    sample = _Selection(raw.sort_values(["person", "year"]), ledger)
    _keep_unbroken_spells(sample)
    sample.assign(educ=_education_level(sample.rows))
    sample.assign(educ=sample.by_household("educ").transform("max"))
    _keep_stable_male_heads(sample)
    _rebuild_age(sample)
    _keep_married_with_plausible_income(sample)
    sample.drop_rows("head not born in 1920-59", ~sample.rows["yb"].between(*BIRTH_YEARS))
    in_region = [sample.rows["state"].isin(states) for states in _STATES_BY_REGION.values()]
    sample.assign(region=np.select(in_region, list(_STATES_BY_REGION), default=4))
    return sample.rows


def _keep_unbroken_spells(sample: _Selection) -> None:
    sample.drop_rows("no person or year", sample.rows[["person", "year"]].isna().any(axis=1))
    years = sample.by_household("year")
    broken = (years.diff() > 1) | (years.transform("size") == 1)
    sample.drop_households("household has a hole or a single row", broken)
    sample.drop_rows(f"before {FIRST_YEAR}", sample.rows["year"] < FIRST_YEAR)


def _education_level(rows: pd.DataFrame) -> np.ndarray:
    """Below high school, high school or college. The PSID gave brackets to 1989, then years."""
    code = rows["educ"]
    brackets = np.select([code <= 3, code <= 5, code <= 8], [1, 2, 3], np.nan)
    years = np.select([code.between(0, 11), code == 12, code.between(13, 17)], [1, 2, 3], np.nan)
    return np.where(rows["year"] <= 1989, brackets, years)


def _keep_stable_male_heads(sample: _Selection) -> None:
    # As in the authors' program, a missing fchg counts as a change, and race 0 is not missing.
    changed = ~(sample.rows["fchg"] <= 1) & (sample.by_household("year").cumcount() > 0)
    sample.drop_households("head or wife changes", changed)
    sample.drop_rows("female head", sample.rows["sex"] == 2)
    sample.drop_rows("race unknown", ~(sample.rows["race"] <= 7))
    sample.drop_households("education unknown", sample.rows["educ"].isna())


def _rebuild_age(sample: _Selection) -> None:
    """Age is asked in the year after the one to which a row refers."""
    last = sample.rows.drop_duplicates("person", keep="last").set_index("person")
    born = sample.rows["person"].map(last["year"] - (last["age"] - 1))
    sample.assign(yb=born, age=sample.rows["year"] - born)


def _keep_married_with_plausible_income(sample: _Selection) -> None:
    state = sample.rows["state"]
    sample.drop_households("state unknown", state.isna() | state.isin([0, 99]))
    sample.drop_households("not always married", sample.rows["marit"] != 1)
    income, before = sample.rows["y"], sample.by_household("y").shift()
    growth = (income - before) / before
    sample.drop_households("income outlier", (growth > 5) | (growth < -0.8) | (income <= 100))
