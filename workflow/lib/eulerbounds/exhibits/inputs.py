"""Loads the saved results that an exhibit shows, and picks their rows."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from eulerbounds.files import load_json
from eulerbounds.tabular import load_csv


def load_inputs(paths: list[Path]) -> dict[str, Any]:
    """A file `name.csv` or `any.name.json` becomes the argument `name`. Namesakes are stacked."""
    arguments: dict[str, Any] = {}
    for path in paths:
        name = path.stem.rpartition(".")[2]
        if path.suffix == ".json":
            arguments[name] = load_json(path)
        else:
            arguments[name] = pd.concat([arguments.get(name), load_csv(path)], ignore_index=True)
    return arguments


def select(table: pd.DataFrame, /, **values: object) -> pd.DataFrame:
    """The rows whose columns have these values."""
    return table[np.all([table[name] == value for name, value in values.items()], axis=0)]
