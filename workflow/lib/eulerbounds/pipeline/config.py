"""The keys of the config that every study shares. Each study adds its own in a subclass."""

import os
import re
from collections.abc import Mapping, Sequence
from functools import cached_property, reduce
from pathlib import Path
from typing import Any, Self

from pydantic import Field, field_validator, model_validator

from eulerbounds.errors import InputError
from eulerbounds.files import FORMAT_VERSION
from eulerbounds.model.settings import Age, Model
from eulerbounds.pipeline.panel_source import PanelSource, find_bpp2008
from eulerbounds.pipeline.project import DEFAULT_CONFIG
from eulerbounds.pipeline.resources import require_memory
from eulerbounds.settings import Settings, merged, present
from eulerbounds.simulation.design import SEED, SPLIT_AGE, SyntheticPanel
from eulerbounds.yaml_file import read_yaml

SYNTHETIC = "synthetic"


class Style(Settings):
    font_size: float = Field(default=9.0, ge=4, le=24)
    dpi: int = Field(default=150, ge=30, le=1200)


class SharedConfig(Settings):
    """In a block of named entries, null removes an entry that an earlier file gave."""

    format_version: int = FORMAT_VERSION
    results: str = "results"
    seed: int = Field(default=SEED, ge=0)
    split_age: Age = SPLIT_AGE
    model: Model = Model()
    panels: dict[str, PanelSource | None] = Field(default_factory=dict)
    synthetic_panel: SyntheticPanel = SyntheticPanel()
    style: Style = Style()

    @classmethod
    def load(
        cls,
        files: Sequence[Path] = (),
        overrides: Mapping[str, Any] | None = None,
        overrides_from: str = "--config",
    ) -> Self:
        """The default config, then each of `files`, then `overrides`."""
        layers = [*(read_yaml(file) for file in (DEFAULT_CONFIG, *files)), overrides or {}]
        names = [os.path.relpath(file) for file in files] + [overrides_from] * bool(overrides)
        source = " + ".join(names) or os.path.relpath(DEFAULT_CONFIG)
        return cls.parse(reduce(merged, layers), source)

    @cached_property
    def surveys(self) -> dict[str, PanelSource]:
        """`panels`, and the paper's own panel from data/raw unless the config speaks of it."""
        panels, download = present(self.panels), find_bpp2008(Path("data/raw"))
        named = [source.path.resolve() for source in panels.values()]
        if download and "bpp2008" not in self.panels and download.path.resolve() not in named:
            panels["bpp2008"] = download
        return panels

    def changed_model(self, key: str, changes: Mapping[str, Any]) -> Model:
        """`model` with the `changes` that stand at `key`, which errors name."""
        model = Model.parse(merged(self.model.model_dump(), changes), "", key)
        require_memory(f"{key}.grid_points", policy=model.policy_bytes)
        require_both_samples("split_age", self.split_age, model, key)
        if model.hazard.panel and not Path(model.hazard.panel.path).is_file():
            raise ValueError(f"{key}.hazard.panel.path: no file {model.hazard.panel.path}.")
        self._models[key, model] = None
        return model

    @property
    def warnings(self) -> list[str]:
        """Of the models that this config implies."""
        from eulerbounds.model.calibrate import limit_warning  # a bad key need not wait for numpy

        keys: dict[str, list[str]] = {}
        for key, model in self._models:
            if warning := limit_warning(model):
                keys.setdefault(warning, []).append(key)
        return [
            f"{first}{f' and {len(others)} more' if others else ''}: {warning}"
            for warning, (first, *others) in keys.items()
        ]

    @cached_property
    def _models(self) -> dict[tuple[str, Model], None]:
        """Each that `changed_model` has made, with its key, in order."""
        return {}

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

    @field_validator("panels", mode="before")
    @classmethod
    def _no_panels(cls, value: Any) -> Any:
        return {} if value is None else value

    @model_validator(mode="after")
    def _model_and_panels_are_usable(self) -> Self:
        model, design = self.changed_model("model", {}), self.synthetic_panel
        require_career("synthetic_panel.waves", design.window, model, "model")
        require_memory("synthetic_panel.households", panel_rows=design.rows)
        self.reserve_panel_name(SYNTHETIC)
        for name, source in self.surveys.items():
            try:
                source.check()
            except InputError as error:
                raise ValueError(f"panels.{name}: {error}") from None
        return self

    def reserve_panel_name(self, name: str) -> None:
        if name in self.surveys:
            raise ValueError(f"panels.{name}: this name is reserved; choose another.")


def require_both_samples(key: str, split_age: int, model: Model, model_key: str) -> None:
    least, most = model.entry_age + 1, model.retirement_age - 2
    if not least <= split_age <= most:
        raise ValueError(
            f"{key}: leaves no young or no old ages in {model_key}. Choose from {least} to {most}."
        )


def require_career(key: str, years: int, model: Model, model_key: str) -> None:
    working = model.retirement_age - model.entry_age
    if years > working:
        raise ValueError(f"{key}: spans {years} years, but {model_key} has {working} working ones.")
