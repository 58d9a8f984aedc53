"""This study's key in the config, the models that it implies, and its checks."""

import math
from functools import cached_property
from typing import Self

from pydantic import model_validator

from eulerbounds.model.settings import Model
from eulerbounds.pipeline.config import SharedConfig
from eulerbounds.pipeline.resources import Need, require_few_shards
from eulerbounds.settings import merged, present
from eulerbounds.studies.structural.settings import Structural

SYNTHETIC_STRUCTURAL = "synthetic-structural"


class StructuralConfig(SharedConfig):
    structural: Structural = Structural()

    @cached_property
    def structural_model(self) -> Model:
        return self.changed_model("structural.model", self.structural.model)

    @cached_property
    def structural_panel_model(self) -> Model:
        changes = merged(self.structural.model, self.structural.panel_model)
        return self.changed_model("structural.panel_model", changes)

    @property
    def structural_panel_label(self) -> str:
        return self.panel_label(self.structural.panel or SYNTHETIC_STRUCTURAL)

    @model_validator(mode="after")
    def _structural_is_usable(self) -> Self:
        _ = self.structural_model, self.structural_panel_model  # making a model checks it
        if not present(self.structural.specifications):
            raise ValueError("structural.specifications: give at least one.")
        self.reserve_panel_name(SYNTHETIC_STRUCTURAL)
        if self.structural.panel is not None:
            self.require_panel("structural.panel", self.structural.panel)
        experiment, comparison = self.structural.monte_carlo, self.structural.comparison
        self.needs.append(
            Need("structural.monte_carlo.households", panel_rows=experiment.most_rows)
        )
        self.needs.append(Need("structural.comparison.households", panel_rows=comparison.rows))
        sizes = (experiment.households, experiment.periods, experiment.thetas)
        runs = [experiment.runs] * math.prod(len(set(values)) for values in sizes)
        require_few_shards("structural.monte_carlo.shard_runs", experiment.shard_runs, runs)
        return self
