"""Everything that is estimated on one panel of couples, as tables."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from pydantic import Field

from eulerbounds.settings import Settings
from eulerbounds.studies.time_allocation.model.settings import TimeModel
from eulerbounds.studies.time_allocation.settings import CoupleSelection, Specification
from eulerbounds.studies.time_allocation.survey.couples import Couples, couples_of
from eulerbounds.studies.time_allocation.survey.mrs import Row, estimate_mrs
from eulerbounds.studies.time_allocation.survey.wage_process import wage_process
from eulerbounds.surveys.panel import Panel

NO_PARENTAL = "With no his_care and her_care, the parental equations are left out."
_NAMES = ["specification", "block"]
_COLUMNS = {
    "estimates": [*_NAMES, "parameter", "estimate", "se", "admissible", "identified"],
    "fits": [*_NAMES, *Specification.model_fields, "n", "faults", "weak"],
    "first_stages": [*_NAMES, "regressor", "f", "conditional_f"],
}


class Source(Settings):
    name: str = Field(description="the panel's label, which should say if it is synthetic")
    is_the_models: bool = Field(default=False, description="it was simulated from `model`")
    model: TimeModel = TimeModel()
    sample: CoupleSelection = CoupleSelection()

    def couples(self, panel: Panel) -> Couples:
        return couples_of(panel, self.name, self.model, self.sample)

    def with_truth(self, table: pd.DataFrame) -> pd.DataFrame:
        truth = table["parameter"].map(dict(self.model)) if self.is_the_models else np.nan
        return table.assign(truth=truth)


class Estimation(Source):
    specifications: dict[str, Specification] = Field(default={"exact": Specification()})


def estimate_couples(
    couples: Couples, given: Estimation, on_the_data: Sequence[str] = ()
) -> dict[str, pd.DataFrame]:
    rows: dict[str, list[Row]] = {name: [] for name in _COLUMNS}
    for name, how in given.specifications.items():
        for result in estimate_mrs(couples, given.model.tax_mu, given.sample, how):
            names: Row = {"specification": name, "block": result.block}
            verdict = {"n": result.n, "faults": "; ".join(result.faults()), "weak": result.is_weak}
            rows["fits"].append(names | dict(how) | verdict)
            rows["estimates"] += [names | row for row in result.parameters()]
            rows["first_stages"] += [names | row for row in result.first_stages]
    tables = {name: pd.DataFrame(rows[name], columns=_COLUMNS[name]) for name in rows}
    tables["estimates"] = given.with_truth(tables["estimates"])
    tables["wages"] = given.with_truth(wage_process(couples, given.sample.error_share))
    notes = [] if given.is_the_models else [*on_the_data, *couples.warnings]
    if "parental" not in set(tables["fits"]["block"]):
        notes.append(NO_PARENTAL)
    tables["notes"] = pd.DataFrame({"note": [" ".join(notes)]})
    return {name: labelled(table, given.name) for name, table in tables.items()}


def labelled(table: pd.DataFrame, panel: str) -> pd.DataFrame:
    return table.assign(panel=panel)[["panel", *table]]
