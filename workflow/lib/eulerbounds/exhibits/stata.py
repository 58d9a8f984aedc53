"""A table of results as a Stata file."""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path

import numpy as np
import pandas as pd

from eulerbounds.files import STATA_LABEL, atomic_path

SOME_DAY = datetime(2020, 1, 1)  # Stata files hold a date, and equal data should give equal files.


def save_stata(path: Path, table: pd.DataFrame, label: Callable[[str], str]) -> None:
    """For Stata 14 and later. It has no infinity, so that becomes a missing value."""
    columns = {
        name: values.astype(float).replace([-np.inf, np.inf], np.nan)
        if pd.api.types.is_numeric_dtype(values)
        else values.astype(object).fillna("").astype(str)
        for name, values in table.items()
    }
    labels = {name: label(name) for name in columns}
    with atomic_path(path) as scratch:
        pd.DataFrame(columns).to_stata(
            scratch,
            write_index=False,
            version=118,
            variable_labels=labels,
            data_label=STATA_LABEL,
            time_stamp=SOME_DAY,
        )
