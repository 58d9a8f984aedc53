"""Pairs of consecutive rows, on which the Euler equation is estimated."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.surveys.layouts import CLUSTER
from eulerbounds.surveys.panel import Drop, Panel, logs

FIRST_ROW = "first row of a household"
NO_CONSUMPTION, NOT_POSITIVE = "consumption missing", "consumption zero or negative"
NO_PAIR_OF_CONSUMPTION = f"{NO_CONSUMPTION} in either year"


@dataclass(frozen=True)
class Pairs:
    """Every pair that enters the instrument, with the year, age and weight of its later row."""

    row: np.ndarray  # The later row's place in the panel.
    household: np.ndarray
    cluster: np.ndarray  # The households' codes, unless a layout names sampling clusters.
    gap: np.ndarray  # The years between the rows.
    year: np.ndarray  # Codes from 0, for the year and the gap together: the time that is spanned.
    cohort: np.ndarray  # Codes from 0.
    cell: np.ndarray  # Codes from 0, for the year's code and the cohort together.
    age: np.ndarray
    kid_change: np.ndarray
    weight: np.ndarray

    @cached_property
    def clusters(self) -> int:
        """One more than the greatest code."""
        return int(self.cluster.max()) + 1

    @property
    def by_household(self) -> bool:
        """Whether the clusters are the households."""
        return self.cluster is self.household

    def change(self, levels: pd.Series | np.ndarray) -> np.ndarray:
        return np.diff(levels)[self.row - 1]

    def log_change(self, levels: pd.Series) -> np.ndarray:
        """NaN unless both values are positive."""
        return self.change(logs(levels))

    def inflation(self, panel: Panel) -> np.ndarray:
        """Without a price, consumption is taken as real."""
        if "price" not in panel.rows:
            return np.zeros(len(self.row))
        return self.log_change(panel.rows["price"])


def sift(keep: np.ndarray, tests: dict[str, np.ndarray]) -> tuple[np.ndarray, list[Drop]]:
    """Apply `tests` in order, and count what each one drops under its name."""
    drops = []
    for reason, passes in tests.items():
        drops.append((reason, int((keep & ~passes).sum())))
        keep = keep & passes
    return keep, drops


def row_tests(panel: Panel, options: BoundsOptions) -> dict[str, np.ndarray]:
    """What a row of cross-sections must pass, as must the later row of a pair."""
    rows, youngest, oldest = panel.rows, options.min_age, options.max_age
    age = rows["age"].to_numpy()
    tests = {other_age_step(options): (age >= youngest) & (age <= oldest)}
    if "weight" in rows:
        tests["weight missing or zero"] = rows["weight"].to_numpy() > 0
    if CLUSTER in rows:
        tests["cluster unknown"] = rows[CLUSTER].to_numpy() >= 0
    return tests


def drops_text(drops: list[Drop]) -> str:
    return "; ".join(f"{reason}: {count:,}" for reason, count in drops if count)


def nothing_left(unit: str, drops: list[Drop]) -> InputError:
    return InputError(f"no {unit} is usable ({drops_text(drops)}). Check the columns and the ages.")


def gaps_text(gaps: Sequence[int]) -> str:
    return f"{' or '.join(map(str, sorted(gaps)))} year{'s' * (max(gaps) > 1)}"


def other_gap_step(panel: Panel) -> str:
    return f"previous row is not {gaps_text(panel.wave_gaps)} earlier"


def other_age_step(options: BoundsOptions) -> str:
    return f"age unknown or outside {options.min_age}-{options.max_age}"


def trim_step(panel: Panel) -> str:
    return f"growth in the top or bottom {100 * panel.trim:g}%"


def form_pairs(panel: Panel, options: BoundsOptions) -> tuple[Pairs, list[Drop]]:
    rows = panel.rows
    household, year, age = (rows[name].to_numpy() for name in ("household", "year", "age"))
    kid_change = np.diff(rows["kids"].to_numpy(), prepend=np.nan)
    gap = np.diff(year, prepend=0)
    tests = {
        FIRST_ROW: np.diff(household, prepend=-1) == 0,
        other_gap_step(panel): np.isin(gap, panel.wave_gaps),
        "children unknown in either year": ~np.isnan(kid_change),
        **row_tests(panel, options),
    }
    weight = rows["weight"].to_numpy() if "weight" in rows else np.ones(len(rows))
    keep, drops = sift(np.ones(len(rows), dtype=bool), tests)
    row = np.flatnonzero(keep)
    born = (rows["year"] - rows["age"]).groupby(household).transform("first").to_numpy()[row]
    gap = gap[row].astype(np.int16)
    year_code, years = pd.factorize(year[row] * (max(panel.wave_gaps) + 1) + gap, sort=True)
    cohort = pd.factorize(born // options.cohort_width, sort=True)[0]
    cell = pd.factorize(cohort * len(years) + year_code, sort=True)[0]
    household = household[row]
    cluster = rows[CLUSTER].to_numpy()[row] if CLUSTER in rows else household
    codes = (household, cluster, gap, year_code, cohort.astype(np.int32), cell)
    return Pairs(row, *codes, age[row].astype(np.int16), kid_change[row], weight[row]), drops


def usable_growth(
    panel: Panel, pairs: Pairs, measure: str, tests: dict[str, np.ndarray]
) -> tuple[np.ndarray, list[Drop]]:
    """Δlog C for each pair, and NaN for those that fail `tests` or lack usable consumption."""
    known = panel.rows[measure].notna().to_numpy()
    growth = pairs.log_change(panel.rows[measure])
    tests = tests | {
        NO_PAIR_OF_CONSUMPTION: known[pairs.row] & known[pairs.row - 1],
        NOT_POSITIVE: ~np.isnan(growth),
    }
    keep, drops = sift(np.ones(len(growth), dtype=bool), tests)
    if panel.trim:
        low, high = np.quantile(growth[keep] if keep.any() else 0, [panel.trim, 1 - panel.trim])
        keep, trimmed = sift(keep, {trim_step(panel): (growth >= low) & (growth <= high)})
        drops += trimmed
    return np.where(keep, growth, np.nan), drops
