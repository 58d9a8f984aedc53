"""Whether simulated bounds contain θ, allowing for Monte Carlo noise."""

import numpy as np
import pandas as pd

from eulerbounds.estimators.estimates import BOUNDS

# A bound misses θ if it is on the wrong side by more than this many Monte Carlo standard errors.
NOISE = 3


def standard_error(summary: pd.DataFrame) -> pd.Series:
    """Of each mean. With a single run it is unknown, and no noise is allowed for."""
    return (summary["sd"] / np.sqrt(summary["runs"] - summary["failed"])).fillna(0)


def containment(summary: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """A row for each of `keys`, estimator and θ. `miss` is the distance from θ to the bounds."""
    index = [*keys, "estimator", "theta"]
    summary = _with_bound(summary)
    lower, upper = (summary[summary["bound"] == bound].set_index(index) for bound in BOUNDS)
    theta = lower.index.get_level_values("theta").to_numpy()
    above, below = lower["mean"] - theta, theta - upper["mean"]
    columns = {
        "lower": lower["mean"],
        "upper": upper["mean"],
        "width": upper["mean"] - lower["mean"],
        "miss": np.maximum(np.maximum(above, below), 0),
        "lower_holds": above <= NOISE * standard_error(lower),
        "upper_holds": below <= NOISE * standard_error(upper),
    }
    table = pd.DataFrame(columns).reset_index()
    return table.assign(holds=table["lower_holds"] & table["upper_holds"])


def _with_bound(summary: pd.DataFrame) -> pd.DataFrame:
    if "bound" in summary:
        return summary
    return pd.concat(
        summary[summary[list(words)].eq(pd.Series(words)).all(axis=1)].assign(bound=name)
        for name, words in BOUNDS.items()
    )
