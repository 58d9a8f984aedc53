"""Each method's record on many synthetic surveys like the user's."""

from collections.abc import Iterable

import pandas as pd

from eulerbounds.estimators.panel.inequality.estimate import Row
from eulerbounds.estimators.panel.options import drift_of
from eulerbounds.model.calibration import Calibration
from eulerbounds.model.solver import solve
from eulerbounds.model.tastes import per_child
from eulerbounds.studies.children.coverage import coverage_by_method
from eulerbounds.studies.children.own_survey.jobs import Trial
from eulerbounds.studies.children.own_survey.methods import Methods
from eulerbounds.studies.children.own_survey.sampling import share_of_savers, survey_like
from eulerbounds.studies.children.own_survey.settings import AT_TRUE_DRIFT, INEQUALITY

SAME_DRIFT = 1e-4


def records(model: Calibration, trial: Trial, runs: Iterable[int]) -> pd.DataFrame:
    """A row for each method, in units of θ/ρ."""
    size, true_drift = trial.size, drift_of(model.interest * model.beta, model.rho)
    drifts = {INEQUALITY: trial.drift}
    if abs(true_drift - trial.drift) > SAME_DRIFT:
        drifts[AT_TRUE_DRIFT] = true_drift
    policy, rows, savers = solve(model, per_child(size.theta)), list[Row](), []
    for run in runs:
        methods = Methods(survey_like(policy, size, trial.sampling, trial.seed, run), drifts)
        savers.append(share_of_savers(methods.survey.rows))
        rows += methods.without_sampling_error() if trial.times == "inf" else methods.intervals()
        if trial.times == 1:
            rows += methods.usual(model, size.measurement_error)
    numbers = ["split_age", "ci_low", "ci_high", "estimate", "flagged"]
    found = pd.DataFrame(rows, columns=["method", "failed", *numbers])
    found = found.astype(dict.fromkeys(numbers, float) | {"failed": bool})
    table = coverage_by_method(found.assign(truth=size.theta / model.rho), size.theta)
    table = table.drop(columns=["split_age", "flagged"]).assign(drift=table["method"].map(drifts))
    return table.assign(
        times=float(trial.times),
        savers=sum(savers) / len(savers),
        **size.model_dump(exclude={"theta"}),
    )
