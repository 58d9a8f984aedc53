"""How far a finer grid may move a couple's choices."""

import pandas as pd

LARGEST_GAP = 0.02


def grid_gaps(policies: pd.DataFrame) -> pd.Series:
    """The largest change in a chance, and the largest relative change in consumption."""
    chance = policies["chance"] - policies["fine_chance"]
    consumption = policies["consumption"] / policies["fine_consumption"] - 1
    return pd.Series({"chance": chance.abs().max(), "consumption": consumption.abs().max()})
