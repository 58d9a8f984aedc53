"""Estimates on one panel, with all that a reader must know to trust them."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from eulerbounds.errors import rows_text
from eulerbounds.estimators.fitting.result import Fit
from eulerbounds.studies.retirement.estimation.estimator import (
    maximise,
    off_the_truth,
    values_of,
    with_values,
)
from eulerbounds.studies.retirement.estimation.likelihood import Likelihood, by_spouse
from eulerbounds.studies.retirement.estimation.panel_file import read_panel
from eulerbounds.studies.retirement.model.rules import works
from eulerbounds.studies.retirement.settings import PanelFit
from eulerbounds.synthetic import labelled


def fit_panel(
    given: PanelFit, report: Callable[[int, np.ndarray], None]
) -> dict[str, pd.DataFrame]:
    panel = read_panel(given.panel, given.model, check_unit=not given.is_the_models)
    preferences = given.model.preferences
    start = off_the_truth(preferences, given.free) if given.is_the_models else preferences
    likelihood = Likelihood(given.model, panel.rows)
    fit = maximise(likelihood, start, given, report)
    noise = np.sqrt(likelihood(with_values(start, given.free, fit.estimate) or start).variance)
    name = labelled(given.panel.path.name, panel.is_synthetic)
    label = {"panel": name, "synthetic": panel.is_synthetic}
    estimates: dict[str, Any] = {"parameter": given.free, "estimate": fit.estimate, "se": fit.se}
    estimates["truth"] = values_of(preferences, given.free) if given.is_the_models else np.nan
    estimates |= {"identified": ~np.isnan(fit.se), "converged": fit.converged}
    unseen = works(by_spouse(panel.rows, "status")) & np.isnan(by_spouse(panel.rows, "offer"))
    outcome = {"rows": len(panel.rows), "unseen_offers": unseen.sum()}
    outcome |= {"log_likelihood": fit.fitted.sum(), "noise": noise, "steps": fit.steps}
    outcome["converged"] = fit.converged
    outcome["warnings"] = " ".join([*panel.warnings, *_doubts(fit, len(panel.rows))])
    return {"estimates": pd.DataFrame(label | estimates), "fit": pd.DataFrame([label | outcome])}


def _doubts(fit: Fit, rows: int) -> Iterator[str]:
    if not fit.converged:
        yield f"These are not estimates, as the search did not converge: {fit.failure}."
    if flat := fit.unidentified:
        yield (
            f"The {rows_text(rows)} do not identify {', '.join(flat)}, so those values are "
            "arbitrary. Take one or more of them out of `free`."
        )
