"""The keys of the config that every study shares. Each study adds its own in a subclass."""

import os
import re
from collections.abc import Mapping, Sequence
from functools import cached_property, reduce
from pathlib import Path
from typing import Any, Self

from pydantic import Field, PrivateAttr, field_validator, model_validator

from eulerbounds.errors import InputError, did_you_mean
from eulerbounds.exhibits.settings import Style
from eulerbounds.files import FORMAT_VERSION
from eulerbounds.model.settings import Age, Model
from eulerbounds.pipeline.by_age import parse_model
from eulerbounds.pipeline.downloads import FINDERS, RAW
from eulerbounds.pipeline.panel_source import PanelSource
from eulerbounds.pipeline.project import DEFAULT_CONFIG
from eulerbounds.pipeline.resources import Need, require_memory
from eulerbounds.settings import Settings, merged, present, removed_entries
from eulerbounds.simulation.design import SEED, SPLIT_AGE, Seed, SyntheticPanel
from eulerbounds.surveys.bundled import CEX, CEX_FILE
from eulerbounds.synthetic import labelled
from eulerbounds.yaml_file import read_yaml

SYNTHETIC = "synthetic"
_BUNDLED: dict[str, Any] = {"path": CEX_FILE, "layout": CEX}
ADDED_PANELS = (*FINDERS, CEX)  # A run adds these by itself, unless the config has null for them.


class SharedConfig(Settings):
    """In a block of named entries, null removes an entry that an earlier file gave."""

    format_version: int = FORMAT_VERSION
    results: str = "results"
    trial: bool = False
    seed: Seed = SEED
    split_age: Age = SPLIT_AGE
    model: Model = Model()
    panels: dict[str, PanelSource | None] = Field(default_factory=dict)
    synthetic_panel: SyntheticPanel = SyntheticPanel()
    style: Style = Style()
    _source: str = "the config"
    _idle_nulls: list[str] = PrivateAttr(default_factory=list)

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
        config = cls.parse(reduce(merged, layers), source)
        config._source = source
        config._idle_nulls = [
            f"{'.'.join(path)}: null removes nothing. "
            + (did_you_mean(path[-1], present(entries)) if present(entries) else "Leave it out.")
            for path, entries in removed_entries(config)
            if path not in [("panels", name) for name in ADDED_PANELS]
            and not any(_gives(layer, path) for layer in layers)
        ]
        return config

    def check_memory(self, on_cluster: bool = False) -> None:
        """Apart from the other checks, as it depends on where the jobs will run."""
        try:
            require_memory(self.needs, on_cluster)
        except InputError as error:
            raise InputError(f"{self._source}:\n  {error}") from None

    @property
    def idle_nulls(self) -> list[str]:
        """Warnings, and not errors, since released configs have such entries."""
        return self._idle_nulls

    @cached_property
    def needs(self) -> list[Need]:
        """Each study's checks add to this."""
        return []

    @cached_property
    def surveys(self) -> dict[str, PanelSource]:
        """`panels`, then the PSID files in data/raw, and the bundled CEX if none is listed."""
        listed = present(self.panels)
        files = [path for source in listed.values() for path in source.paths]
        added = {
            name: find(RAW, files) for name, find in FINDERS.items() if name not in self.panels
        }
        if not listed and CEX not in self.panels:
            added[CEX] = PanelSource(**_BUNDLED)
        return dict(sorted((listed | present(added)).items(), key=lambda item: item[1].is_bundled))

    @property
    def bundled(self) -> list[str]:
        return [name for name, source in self.surveys.items() if source.is_bundled]

    @property
    def needs_stand_in(self) -> bool:
        """The bundled survey is no panel, so alone it would leave the paper's exhibits empty."""
        return self.bundled == list(self.surveys)

    def changed_model(self, key: str, changes: Mapping[str, Any]) -> Model:
        """`model` with the `changes` that stand at `key`, which errors name."""
        model = parse_model(merged(self.model.model_dump(), changes), "", key)
        self.needs.append(Need(f"{key}.grid_points", policy=model.policy_bytes))
        require_both_samples("split_age", self.split_age, model, key)
        if model.hazard.panel and not Path(model.hazard.panel.path).is_file():
            raise ValueError(f"{key}.hazard.panel.path: no file {model.hazard.panel.path}.")
        self._models[key, model] = None
        return model

    @property
    def warnings(self) -> list[str]:
        """Of the models that this config implies."""
        from eulerbounds.model.calibrate import model_warnings  # a bad key need not wait for numpy

        keys: dict[str, list[str]] = {}
        for key, model in self._models:
            for warning in model_warnings(model) if self.is_run_by_default(key) else ():
                keys.setdefault(warning, []).append(key)
        return [
            f"{first}{f' and {len(others)} more' if others else ''}: {warning}"
            for warning, (first, *others) in keys.items()
        ]

    def is_run_by_default(self, model_key: str) -> bool:
        """If not, the model's own step warns of it."""
        return True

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

    @field_validator("model", mode="before")
    @classmethod
    def _read_files(cls, value: Any) -> Any:
        return parse_model(value, "", "model") if isinstance(value, Mapping) else value

    @field_validator("panels", mode="before")
    @classmethod
    def _complete_panels(cls, value: Any) -> Any:
        """An entry with no path gives options to a survey that a run would add by itself."""
        if not isinstance(value, Mapping):
            return {} if value is None else value
        bare = [
            name
            for name in ADDED_PANELS
            if isinstance(value.get(name), Mapping) and "path" not in value[name]
        ]
        panels = {**value}
        if bare and present(panels).keys() <= set(bare):
            bare += [] if CEX in panels else [CEX]  # They list no survey of the user's own.
        for name in bare:
            found = PanelSource(**_BUNDLED) if name == CEX else FINDERS[name](RAW)
            panels[name] = {
                **(found.model_dump(include={"path", "layout"}) if found else {}),
                **panels.get(name, {}),
            }
        return panels

    @model_validator(mode="after")
    def _model_and_panels_are_usable(self) -> Self:
        model, design = self.changed_model("model", {}), self.synthetic_panel
        require_career("synthetic_panel.waves", design.window, model, "model")
        self.needs.append(Need("synthetic_panel.households", panel_rows=design.rows, local=True))
        self.reserve_panel_name(SYNTHETIC)
        for name, source in self.surveys.items():
            try:
                source.check()
            except InputError as error:
                raise ValueError(f"panels.{name}: {error}") from None
        return self

    def require_panel(self, key: str, name: str) -> None:
        if name not in self.surveys:
            panels = [known for known, one in self.surveys.items() if not one.cross_sections]
            advice = did_you_mean(name, panels) if panels else "Add it under panels."
            raise ValueError(f"{key}: no panel '{name}'. {advice}")
        if self.surveys[name].cross_sections:
            raise ValueError(
                f"{key}: needs a panel, and '{name}' has `cross_sections`. Name another."
            )

    def panel_label(self, name: str) -> str:
        source = self.surveys.get(name)
        return labelled(name, bool(source and source.synthetic))

    def reserve_panel_name(self, name: str) -> None:
        if name in self.surveys:
            raise ValueError(f"panels.{name}: this name is reserved; choose another.")


def _gives(layer: Any, path: Sequence[str]) -> bool:
    for key in path:
        block = layer if isinstance(layer, Mapping) else {}
        layer = next((value for name, value in block.items() if str(name) == key), None)
    return layer is not None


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
