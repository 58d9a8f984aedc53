"""The rows, controls and instruments of one block's MRS equations."""

import warnings
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import log_ndtr

from eulerbounds.errors import InputError
from eulerbounds.studies.time_allocation.model.settings import HOURS
from eulerbounds.studies.time_allocation.settings import CoupleSelection, Specification
from eulerbounds.studies.time_allocation.survey.couples import Couples, dummies
from eulerbounds.studies.time_allocation.survey.regression import Design, basis

CELL = ["year", "decade", "education2"]
LEAST_HOUSEHOLDS = 50
LOW_ASSETS = 0.25  # the quantile of wealth up to which it is low


class Block(NamedTuple):
    rows: pd.DataFrame
    design: Design
    # The instruments' strength is judged on this. A cell's mean holds the row's own value, so
    # five means count as a dummy for each cell.
    honest_design: Design


def block_sample(
    couples: Couples, block: str, sample: CoupleSelection, how: Specification
) -> Block:
    rows = _with_times(couples.rows, block)
    chosen = rows["age"].between(sample.min_age, sample.max_age) & (
        rows["z"] == (block != "leisure")
    )
    chosen &= (rows["hours1"] > 0) & (rows["hours2"] > 0)
    chosen &= rows[["x1", "x2", "w1", "w2", "c", "y"]].notna().all(axis=1)
    trimmed = rows.loc[chosen, ["w1", "w2", "c"]]
    low, high = trimmed.quantile(sample.trim), trimmed.quantile(1 - sample.trim)
    chosen[chosen] = ((trimmed >= low) & (trimmed <= high)).all(axis=1)

    extra = pd.DataFrame(index=rows.index)
    if how.instruments == "lagged":
        lagged = [couples.lag(rows[name]) for name in ("w1", "w2")]
        lagged += [couples.lag(couples.change(rows[name])) for name in ("x1", "x2", "c")]
        extra = pd.concat(lagged, axis=1, ignore_index=True)
    if how.asset_instruments:
        extra = extra.join(_asset_instruments(rows, chosen))
    categories = ["education1", "education2", "decade"] if how.controls else []
    mills = mills_ratio(couples).to_frame() if how.selection else rows[[]]
    needed = [extra, mills, rows[categories], rows[CELL if how.instruments == "cells" else []]]
    chosen &= pd.concat(needed, axis=1).notna().all(axis=1)
    rows, households = rows[chosen], int(rows["household"].max()) + 1
    if (found := rows["household"].nunique()) < LEAST_HOUSEHOLDS:
        raise InputError(
            f"{found} households have all that it needs, and it takes {LEAST_HOUSEHOLDS}. Both "
            "spouses must work" + ", in three adjacent waves" * (how.instruments == "lagged") + "."
        )
    controls = np.column_stack([dummies(rows, categories), mills[chosen]])

    def design(*instruments: np.ndarray | pd.DataFrame) -> Design:
        columns = np.column_stack([*instruments, extra[chosen]])
        return Design.of(controls, columns, rows["household"].to_numpy(), households)

    if how.instruments == "lagged":
        return Block(rows, *[design()] * 2)
    cells = rows.groupby(CELL)
    means = cells[["w1", "w2", "x1", "c", "y"]].transform("mean")
    return Block(rows, design(means), design(pd.get_dummies(cells.ngroup(), dtype=float)))


def _with_times(rows: pd.DataFrame, block: str) -> pd.DataFrame:
    times = {
        f"x{j}": 1 - rows[f"hours{j}"] / HOURS if block == "leisure" else rows[f"care{j}"] / HOURS
        for j in (1, 2)
    }
    return rows.assign(**{name: np.log(time.where(time > 0)) for name, time in times.items()})


def _asset_instruments(rows: pd.DataFrame, chosen: pd.Series) -> pd.DataFrame:
    if absent := [name for name in ("wealth", "other_income") if rows[name].isna().all()]:
        raise InputError(f"asset_instruments needs {' and '.join(absent)} in the layout.")
    low = rows["wealth"] <= rows["wealth"][chosen].quantile(LOW_ASSETS)
    return rows[["other_income"]].assign(low=low.astype(float).where(rows["wealth"].notna()))


def mills_ratio(couples: Couples) -> pd.Series:
    """From a probit of whether she works and has a wage, over the whole panel."""
    from statsmodels.discrete.discrete_model import Probit  # slow to import

    categories = ["year", "education1", "education2", "decade", "z"]
    numbers = ["kids", *couples.work_shifters]
    rows = couples.rows[["seen_working", *categories, *numbers]].dropna()
    if rows["seen_working"].nunique() < 2:
        raise InputError("selection needs both wives who work and wives who do not.")
    columns = basis(np.column_stack([dummies(rows, categories), rows[numbers]])) * len(rows) ** 0.5
    with warnings.catch_warnings(action="ignore"):
        # In a category in which all work the index runs off, and the ratio rightly goes to 0.
        index = columns @ Probit(rows["seen_working"].to_numpy(), columns).fit(disp=False).params
    ratio = np.exp(-(index**2) / 2 - log_ndtr(index)) / np.sqrt(2 * np.pi)
    return pd.Series(ratio, rows.index).reindex(couples.rows.index)
