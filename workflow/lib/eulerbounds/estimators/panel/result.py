"""Everything that is estimated on one panel, and its file."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import pandas as pd

from eulerbounds import files
from eulerbounds.errors import InputError
from eulerbounds.estimators.panel.display import details_text
from eulerbounds.estimators.panel.headline import headline_table, one_screen
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.tables import COLUMNS, BoundsTables, typed_table


@dataclass(frozen=True, repr=False, eq=False)
class BoundsResult(BoundsTables):
    """The tables hold θ/ρ, except in columns that are named after θ."""

    def __repr__(self) -> str:
        return one_screen(self)

    def details(self) -> str:
        """Both methods in full, with the sample flow, as text."""
        return details_text(self)

    @property
    def headline(self) -> pd.DataFrame:
        """A row for each measure and group: the interval, and what it rests on."""
        return headline_table(self)

    def to_dict(self) -> dict[str, Any]:
        """Strict JSON: what is not available is null, and infinities are "inf" and "-inf"."""
        tables = {table: strict_records(getattr(self, table)) for table in COLUMNS}
        return vars(self) | {"options": self.options.model_dump(mode="json")} | tables

    def save(self, path: Path | str) -> None:
        files.save_json(Path(path), self.to_dict())

    @classmethod
    def load(cls, path: Path | str) -> Self:
        content = _completed(files.load_json(Path(path)))
        if content.keys() != cls.__dataclass_fields__.keys():
            raise InputError(f"{path} does not hold the bounds of a panel. Check the arguments.")
        content["options"] = BoundsOptions.parse(content["options"], str(path), "options")
        return cls(**content | {table: typed_table(table, content[table]) for table in COLUMNS})


def _completed(content: dict[str, Any]) -> dict[str, Any]:
    """With what earlier versions did not store."""
    gap = content.get("wave_gap")
    cells = [
        {"wave_gap": gap, "net_growth": cell["growth"]} | cell for cell in content.get("cells", [])
    ]
    absent: dict[str, Any] = {"truth": None, "wave_gaps": [gap], "columns": {}, "labels": {}}
    tables = ("inequality", "by_drift", "checks", "controls", "sample", "cohorts")
    absent |= {table: [] for table in tables} | {"cross_sections": False}
    return absent | content | {"cells": cells}


def strict_records(table: pd.DataFrame) -> list[dict[str, Any]]:
    rows = table.to_dict("records")
    return [{column: _strict(value) for column, value in row.items()} for row in rows]


def _strict(value: Any) -> Any:
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value
