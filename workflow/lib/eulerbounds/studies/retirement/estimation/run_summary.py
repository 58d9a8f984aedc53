"""The Monte Carlo's bias and coverage."""

import numpy as np
import pandas as pd

from eulerbounds.estimators.run_summary import interval_coverage, summarise


def summary(estimates: pd.DataFrame) -> pd.DataFrame:
    """A run fails for a parameter if it did not converge, or did not identify it."""
    cell, usable = ["parameter", "truth"], estimates["converged"] & estimates["se"].notna()
    runs = estimates.assign(**{name: estimates[name].where(usable) for name in ("estimate", "se")})
    table = summarise(runs, cell).merge(interval_coverage(runs, cell, truth="truth"))
    table["bias"] = table["mean"] - table["truth"]
    table["bias_se"] = table["sd"] / np.sqrt(table["runs"] - table["failed"])
    return table
