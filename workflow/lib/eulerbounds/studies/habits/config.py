"""This study's key in the config, the model that it implies, and its checks."""

from functools import cached_property
from typing import Self

from pydantic import model_validator

from eulerbounds.model.settings import Model
from eulerbounds.pipeline.config import SharedConfig
from eulerbounds.pipeline.resources import Need, require_few_shards
from eulerbounds.settings import present
from eulerbounds.studies.habits.settings import NOISY, Habits

SYNTHETIC_HABITS = "synthetic-habits"


class HabitsConfig(SharedConfig):
    habits: Habits = Habits()

    @cached_property
    def habits_model(self) -> Model:
        return self.changed_model("habits.with_children.model", self.habits.with_children.model)

    @property
    def habits_surveys(self) -> list[str]:
        """Of those that are listed, as the PSID files that a run finds have no returns."""
        panels = [name for name, one in present(self.panels).items() if not one.cross_sections]
        return list(dict.fromkeys(self.habits.panel or panels))

    @model_validator(mode="after")
    def _habits_is_usable(self) -> Self:
        block, designs = self.habits, present(self.habits.designs)
        if not designs:
            raise ValueError("habits.designs: give at least one.")
        for name, design in designs.items():
            if name.endswith(NOISY):
                raise ValueError(
                    f"habits.designs.{name}: every design is also run with noise, as NAME{NOISY}. "
                    f"Leave {NOISY} out, and set the variance with habits.noise."
                )
            self.needs.append(Need(f"habits.designs.{name}", policy=design.policy_bytes))
        for name in self.habits_surveys:
            self.require_panel("habits.panel", name)
        with_children = block.with_children
        self.needs.append(Need("habits.households", panel_rows=block.most_rows))
        self.needs.append(
            Need(
                "habits.with_children",
                panel_rows=with_children.rows,
                policy=with_children.policy_bytes(self.habits_model),
            )
        )
        require_few_shards("habits.shard_runs", block.shard_runs, [block.runs] * len(designs))
        return self
