"""This study's key in the config, and its checks."""

from typing import Self

from pydantic import model_validator

from eulerbounds.pipeline.config import SharedConfig
from eulerbounds.pipeline.resources import Need, require_few_shards
from eulerbounds.studies.solvers.settings import Solvers


class SolversConfig(SharedConfig):
    solvers: Solvers = Solvers()

    @model_validator(mode="after")
    def _solvers_are_usable(self) -> Self:
        solvers = self.solvers
        rows = solvers.model.households * solvers.model.periods
        self.needs.append(Need("solvers.model.households", panel_rows=rows))
        runs = [solvers.runs] * len(set(solvers.betas))
        require_few_shards("solvers.shard_runs", solvers.shard_runs, runs)
        return self
