"""The clean panel, and its file."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet

from eulerbounds import files
from eulerbounds.errors import InputError
from eulerbounds.notices import Notice
from eulerbounds.released import panels as released
from eulerbounds.surveys.layouts import CLUSTER

_ABOUT = b"eulerbounds"
# A reason for dropping rows, and how many it dropped.
Drop = tuple[str, int]
NO_KEY, NO_YEAR = "no household or year", "no year"
FILES = "files read"  # The entry of `Panel.columns` that lists them, if there are several.


@dataclass(frozen=True)
class Panel:
    """One row for each household and year, sorted by both. Cross-sections may have several.

    `rows` has `household` (codes from 0), `year`, `age`, `kids`, `group` (categorical), a column
    in levels for each of `measures`, and perhaps `weight`, the layout's taste shifters,
    controls and clusters, and any of `layouts.CARRIED`.
    """

    rows: pd.DataFrame
    measures: tuple[str, ...]
    # The years that a pair's rows may be apart, or that cross-sections are, the commonest first.
    wave_gaps: tuple[int, ...]
    trim: float = 0.0
    drops: tuple[Drop, ...] = ()
    notices: tuple[Notice, ...] = ()
    columns: dict[str, str] = field(default_factory=dict)  # The file's, for each of `rows`.
    labels: dict[str, str] = field(default_factory=dict)  # The file's labels of those columns.
    # The least and the greatest effect of each control.
    controls: dict[str, tuple[float, float]] = field(default_factory=dict)
    cross_sections: bool = False
    waves: list[dict[str, Any]] = field(default_factory=list)  # One for each wave and role.
    is_marked: bool = False  # The survey says of itself that it is synthetic.
    layout: dict[str, Any] = field(default_factory=dict)  # As it was given.
    inputs: list[dict[str, str]] = field(default_factory=list)  # Each one's name and SHA-256.

    @property
    def college_groups(self) -> bool:
        return bool(self.layout.get("college_groups"))

    @property
    def wave_gap(self) -> int:
        return self.wave_gaps[0]

    @property
    def control_effects(self) -> np.ndarray:
        """(controls, 2): the least and the greatest effect of each."""
        return np.reshape(list(self.controls.values()), (-1, 2))

    @property
    def unused_keys(self) -> list[str]:
        """Warnings for the other studies, which share the layout with the bounds."""
        given = {"controls": bool(self.controls), "cluster": CLUSTER in self.rows}
        unused = [key for key, is_given in given.items() if is_given]
        return [f"The layout's `{key}` is for the bounds, and is not used here." for key in unused]

    def require_pairs(self, study: str) -> None:
        if self.cross_sections:
            raise InputError(
                f"{study} needs a panel, and the layout sets `cross_sections`. Only the inequality "
                "bounds can use those."
            )

    def save(self, path: Path) -> None:
        about = {name: value for name, value in vars(self).items() if name != "rows"}
        about["notices"] = list(map(vars, self.notices))
        about["groups"] = list(self.rows["group"].cat.categories)
        table = pa.Table.from_pandas(self.rows, preserve_index=False, nthreads=1)
        table = table.replace_schema_metadata({_ABOUT: files.json_text(about)})
        with files.atomic_path(path) as scratch:
            pyarrow.parquet.write_table(table, scratch, write_page_checksum=True)

    @classmethod
    def load(cls, path: Path) -> Self:
        with path.open("rb") as stream:
            try:
                file = pyarrow.parquet.ParquetFile(stream, page_checksum_verification=True)
                table = file.read(use_threads=False)
                about = json.loads((table.schema.metadata or {}).get(_ABOUT, "{}"))
            except (ValueError, OSError) as error:
                raise files.damaged(path) from error
        files.check_version(path, about.pop("format_version", None))
        rows, about = table.to_pandas(), released.clean_panel(about)
        rows["group"] = rows["group"].cat.set_categories(about.pop("groups"))
        about |= {name: tuple(about[name]) for name in ("measures", "wave_gaps")}
        about["drops"] = tuple(map(tuple, about["drops"]))
        about["notices"] = tuple(Notice(**notice) for notice in about["notices"])
        about["controls"] = {name: tuple(ends) for name, ends in about["controls"].items()}
        return cls(rows, **about)


def real(rows: pd.DataFrame, name: str) -> pd.Series:
    """Without a price, amounts are taken as real."""
    return rows[name] / rows["price"].where(rows["price"] > 0) if "price" in rows else rows[name]


def logs(levels: pd.Series) -> np.ndarray:
    """NaN unless the value is positive."""
    values = levels.to_numpy()
    return np.log(np.where(values > 0, values, np.nan))
