"""This study's key in the config, the models that it implies, and its checks."""

from functools import cached_property
from operator import attrgetter
from typing import Self

from pydantic import model_validator

from eulerbounds.errors import did_you_mean
from eulerbounds.pipeline.config import SharedConfig
from eulerbounds.pipeline.resources import Need
from eulerbounds.settings import present
from eulerbounds.studies.time_allocation.model.settings import TimeModel
from eulerbounds.studies.time_allocation.settings import ONE_TYPE, TWO_TYPES, TimeAllocation

KEY = "time_allocation"
# What only a survey has a use for.
_FOR_A_SURVEY = (
    "time_use", "sample.young_child", "sample.error_share", "sample.subtract_work_cost",
    "fit.first_step", "fit.wage_process", "fit.first_step_se",
)  # fmt: skip


class TimeAllocationConfig(SharedConfig):
    time_allocation: TimeAllocation = TimeAllocation()

    @cached_property
    def couple_cases(self) -> dict[str, TimeModel]:
        """The models that the bounds are tried on."""
        block = self.time_allocation
        return {
            name: TimeModel.parse(dict(block.model) | changes, "", f"{KEY}.bounds.cases.{name}")
            for name, changes in present(block.bounds.cases).items()
        }

    @cached_property
    def synthetic_couples(self) -> dict[str, TimeModel]:
        model = self.time_allocation.model
        return {ONE_TYPE: model.changed(var_type=0, var_type_kids=0), TWO_TYPES: model}

    @model_validator(mode="after")
    def _time_allocation_is_usable(self) -> Self:
        block, model = self.time_allocation, self.time_allocation.model
        for key, entries in (
            ("specifications", present(block.specifications)),
            ("bounds.cases", self.couple_cases),
        ):
            if not entries:
                raise ValueError(f"{KEY}.{key}: give at least one.")
        if block.experiments.shock_age not in model.child_ages:
            raise ValueError(
                f"{KEY}.experiments.shock_age: the household has no young child at that age. "
                "Change it, or the model's birth_age and child_years."
            )
        if not block.sample.min_age < block.fit.target_age:
            raise ValueError(f"{KEY}.fit.target_age: should be above sample.min_age.")
        self._check_births()
        self._check_couples_survey()
        needs = [
            Need(f"{KEY}.model", policy=model.policy_bytes),
            Need(f"{KEY}.households", panel_rows=2 * block.households),
            Need(f"{KEY}.synthetic", panel_rows=block.synthetic.rows),
            Need(f"{KEY}.bounds.households", panel_rows=block.bounds.rows(model)),
        ]
        self.needs.extend(needs)
        return self

    def _check_births(self) -> None:
        ages = self.time_allocation.bounds.birth_ages
        for name, model in self.couple_cases.items():
            first, last = model.entry_age + 1, model.last_age - model.child_years
            if not model.child_years or not first <= min(ages) <= max(ages) <= last:
                raise ValueError(
                    f"{KEY}.bounds.birth_ages: in the case '{name}', give ages from {first} to "
                    f"{last}, and child_years above 0."
                )

    def _check_couples_survey(self) -> None:
        block, default = self.time_allocation, TimeAllocation()
        if block.panel:
            self.require_panel(f"{KEY}.panel", block.panel)
        for key in () if block.panel else _FOR_A_SURVEY:
            if attrgetter(key)(block) != attrgetter(key)(default):
                raise ValueError(f"{KEY}.{key}: has no effect without {KEY}.panel. Name one.")
        if block.time_use and not block.time_use.is_file():
            raise ValueError(f"{KEY}.time_use: no file {block.time_use}.")
        if not block.time_use and block.fit.diary_days != default.fit.diary_days:
            raise ValueError(f"{KEY}.fit.diary_days: has no effect without {KEY}.time_use.")
        names, chosen = present(block.specifications), block.fit.first_step
        if chosen and chosen not in names:
            advice = did_you_mean(chosen, names)
            raise ValueError(f"{KEY}.fit.first_step: no specification '{chosen}'. {advice}")
