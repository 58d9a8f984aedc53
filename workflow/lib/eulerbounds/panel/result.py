"""Everything that is estimated on one panel, and its file."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import pandas as pd

from eulerbounds import files
from eulerbounds.errors import InputError
from eulerbounds.settings.panel import BoundsOptions

_NAMES = {"panel": str, "measure": str, "group": str}


def _floats(names: str) -> dict[str, type]:
    return dict.fromkeys(names.split(), float)


COLUMNS: dict[str, dict[str, type]] = {
    "estimates": {
        **_NAMES,
        "bound": str,
        **_floats("estimate se se_cluster"),
        "n": int,
        "first_stage_f": float,
    },
    "intervals": {
        **_NAMES,
        **_floats("lower upper"),
        "crossed": bool,
        **_floats("ci_low ci_high se_lower se_upper correlation"),
        **_floats("own_share leave_out_upper leave_out_f"),
        "weak": bool,
        **_floats("ar_low ar_high theta_lower theta_upper theta_ci_low theta_ci_high"),
    },
    "gmm": {**_NAMES, "bound": str, **_floats("theta se_cluster"), "n": int},
    "by_split_age": {
        **_NAMES,
        "split_age": int,
        "bound": str,
        **_floats("estimate se_cluster"),
        "n": int,
    },
    "flow": {"panel": str, "measure": str, "step": str, "dropped": int, "remaining": int},
}


def typed_table(table: str, rows: list[dict[str, Any]]) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=list(COLUMNS[table])).astype(COLUMNS[table])


@dataclass(frozen=True, repr=False, eq=False)
class BoundsResult:
    """The tables hold θ/ρ, except in columns that are named after θ."""

    name: str
    synthetic: bool
    options: BoundsOptions
    wave_gap: int
    warnings: list[str]
    estimates: pd.DataFrame
    intervals: pd.DataFrame
    gmm: pd.DataFrame  # Empty unless ρ, β and R were given.
    by_split_age: pd.DataFrame
    flow: pd.DataFrame

    def __repr__(self) -> str:
        from eulerbounds.panel.display import summary_text

        return summary_text(self)

    def to_dict(self) -> dict[str, Any]:
        """Strict JSON: what is not available is null, and infinities are "inf" and "-inf"."""
        tables = {
            table: [
                {column: _strict(value) for column, value in row.items()}
                for row in getattr(self, table).to_dict("records")
            ]
            for table in COLUMNS
        }
        return vars(self) | {"options": self.options.model_dump(mode="json")} | tables

    def save(self, path: Path | str) -> None:
        files.save_json(Path(path), self.to_dict())

    @classmethod
    def load(cls, path: Path | str) -> Self:
        content = files.load_json(Path(path))
        if content.keys() != cls.__dataclass_fields__.keys():
            raise InputError(f"{path} does not hold the bounds of a panel. Check the arguments.")
        content["options"] = BoundsOptions.parse(content["options"], str(path), "options")
        return cls(**content | {table: typed_table(table, content[table]) for table in COLUMNS})


def _strict(value: Any) -> Any:
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value
