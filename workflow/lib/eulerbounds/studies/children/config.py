"""This study's keys in the config, the models that they imply, and their checks.

As the main study's, these keys stand at the top level.
"""

import re
from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple, Self

from pydantic import Field, field_validator, model_validator

from eulerbounds.errors import did_you_mean
from eulerbounds.model.settings import Model, ModelChanges, Thetas
from eulerbounds.pipeline.config import SharedConfig, require_both_samples, require_career
from eulerbounds.pipeline.resources import Need, require_few_shards
from eulerbounds.settings import Runs, distinct, is_unset, present
from eulerbounds.simulation.design import HOUSEHOLDS, WINDOW, SyntheticPanel
from eulerbounds.studies.children.own_survey.settings import OwnSurvey
from eulerbounds.studies.children.settings import (
    BoundsMap,
    Coverage,
    Design,
    FourPeriod,
    Sensitivity,
)

UNCHANGED, BASE_DESIGN = "our choices", "baseline"


class SimulatedCase(NamedTuple):
    scenario: str
    theta: float
    runs: int
    in_tables: bool

    @property
    def labels(self) -> dict[str, Any]:
        return {"scenario": self.scenario, "theta": self.theta}


class ChildrenConfig(SharedConfig):
    households: int = Field(default=HOUSEHOLDS, ge=2, lt=2**31)
    window: int = Field(default=WINDOW, ge=2)
    runs: Runs = 1000
    thetas: Thetas = (0, 0.1, 0.5, 1)
    table_scenarios: tuple[str, ...] = ("baseline", "zero_income", "zero_income_probabilistic")
    figure_runs: Runs = 20
    figure_thetas: Thetas = (0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1)
    shard_runs: Runs = 500
    scenarios: dict[str, ModelChanges | None] = Field(default_factory=dict)
    only_scenarios: tuple[str, ...] | None = Field(default=None, min_length=1)
    coverage: Coverage = Coverage()
    four_period: FourPeriod = FourPeriod()
    bounds_map: BoundsMap = BoundsMap()
    sensitivity: Sensitivity = Sensitivity()
    own_survey: OwnSurvey | None = Field(default=None, exclude_if=is_unset)

    @property
    def reports_surveys(self) -> bool:
        """Beside an `own_survey`, only if the config lists some."""
        return not self.own_survey or bool(present(self.panels))

    def is_run_by_default(self, model_key: str) -> bool:
        return model_key == "model" or not self.own_survey

    @cached_property
    def scenario_models(self) -> dict[str, Model]:
        return {
            name: self._observed_model(f"scenarios.{name}", changes)
            for name, changes in present(self.scenarios).items()
        }

    @cached_property
    def cells(self) -> list[SimulatedCase]:
        cells = []
        for name in self.scenario_models:
            if self.only_scenarios and name not in self.only_scenarios:
                continue
            in_tables = self.thetas if name in self.table_scenarios else ()
            for theta in distinct([*in_tables, *self.figure_thetas]):
                runs = self.runs if theta in in_tables else self.figure_runs
                cells.append(SimulatedCase(name, theta, runs, theta in in_tables))
        return cells

    @cached_property
    def map_models(self) -> dict[tuple[str, float], Model]:
        return {
            (setting, value): self._observed_model("bounds_map", {setting: value})
            for setting in ("growth_scale", "beta", "kappa")
            for value in distinct(getattr(self.bounds_map, setting))
        }

    @cached_property
    def sensitivity_models(self) -> dict[str, Model]:
        return {UNCHANGED: self.model} | {
            name: self._observed_model(f"sensitivity.variants.{name}", changes)
            for name, changes in present(self.sensitivity.variants).items()
        }

    @cached_property
    def coverage_designs(self) -> dict[str, tuple[Design, Model, SyntheticPanel]]:
        designs = {}
        for name, design in ({BASE_DESIGN: Design()} | present(self.coverage.designs)).items():
            key = f"coverage.designs.{name}"
            sizes = design.model_dump(include={"households", "waves", "wave_gap"})
            panel = self.synthetic_panel.model_copy(update=present(sizes))
            model = self.changed_model(f"{key}.model", design.model)
            if not design.cross_sections:
                require_career(key, panel.window, model, "its model")
            designs[name] = design, model, panel
        return designs

    def _observed_model(self, key: str, changes: Mapping[str, Any]) -> Model:
        model = self.changed_model(key, changes)
        require_career("window", self.window, model, key)
        return model

    @field_validator("scenarios", mode="before")
    @classmethod
    def _no_scenarios(cls, value: Any) -> Any:
        return {} if value is None else value

    @field_validator("only_scenarios", mode="before")
    @classmethod
    def _names_in_one_word(cls, value: Any) -> Any:
        return [name.strip() for name in value.split(",")] if isinstance(value, str) else value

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
        # A table's scenario may have been removed by a null.
        for key, known in (("table_scenarios", self.scenarios), ("only_scenarios", names)):
            for name in getattr(self, key) or ():
                if name not in known:
                    raise ValueError(f"{key}: no scenario '{name}'. {did_you_mean(name, names)}")
        return self

    @model_validator(mode="after")
    def _monte_carlo_is_usable(self) -> Self:
        require_career("window", self.window, self.model, "model")
        _ = self.scenario_models, self.map_models, self.sensitivity_models  # making one checks it
        if BASE_DESIGN in self.coverage.designs:
            raise ValueError(f"coverage.designs.{BASE_DESIGN}: it is always run; rename this one.")
        _ = self.coverage_designs
        if self.own_survey:
            self.own_survey.require_fit(self.model, self.synthetic_panel)
        self.needs.append(Need("households", households=self.households))
        require_few_shards("shard_runs", self.shard_runs, [cell.runs for cell in self.cells])
        for age in self.bounds_map.split_age:
            require_both_samples("bounds_map.split_age", age, self.model, "model")
        return self
