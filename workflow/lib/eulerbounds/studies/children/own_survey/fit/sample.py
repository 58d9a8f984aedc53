"""The rows of a survey that the model is fitted to."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError, did_you_mean
from eulerbounds.estimators.first_stage.weighted import weights
from eulerbounds.model.settings import Model
from eulerbounds.studies.children.own_survey.profiles import with_ratios
from eulerbounds.studies.children.own_survey.settings import CalibrationOptions
from eulerbounds.surveys.layouts import CLUSTER
from eulerbounds.surveys.panel import Panel, real


@dataclass(frozen=True)
class Sample:
    panel: Panel  # Whole, but with the chosen measure alone.
    rows: pd.DataFrame  # The group's, in real terms, with every column that a fit may ask for.
    model: Model

    @classmethod
    def of(cls, panel: Panel, options: CalibrationOptions, model: Model) -> Self:
        measure, rows = options.measure or panel.measures[0], panel.rows
        if measure not in panel.measures:
            raise InputError(
                f"measure: the layout has no '{measure}'. {did_you_mean(measure, panel.measures)}"
            )
        if (group := options.for_group) is not None:
            if group not in (groups := rows["group"].cat.categories):
                raise InputError(
                    f"for_group: the survey has no group '{group}'. {did_you_mean(group, groups)}"
                )
            rows = rows[rows["group"] == group]
        rows = rows[rows["age"].notna() & (rows.get(CLUSTER, 0) >= 0)]
        rows = rows.assign(
            **{role: np.nan for role in ("income", "wealth", "youngest") if role not in rows}
        )
        money = {"income": "income", "wealth": "wealth", "consumption": measure}
        rows = rows.assign(**{role: real(rows, column) for role, column in money.items()})
        if "weight" in rows:
            # A row with no weight may still be the earlier one of a pair.
            rows["weight"] = rows["weight"].where(rows["weight"] > 0, 0)
        rows = with_ratios(rows.assign(age=rows["age"].astype(int)))
        return cls(
            replace(panel, measures=(measure,)),
            rows.assign(cohort=rows["year"] - rows["age"]),
            model,
        )

    @cached_property
    def working(self) -> pd.DataFrame:
        """The rows at the model's working ages."""
        return self.rows[
            self.rows["age"].between(self.model.entry_age, self.model.retirement_age - 1)
        ]

    @cached_property
    def weighted(self) -> pd.DataFrame:
        """Those of them that have a weight."""
        return self.working[weights(self.working) > 0]

    @property
    def unit(self) -> str:
        """The column of what the survey follows as it ages."""
        return "cohort" if self.panel.cross_sections else "household"
