"""The whole config of a run."""

import re
from collections.abc import Sequence
from typing import Any, Self

from pydantic import Field, field_validator, model_validator

from eulerbounds.errors import did_you_mean
from eulerbounds.files import FORMAT_VERSION
from eulerbounds.settings.base import Settings
from eulerbounds.settings.model import Age, Model
from eulerbounds.settings.panel import PanelSource
from eulerbounds.settings.studies import (
    BoundsMap,
    Coverage,
    FourPeriod,
    ModelChanges,
    Runs,
    Sensitivity,
    Solvers,
    Structural,
    SyntheticPanel,
    Thetas,
)


class Style(Settings):
    font_size: float = Field(default=9.0, ge=4, le=24)
    dpi: int = Field(default=150, ge=30, le=1200)


class Config(Settings):
    """In a block of named entries, null removes an entry that an earlier file gave."""

    format_version: int = FORMAT_VERSION
    results: str = "results"
    seed: int = Field(default=2016, ge=0)
    households: int = Field(default=50_000, ge=2, lt=2**31)
    window: int = Field(default=20, ge=2)
    split_age: Age = 40
    runs: Runs = 1000
    thetas: Thetas = (0, 0.1, 0.5, 1)
    table_scenarios: tuple[str, ...] = ("baseline", "zero_income", "zero_income_probabilistic")
    figure_runs: Runs = 20
    figure_thetas: Thetas = (0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1)
    shard_runs: Runs = 500
    model: Model = Model()
    scenarios: dict[str, ModelChanges | None] = Field(default_factory=dict)
    panels: dict[str, PanelSource | None] = Field(default_factory=dict)
    synthetic_panel: SyntheticPanel = SyntheticPanel()
    coverage: Coverage = Coverage()
    four_period: FourPeriod = FourPeriod()
    bounds_map: BoundsMap = BoundsMap()
    sensitivity: Sensitivity = Sensitivity()
    style: Style = Style()
    structural: Structural = Structural()
    solvers: Solvers = Solvers()

    @field_validator("format_version")
    @classmethod
    def _is_readable(cls, version: int) -> int:
        if version != FORMAT_VERSION:
            raise ValueError(f"this release reads version {FORMAT_VERSION}; upgrade eulerbounds")
        return version

    @field_validator("results")
    @classmethod
    def _is_a_folder_name(cls, folder: str) -> str:
        if not folder.strip("/ ") or re.search(r"[{}\n]", folder):
            raise ValueError("should be a folder, without braces")
        return folder

    @field_validator("panels", "scenarios", mode="before")
    @classmethod
    def _empty_block(cls, value: Any) -> Any:
        return {} if value is None else value

    @model_validator(mode="after")
    def _scenarios_are_usable(self) -> Self:
        names = list(present(self.scenarios))
        if not names:
            raise ValueError("scenarios: give at least one, such as 'baseline: {}'")
        for name in names:
            if not re.fullmatch(r"[a-z0-9][a-z0-9_.-]*", name, re.IGNORECASE | re.ASCII):
                raise ValueError(
                    f"scenarios.{name}: a name becomes a folder, so use letters, digits, _ . and -"
                )
        if len({name.lower() for name in names}) < len(names):
            raise ValueError("scenarios: two names differ only in case; rename one")
        for name in self.table_scenarios:
            if name not in self.scenarios:
                raise ValueError(
                    f"table_scenarios: no scenario '{name}'. {did_you_mean(name, names)}"
                )
        return self


def present(entries: dict[str, Any]) -> dict[str, Any]:
    return {name: entry for name, entry in entries.items() if entry is not None}


def distinct(values: Sequence[float]) -> list[float]:
    """Sorted, without repeats, and with −0 as 0."""
    return sorted({float(value) + 0.0 for value in values})
