"""Stores the simulated lives of a shard of one scenario."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from eulerbounds.files import load_arrays, save_arrays

NEVER = -1  # the year of retirement of one who dies first, or is absent
_CONTENT = "simulated retirements"


def save_lives(path: Path, scenario: str, table: pd.DataFrame) -> None:
    columns = {name: table[name].to_numpy() for name in table}
    save_arrays(path, _CONTENT, {"scenario": scenario, **columns})


def load_lives(paths: Sequence[Path]) -> dict[str, pd.DataFrame]:
    """By scenario, with its shards in the order given."""
    shards: dict[str, list[pd.DataFrame]] = {}
    for path in paths:
        columns = load_arrays(path, _CONTENT)
        shards.setdefault(str(columns.pop("scenario")), []).append(pd.DataFrame(columns))
    return {name: pd.concat(parts, ignore_index=True) for name, parts in shards.items()}
