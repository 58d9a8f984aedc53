"""This study's key in the config, the models that it implies, and its checks."""

from functools import cached_property
from pathlib import Path
from typing import Self

from pydantic import model_validator

from eulerbounds.pipeline.config import SharedConfig
from eulerbounds.pipeline.resources import Need, require_few_shards
from eulerbounds.settings import present
from eulerbounds.studies.retirement.model.settings import PHI, RetirementModel, Rules
from eulerbounds.studies.retirement.settings import (
    APART,
    BASELINE,
    NO_TEST,
    Estimation,
    MonteCarlo,
    RegisterDesign,
    Retirement,
    with_no_test,
    without_joint_leisure,
)

KEY = "retirement"


class RetirementConfig(SharedConfig):
    retirement: Retirement = Retirement()

    @property
    def _later_pensions(self) -> dict[str, int]:
        return {f"later_{years}": years for years in sorted(self.retirement.years_later)}

    @cached_property
    def retirement_reforms(self) -> dict[str, int]:
        """How many years later each makes the pensions start, or 0 for a user's own."""
        block, later = self.retirement, self._later_pensions
        for name in later.keys() & present(block.reforms):
            raise ValueError(f"{KEY}.reforms.{name}: years_later makes this one. Rename yours.")
        return later | dict.fromkeys(present(block.reforms), 0)

    @cached_property
    def retirement_models(self) -> dict[str, RetirementModel]:
        """By scenario, reforms included."""
        block, model = self.retirement, self.retirement.model
        models = {BASELINE: model, APART: model.changed(preferences=dict.fromkeys(PHI, 0))}

        def add(name: str, key: str, changed: RetirementModel) -> None:
            if models.setdefault(name, changed) is not changed:
                raise ValueError(f"{key}: the scenario '{name}' exists already. Rename this one.")

        for name, changes in present(block.scenarios).items():
            key = f"{KEY}.scenarios.{name}"
            add(name, key, model.changed(key, changes))
        for name, years in self.retirement_reforms.items():
            key = f"{KEY}.years_later" if years else f"{KEY}.reforms.{name}"
            changes = model.rules.later(years) if years else present(block.reforms)[name]
            rules = Rules.parse(dict(model.rules) | changes, "", key)
            add(name, key, model.changed(key, rules=rules))
            add(without_joint_leisure(name), key, models[APART].changed(key, rules=rules))
        if NO_TEST in models and block.years_later:
            # The chapter's shares fit these rules, so later pensions are judged under them too.
            key, plain = f"{KEY}.years_later", models[NO_TEST]
            apart = plain.changed(preferences=dict.fromkeys(PHI, 0))
            add(with_no_test(APART), key, apart)
            for name, years in self._later_pensions.items():
                later = plain.rules.later(years)
                add(with_no_test(name), key, plain.changed(key, rules=later))
                add(with_no_test(without_joint_leisure(name)), key, apart.changed(key, rules=later))
        return models

    @cached_property
    def retirement_design(self) -> RetirementModel:
        block = self.retirement
        return block.model.changed(f"{KEY}.monte_carlo.model", block.monte_carlo.model)

    @property
    def warnings(self) -> list[str]:
        block = self.retirement
        idle = [
            f"{KEY}.{key}.{name}: changes nothing in {KEY}.model. Remove it with null."
            for key in ("scenarios", "reforms")
            for name in present(getattr(block, key))
            if self.retirement_models[name] == block.model
        ]
        return [*super().warnings, *idle]

    @model_validator(mode="after")
    def _retirement_is_usable(self) -> Self:
        block, model = self.retirement, self.retirement.model
        runs, estimation = block.monte_carlo, block.estimation
        if not all(model.entry_age <= age < model.rules.forced_age for age in block.shown_ages):
            raise ValueError(
                f"{KEY}.shown_ages: give ages at which both may work, from {model.entry_age} to "
                f"{model.rules.forced_age - 1}."
            )
        self._check_sample(f"{KEY}.monte_carlo", runs, self.retirement_design)
        require_few_shards(f"{KEY}.monte_carlo.shard_runs", runs.shard_runs, [runs.runs])
        if not estimation.panel:
            self._check_sample(f"{KEY}.estimation", estimation, model)
        else:
            self._check_own_panel(estimation, estimation.panel.path)
        largest = max(each.policy_bytes for each in self.retirement_models.values())
        self.needs.append(Need(f"{KEY}.model.grid", policy=largest))
        rows = block.rows(len(self.retirement_models))
        self.needs.append(Need(f"{KEY}.households", panel_rows=rows))
        return self

    def _check_own_panel(self, estimation: Estimation, path: Path) -> None:
        if not path.is_file():
            raise ValueError(f"{KEY}.estimation.panel.path: no file {path}.")
        for key in RegisterDesign.model_fields:
            # quick.yaml sets the households, and a trial on a user's panel must still run.
            if self.trial and key == "households":
                continue
            if getattr(estimation, key) != getattr(Estimation(), key):
                raise ValueError(
                    f"{KEY}.estimation.{key}: is for the synthetic panel, which yours replaces. "
                    "Remove it."
                )

    def _check_sample(
        self, key: str, sample: Estimation | MonteCarlo, model: RetirementModel
    ) -> None:
        if "phi0" in sample.free and model.preferences.phi0_male != model.preferences.phi0_female:
            raise ValueError(
                f"{key}.free: phi0 has no true value, as phi0_male and phi0_female differ. "
                "Make them equal, or list those two."
            )
        if sample.oldest < (oldest := model.entry_age + max(map(abs, model.entry.gaps))):
            raise ValueError(
                f"{key}.oldest: should be at least {oldest}, the highest age at entry."
            )
        self.needs.append(Need(f"{key}.households", panel_rows=sample.rows(model)))
