"""A checked config, with every model that it implies."""

import hashlib
import os
import re
from collections.abc import Mapping, Sequence
from functools import reduce
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from eulerbounds.errors import InputError, did_you_mean
from eulerbounds.pipeline.project import DEFAULT_CONFIG
from eulerbounds.settings.base import merged
from eulerbounds.settings.config import Config, distinct, present
from eulerbounds.settings.model import Model
from eulerbounds.settings.panel import PanelSource, find_bpp2008, resolve_layout
from eulerbounds.settings.yaml_file import read_yaml

SYNTHETIC, SYNTHETIC_STRUCTURAL = "synthetic", "synthetic-structural"
UNCHANGED = "our choices"
BYTES_PER_HOUSEHOLD = 40  # while a run is simulated
BYTES_PER_PANEL_ROW = 500  # while a simulated panel is estimated


class Cell(NamedTuple):
    scenario: str
    theta: float
    runs: int
    in_tables: bool


class Study:
    def __init__(self, files: Sequence[Path] = (), overrides: Mapping[str, Any] | None = None):
        """The default config, then each of `files`, then `overrides` (from --config)."""
        layers = [*(read_yaml(file) for file in (DEFAULT_CONFIG, *files)), overrides or {}]
        names = [os.path.relpath(file) for file in files] + ["--config"] * bool(overrides)
        self.source = " + ".join(names) or os.path.relpath(DEFAULT_CONFIG)
        self.config = config = Config.parse(reduce(merged, layers), self.source)
        self.model = self._model("model", {})
        self.scenarios = {
            name: self._model(f"scenarios.{name}", changes)
            for name, changes in present(config.scenarios).items()
        }
        self.map_models = {
            (setting, value): self._model("bounds_map", {setting: value})
            for setting in ("growth_scale", "beta", "kappa")
            for value in distinct(getattr(config.bounds_map, setting))
        }
        self.sensitivity_models = {UNCHANGED: self.model} | {
            name: self._model(f"sensitivity.variants.{name}", changes)
            for name, changes in present(config.sensitivity.variants).items()
        }
        structural = config.structural
        self.structural_model = self._model("structural.model", structural.model)
        on_panel = merged(structural.model, structural.panel_model)
        self.panel_model = self._model("structural.panel_model", on_panel)
        if not present(structural.specifications):
            raise self._error("structural.specifications", "give at least one")
        self.panels = self._panels()
        self._check_sizes()

    @property
    def cells(self) -> list[Cell]:
        config, cells = self.config, []
        for name in self.scenarios:
            in_tables = config.thetas if name in config.table_scenarios else ()
            for theta in distinct([*in_tables, *config.figure_thetas]):
                runs = config.runs if theta in in_tables else config.figure_runs
                cells.append(Cell(name, theta, runs, theta in in_tables))
        return cells

    @property
    def paper_panels(self) -> list[str]:
        return [name for name, source in self.panels.items() if _is_the_papers(source)]

    def _model(self, key: str, changes: Mapping[str, Any]) -> Model:
        config = self.config
        model = Model.parse(merged(config.model.model_dump(), changes), self.source, key)
        self._fits(f"{key}.grid_points", 3 * model.policy_bytes)
        self._within_career("window", config.window, model, key)
        self._splits("split_age", config.split_age, model, key)
        if model.hazard.panel and not Path(model.hazard.panel.path).is_file():
            raise self._error(f"{key}.hazard.panel.path", f"no file {model.hazard.panel.path}")
        return model

    def _panels(self) -> dict[str, PanelSource]:
        panels = present(self.config.panels)
        # The paper's own panel is picked up from data/raw, unless the config speaks of it.
        download = find_bpp2008(Path("data/raw"))
        named = [source.path.resolve() for source in panels.values()]
        if (
            download
            and "bpp2008" not in self.config.panels
            and download.path.resolve() not in named
        ):
            panels["bpp2008"] = download
        for name, source in panels.items():
            if name in (SYNTHETIC, SYNTHETIC_STRUCTURAL):
                raise self._error(f"panels.{name}", "this name is reserved; choose another")
            try:
                source.check()
            except InputError as error:
                raise self._error(f"panels.{name}", str(error).rstrip(".")) from None
        wanted = self.config.structural.panel
        if wanted is not None and wanted not in panels:
            advice = did_you_mean(wanted, panels) if panels else "Add it under panels."
            raise self._error("structural.panel", f"no panel '{wanted}'. {advice[:-1]}")
        return panels

    def _check_sizes(self) -> None:
        config, synthetic = self.config, self.config.synthetic_panel
        self._fits("households", BYTES_PER_HOUSEHOLD * config.households)
        self._within_career("synthetic_panel.waves", synthetic.window, self.model, "model")
        for age in config.bounds_map.split_age:
            self._splits("bounds_map.split_age", age, self.model, "model")
        monte_carlo, comparison = config.structural.monte_carlo, config.structural.comparison
        for key, households, periods in (
            ("synthetic_panel", synthetic.households, synthetic.window),
            ("structural.monte_carlo", max(monte_carlo.households), max(monte_carlo.periods)),
            ("structural.comparison", comparison.households, comparison.periods),
            ("solvers.model", config.solvers.model.households, config.solvers.model.periods),
        ):
            self._fits(f"{key}.households", BYTES_PER_PANEL_ROW * households * periods)

    def _splits(self, key: str, age: int, model: Model, model_key: str) -> None:
        least, most = model.entry_age + 1, model.retirement_age - 2
        if not least <= age <= most:
            raise self._error(
                key, f"leaves no young or no old ages in {model_key}. Choose from {least} to {most}"
            )

    def _within_career(self, key: str, years: int, model: Model, model_key: str) -> None:
        working = model.retirement_age - model.entry_age
        if years > working:
            raise self._error(
                key, f"spans {years} years, but {model_key} has {working} working ones"
            )

    def _fits(self, key: str, needed: int) -> None:
        available = machine_memory()
        if needed > available:
            raise self._error(
                key,
                f"needs about {needed / 1e9:,.0f} GB, and this machine has "
                f"{available / 1e9:,.0f} GB. Choose a smaller value",
            )

    def _error(self, key: str, problem: str) -> InputError:
        return InputError(f"{self.source}:\n  {key}: {problem}.")


def machine_memory() -> int:
    return int(psutil.virtual_memory().total)


def _is_the_papers(source: PanelSource) -> bool:
    return resolve_layout(source.layout).bpp2008 is not None


def slug(name: str) -> str:
    """A safe file name for any text. Different texts get different names."""
    if re.fullmatch(r"[a-z0-9][a-z0-9_-]{0,39}", name):
        return name
    readable = re.sub(r"[^a-z0-9]+", "-", name.lower()).strip("-")[:30]
    return f"{readable or 'x'}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"


def shards(runs: int, size: int) -> list[str]:
    """Run numbers, as 'first-last'. A shard's name, not its position, says what it holds."""
    return [f"{first}-{min(first + size, runs) - 1}" for first in range(0, runs, size)]
