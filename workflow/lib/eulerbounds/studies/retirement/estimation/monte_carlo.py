"""Maximum likelihood on many synthetic panels."""

from collections.abc import Iterable

import pandas as pd

from eulerbounds.studies.retirement.estimation.estimator import (
    maximise,
    off_the_truth,
    values_of,
    with_values,
)
from eulerbounds.studies.retirement.estimation.likelihood import Likelihood
from eulerbounds.studies.retirement.estimation.synthetic import synthetic_panel
from eulerbounds.studies.retirement.settings import Experiment

PILOT = 0  # the runs' own panels count from 1


def estimate_runs(given: Experiment, runs: Iterable[int]) -> pd.DataFrame:
    """Each starts at the estimates on a pilot panel, whose own search starts off the truth."""
    truth, tables = given.model.preferences, []
    far = off_the_truth(truth, given.free)
    pilot = maximise(Likelihood(given.model, synthetic_panel(given, PILOT)), far, given)
    near = None if pilot.doubts() else with_values(truth, given.free, pilot.estimate)
    for run in runs:
        likelihood = Likelihood(given.model, synthetic_panel(given, 1 + run))
        fit = maximise(likelihood, near or far, given, near=bool(near))
        columns = {"run": run, "parameter": given.free, "truth": values_of(truth, given.free)}
        columns |= {"estimate": fit.estimate, "se": fit.se, "converged": fit.converged}
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True)
