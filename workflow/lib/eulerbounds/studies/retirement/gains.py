"""What reforms add to taxes less pensions, over the same simulated lives."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.studies.retirement.model.kinds import COUPLE
from eulerbounds.studies.retirement.settings import APART, BASELINE, Reforms, without_joint_leisure

# In one unit of the model. The chapter has 166,400 DKK as $30,250.
DOLLARS = 100_000 / 5.5
COLUMNS = (
    "reform", "years_later", "households", "gain", "gain_se", "without", "without_se", "extra",
    "extra_se", "billion_dollars", "without_billion_dollars",
)  # fmt: skip


def gains(lives: Mapping[str, pd.DataFrame], given: Reforms) -> pd.DataFrame:
    """`without` has no joint leisure, and `extra` is gain / without − 1."""
    return pd.DataFrame(_rows(lives, given), columns=COLUMNS)


def _rows(lives: Mapping[str, pd.DataFrame], given: Reforms) -> Iterator[tuple[Any, ...]]:
    for reform, years in given.years_later.items():
        names = BASELINE, reform, APART, without_joint_leisure(reform)
        before, after, apart_before, apart_after = (_surplus(lives, name) for name in names)
        everyone = lives[BASELINE]["weight"].to_numpy()
        couples = everyone * (lives[BASELINE]["household"] == COUPLE).to_numpy()
        for households, weight in (("all", everyone), ("couples", couples)):
            changes = after - before, apart_after - apart_before
            (gain, gain_se), (without, without_se) = (_mean(each, weight) for each in changes)
            # A ratio to a gain of nothing, or of the other sign, would mean nothing.
            ratio = gain / without if gain * without > 0 else np.nan
            ratio_se = _mean(changes[0] - ratio * changes[1], weight)[1] / abs(without or np.nan)
            billions = weight.sum() * given.couples * DOLLARS / 1e9
            found = gain, gain_se, without, without_se, ratio - 1, ratio_se
            yield reform, years, households, *found, billions * gain, billions * without


def _mean(values: np.ndarray, weight: np.ndarray) -> tuple[float, float]:
    """With its standard error."""
    share = weight / weight.sum()
    mean = (share * values).sum()
    return mean, np.sqrt(((share * (values - mean)) ** 2).sum())


def _surplus(lives: Mapping[str, pd.DataFrame], name: str) -> np.ndarray:
    if name not in lives:
        raise InputError(f"No file in --lives holds the scenario '{name}'. Add its files.")
    if not lives[name]["weight"].equals(lives[BASELINE]["weight"]):
        raise InputError(
            f"'{name}' and '{BASELINE}' have different households. Give the same shards of both, "
            "in the same order."
        )
    return lives[name]["surplus"].to_numpy()
