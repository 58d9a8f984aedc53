"""Structural estimates for each group of a survey panel."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError, did_you_mean
from eulerbounds.model.settings import Model
from eulerbounds.studies.structural.estimator import fit, no_children_tests, theta_interval
from eulerbounds.studies.structural.observations import observe
from eulerbounds.studies.structural.problem import Problem
from eulerbounds.studies.structural.settings import Specification, StructuralSelection
from eulerbounds.studies.structural.survey import FirstStage, first_stage, require_columns
from eulerbounds.surveys.panel import Panel

BAND_YEARS = 5  # of the fitted profiles; single ages are too noisy in a survey


def study_panel(
    panel: Panel,
    name: str,
    model: Model,
    sample: StructuralSelection,
    spec: Specification,
    say: Callable[[str], None] = print,
) -> dict[str, pd.DataFrame]:
    panel.require_pairs("The structural estimator")
    require_columns(panel.rows, name)
    measure = sample.measure or panel.measures[-1]
    if measure not in panel.measures:
        advice = did_you_mean(measure, panel.measures)
        raise InputError(f"The structural `measure`: panel '{name}' has no '{measure}'. {advice}")
    groups = panel.rows.assign(consumption=panel.rows[measure]).groupby("group", observed=True)
    by_group = {}
    for group, rows in groups:
        say(f"Estimating on {name}, group {group}")
        try:
            stage = first_stage(rows, panel.wave_gap, model, sample)
            by_group[name, measure, group] = _tables(stage, spec)
        except InputError as error:
            raise InputError(f"Panel '{name}', group '{group}': {error}") from None
    labels = ["panel", "measure", "group"]
    return {
        table: pd.concat({key: found[table] for key, found in by_group.items()}, names=labels)
        .reset_index(labels)
        .reset_index(drop=True)
        for table in ("estimates", "first_stage", "profiles")
    }


def caveats(panel: Panel, name: str) -> Iterator[str]:
    if len(panel.wave_gaps) > 1:
        yield f"the first stage uses only the commonest wave gap of {name}, {panel.wave_gap}."
    if "weight" in panel.rows:
        yield "The layout's weights are not used here."
    if panel.trim:
        yield "The layout's trim is not used here."
    yield from panel.unused_keys


def _tables(stage: FirstStage, spec: Specification) -> dict[str, pd.DataFrame]:
    calibration, data = stage.calibration, observe(stage.rows, stage.calibration.entry_age)
    problem = Problem(calibration, data, spec)
    result = fit(problem)
    rho = dict(zip(result.names, result.estimate, strict=True)).get("rho", calibration.rho)
    estimates = {
        "objective": spec.objective,
        "parameter": result.names,
        "estimate": result.estimate,
        "se": result.se,
        "converged": result.converged,
        "failure": result.failure,
        "rho": rho,
        "n": len(data.cash),
        "log_likelihood": problem.log_likelihood(result.fitted),
    } | no_children_tests(problem, result)
    for end, value in zip(("low", "high"), theta_interval(problem, result), strict=True):
        estimates[f"score_{end}"] = np.where(np.array(result.names) == "theta", value, np.nan)

    fitted = problem.predict(result.estimate) if result.converged else np.nan * data.cash
    if spec.objective == "differenced_log":
        # This objective leaves the level free, so compare shapes.
        fitted = fitted * data.consumption.mean() / fitted.mean()
    age = stage.rows["age"].to_numpy()
    by_row = pd.DataFrame({"age": age, "observed": data.consumption, "fitted": fitted})
    profiles = by_row.groupby(bands := age // BAND_YEARS).mean()
    gaps = pd.Series(fitted - data.consumption)
    centred = gaps - gaps.groupby(bands).transform("mean")
    by_household = centred.groupby([bands, stage.rows["household"].to_numpy()]).sum(min_count=1)
    squares = (by_household**2).groupby(level=0).sum(min_count=1)
    profiles["se_gap"] = np.sqrt(squares) / gaps.groupby(bands).size()
    return {
        "estimates": pd.DataFrame(estimates),
        "first_stage": pd.DataFrame(stage.report.items(), columns=["quantity", "value"]),
        "profiles": profiles,
    }
