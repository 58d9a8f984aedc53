"""Maximum likelihood on many synthetic panels."""

from collections.abc import Iterable

import pandas as pd

from eulerbounds.studies.retirement.estimation.estimator import maximise, off_the_truth, values_of
from eulerbounds.studies.retirement.estimation.likelihood import Likelihood
from eulerbounds.studies.retirement.estimation.synthetic import synthetic_panel
from eulerbounds.studies.retirement.settings import Experiment


def estimate_runs(given: Experiment, runs: Iterable[int]) -> pd.DataFrame:
    truth, tables = given.model.preferences, []
    for run in runs:
        likelihood = Likelihood(given.model, synthetic_panel(given, 1 + run))
        fit = maximise(likelihood, off_the_truth(truth, given.free), given)
        columns = {"run": run, "parameter": given.free, "truth": values_of(truth, given.free)}
        columns |= {"estimate": fit.estimate, "se": fit.se, "converged": fit.converged}
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True)
