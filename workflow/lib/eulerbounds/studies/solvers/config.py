"""This study's key in the config, and its checks."""

from typing import Self

from pydantic import model_validator

from eulerbounds.pipeline.config import SharedConfig
from eulerbounds.pipeline.resources import require_memory
from eulerbounds.studies.solvers.settings import Solvers


class SolversConfig(SharedConfig):
    solvers: Solvers = Solvers()

    @model_validator(mode="after")
    def _solvers_are_usable(self) -> Self:
        model = self.solvers.model
        require_memory("solvers.model.households", panel_rows=model.households * model.periods)
        return self
