"""A clean panel as this study's variables. Lower case is logs, and money is in 2008 dollars."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.studies.time_allocation.model.settings import TimeModel
from eulerbounds.studies.time_allocation.settings import CoupleSelection
from eulerbounds.surveys.layouts import COUPLE, WORK_SHIFTER
from eulerbounds.surveys.panel import Panel

# Median earnings outside this range cannot be a year's, in dollars.
PLAUSIBLE_EARNINGS = (2_000, 1_000_000)
LARGE_GAP = 0.15  # the share of rows that may lack a value without a warning
_NEEDED = {
    "z": "the youngest child's age",
    "hours1": "his hours, below max_hours",
    "hours2": "her hours, below max_hours",
    "w1": "his wage",
    "c": "consumption",
    "education2": "her education",
}


@dataclass(frozen=True, eq=False)
class Couples:
    """`rows` has every row of the panel, so that lags do not depend on who is dropped."""

    rows: pd.DataFrame
    wave_gap: int
    work_shifters: list[str]
    warnings: list[str]

    def lag(self, values: pd.Series) -> pd.Series:
        """The household's value a wave earlier."""
        keys = self.rows[["household", "year"]]
        later = pd.MultiIndex.from_frame(keys.assign(year=keys["year"] + self.wave_gap))
        found = values.set_axis(later).reindex(pd.MultiIndex.from_frame(keys))
        return found.set_axis(values.index)

    def change(self, values: pd.Series) -> pd.Series:
        return values - self.lag(values)


def couples_of(panel: Panel, name: str, model: TimeModel, sample: CoupleSelection) -> Couples:
    """`name` is the panel's, for errors."""
    panel.require_pairs("The study of time allocation")
    given = panel.rows

    def column(role: str) -> pd.Series:
        return given.get(COUPLE + role, pd.Series(np.nan, given.index))

    if COUPLE + "his_hours" not in given:
        raise InputError(f"{name} was read without its spouses. Give clean_panel.py --couple.")
    if "youngest" not in given:
        raise InputError(
            f"{name} has no age of the youngest child. Name it as `youngest` in the layout."
        )
    z = (given["youngest"] <= sample.young_child).astype(float).where(given["youngest"].notna())
    # With no child, surveys leave the age empty or write 0.
    z = z.mask((given["kids"] == 0) & ~(given["youngest"] > 0), 0.0)
    wages = [_log(column(f"{who}_wage")) for who in ("his", "her")]
    hours = [column(f"{who}_hours") for who in ("his", "her")]
    pay = [(np.exp(w) * h).mask(h == 0, 0.0) for w, h in zip(wages, hours, strict=True)]
    earnings = given.get(COUPLE + "earnings", pay[0] + pay[1])
    consumption = column("consumption")
    cost = (model.work_cost + model.child_care * z) * (hours[1] > 0)
    rows = given[["household", "year", "age", "kids"]].assign(
        z=z,
        w1=wages[0],
        w2=wages[1],
        hours1=hours[0].where(hours[0] < sample.max_hours),
        hours2=hours[1].where(hours[1] < sample.max_hours),
        care1=column("his_care"),
        care2=column("her_care"),
        seen_working=(wages[1].notna() & (hours[1] > 0)).astype(float).where(hours[1].notna()),
        log_spending=_log(consumption),
        c=_log(consumption - cost if sample.subtract_work_cost else consumption),
        y=_log(earnings + model.transfer + z * (model.transfer_kids - model.transfer)),
        born2=given["year"] - given["age"],
        born1=given.get(COUPLE + "his_birth_year", given["year"] - given["age"]),
        decade=(given["year"] - given["age"]) // 10,
        education1=given.get(COUPLE + "his_education", 0.0),
        education2=given.get(COUPLE + "her_education", 0.0),
        wealth=given.get("wealth", np.nan),
        other_income=column("other_income"),
        **{name: given[name] for name in given if name.startswith(WORK_SHIFTER)},
    )
    shifters = [name for name in rows if name.startswith(WORK_SHIFTER)]
    doubts = [*panel.unused_keys, *_doubts(panel, earnings), *_gaps(rows)]
    return Couples(rows, panel.wave_gap, shifters, doubts)


def _log(values: pd.Series) -> pd.Series:
    return np.log(values.where(values > 0))


def _doubts(panel: Panel, earnings: pd.Series) -> list[str]:
    doubts = []
    if not PLAUSIBLE_EARNINGS[0] <= earnings.median() <= PLAUSIBLE_EARNINGS[1]:
        doubts.append(
            f"Median earnings are {earnings.median():,.0f}, and they are added to a transfer in "
            "2008 dollars a year. Check the wages' unit, and `real` and `to_dollars` under "
            "`couple` in the layout."
        )
    if COUPLE + "her_education" not in panel.rows:
        doubts.append(
            "With no her_education, the instruments are means by year and birth decade alone."
        )
    if "weight" in panel.rows:
        doubts.append("The layout's weights are not used here.")
    if panel.trim:
        doubts.append("The layout's trim is not used here; time_allocation.sample has its own.")
    if len(panel.wave_gaps) > 1:
        doubts.append(f"Only waves that are {panel.wave_gap} years apart give lags.")
    return doubts


def _gaps(rows: pd.DataFrame) -> list[str]:
    return [
        f"{share:.0%} of the rows cannot be used, for want of {words}."
        for name, words in _NEEDED.items()
        if (share := rows[name].isna().mean()) > LARGE_GAP
    ]


def dummies(rows: pd.DataFrame, categories: list[str]) -> np.ndarray:
    """A constant, and all but the first level of each category."""
    levels = [pd.get_dummies(rows[name], drop_first=True, dtype=float) for name in categories]
    return np.column_stack([np.ones(len(rows)), *levels])
