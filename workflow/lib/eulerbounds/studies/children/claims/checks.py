"""What a claim is made of: the results that it is judged from, its source, and its check."""

from collections.abc import Callable
from typing import NamedTuple

import pandas as pd

from eulerbounds.estimators.containment import NOISE, containment, standard_error
from eulerbounds.exhibits.inputs import select
from eulerbounds.exhibits.table import number
from eulerbounds.exhibits.verdicts import Claim

# What we take the paper's "equals" and "almost identical" to mean, in units of θ.
EQUAL, ALMOST_IDENTICAL = 0.02, 0.05


class Results(NamedTuple):
    monte_carlo: pd.DataFrame
    bounds_map: pd.DataFrame
    # Our further tests need none of these.
    four_period: pd.DataFrame = pd.DataFrame()
    panel_bounds: pd.DataFrame = pd.DataFrame()
    panel_notes: pd.DataFrame = pd.DataFrame()
    age_profiles: pd.DataFrame | None = None

    def cells(self, **values: object) -> pd.DataFrame:
        rows = select(self.monte_carlo, **values)
        return rows.assign(bias=rows["mean"] - rows["theta"], noise=NOISE * standard_error(rows))

    def bounds(self, **values: object) -> pd.DataFrame:
        return select(containment(self.monte_carlo, ["scenario"]), **values)


class Check(NamedTuple):
    holds: pd.Series  # in each case
    miss: pd.Series | None  # by how much each case is on the wrong side, in units of θ
    evidence: str


UNTESTED = Check(pd.Series(dtype=bool), None, "")


class Sentence(NamedTuple):
    """One of Jørgensen (2014), by words that a reader can search for."""

    section: str
    opening: str

    def __str__(self) -> str:
        return f"Section {self.section}, “{self.opening}…”"


Checker = Callable[[Results], Check]


class Statement(NamedTuple):
    text: str
    source: Sentence
    check: Checker

    def judged(self, results: Results) -> Claim:
        holds, miss, evidence = self.check(results)
        return Claim(self.text, holds, evidence, miss, str(self.source))


class Statements(list[Statement]):
    def add(self, text: str, source: Sentence) -> Callable[[Checker], None]:
        return lambda check: self.append(Statement(text, source, check))


def range_of(values: pd.Series, form: str = "z.3f") -> str:
    return " to ".join(dict.fromkeys(number(end, form) for end in (values.min(), values.max())))


def within(gap: pd.Series, allowed: pd.Series | float, evidence: str) -> Check:
    return Check(gap <= allowed, gap - allowed, evidence)


def contained(rows: pd.DataFrame, side: str = "holds") -> Check:
    """`rows` are from `containment`, with a `scenario` to name each."""
    missed = rows[~rows[side]].dropna(subset="miss")
    if missed.empty:
        return Check(rows[side], rows["miss"], "No miss beyond Monte Carlo noise.")
    worst = missed.loc[missed["miss"].idxmax()]
    where = f"{worst['scenario']}, θ = {worst['theta']:g}"
    return Check(rows[side], rows["miss"], f"The largest miss is {worst['miss']:.3f} ({where}).")
