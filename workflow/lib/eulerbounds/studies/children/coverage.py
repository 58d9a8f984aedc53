"""How often each method's 95% interval holds θ, on simulated surveys."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.estimators.panel.cohorts.samples import Selection
from eulerbounds.estimators.panel.inequality.choice import Choice
from eulerbounds.estimators.panel.inequality.pair_samples import pair_samples
from eulerbounds.estimators.panel.inequality.simulated import FAILED, as_panel, limits
from eulerbounds.estimators.panel.inference import infer
from eulerbounds.estimators.panel.options import BoundsOptions, drift_of
from eulerbounds.estimators.panel.pairs import form_pairs
from eulerbounds.estimators.panel.samples import form_samples
from eulerbounds.model.policy import Policy
from eulerbounds.simulation.design import SyntheticPanel
from eulerbounds.simulation.panels import simulated_panel
from eulerbounds.simulation.seeds import fault_generator
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.studies.children.cross_sections import (
    households_to_simulate,
    simulated_cross_sections,
)
from eulerbounds.studies.children.false_assumptions import taste_growth
from eulerbounds.studies.children.settings import Design
from eulerbounds.studies.children.survey_faults import trimmed, with_faults
from eulerbounds.surveys.panel import Panel

LIMITS = ["lower", "upper", "ci_low", "ci_high"]
PAPER, REMEDY = "paper", "remedy"
INEQUALITY = {"inequality": BoundsOptions(), "parity_cells": BoundsOptions(parity_cells=True)}


def survey_simulator(
    policy: Policy, survey: SyntheticPanel, design: Design, seed: int
) -> Simulator:
    if not design.cross_sections:
        return Simulator(policy, survey.households, survey.window, seed)
    households = households_to_simulate(survey, design.faults)
    return Simulator(policy, households, policy.calibration.working_years, seed)


def intervals(
    simulator: Simulator,
    theta: float,
    survey: SyntheticPanel,
    split_ages: list[int],
    runs: Iterable[int],
    design: Design,
) -> pd.DataFrame:
    """A row for each panel and method, in units of θ. `failed` panels are too small for it."""
    model, gap = simulator.calibration, survey.wave_gap
    drift = drift_of(model.interest * model.beta, model.rho) + design.drift_error
    share = np.exp(np.append(0, taste_growth(model.working_years - 1, design.taste_fall)).cumsum())
    rows: list[dict[str, Any]] = []
    for run in runs:
        if design.cross_sections:
            seen = simulated_cross_sections(simulator, run, survey, design.faults)
        else:
            seen = simulated_panel(simulator, run, survey.measurement_error, gap)
        seen["consumption"] *= share[seen["age"] - model.entry_age]
        if design.cross_sections:
            rows += _on_cohorts(replace(as_panel(seen, gap), cross_sections=True), design, drift)
            continue
        random = fault_generator(simulator.seed, run)
        seen = with_faults(seen, design.faults, model, theta / model.rho, random)
        rows += _on_panel(as_panel(trimmed(seen, design.faults.trimmed), gap), split_ages, drift)
        if design.remedy:
            rows.append({"method": REMEDY} | _remedied(as_panel(seen, gap), design, drift))
    numbers = ["split_age", *LIMITS, "crossed", "weak"]
    found = pd.DataFrame(rows, columns=["method", "failed", *numbers])
    found = found.astype(dict.fromkeys(numbers, float))
    found[LIMITS] *= model.rho
    return found


def _on_panel(panel: Panel, split_ages: list[int], drift: float) -> Iterator[dict[str, Any]]:
    try:
        samples = form_samples(panel, BoundsOptions())[0]
    except InputError:
        samples = []
    for method, options in INEQUALITY.items():
        found = _inequality(Choice(panel, samples[0].pairs, options), drift) if samples else FAILED
        yield {"method": method} | found
    for age in split_ages:
        found = infer(samples, BoundsOptions(split_age=age))[0][0] if samples else {}
        failed = np.isnan(found.get("ci_low", np.nan))
        yield {"method": PAPER, "split_age": age, "failed": failed} | found


def _on_cohorts(survey: Panel, design: Design, drift: float) -> Iterator[dict[str, Any]]:
    methods = {"inequality": BoundsOptions()}
    if design.remedy:
        methods[REMEDY] = BoundsOptions(common_shock=design.remedy.common_shock)
    for method, options in methods.items():
        try:
            samples, _ = Selection(survey, options).samples("consumption")
            yield {"method": method} | limits(next(samples), drift)
        except InputError:  # Too few surveys for `common_shock`.
            yield {"method": method} | FAILED


def _remedied(panel: Panel, design: Design, drift: float) -> dict[str, Any]:
    given = design.model_dump()["remedy"]
    adults, options = given.pop("adults"), BoundsOptions(**given)
    controls = {"adults": adults} if adults else {}
    panel = replace(panel, controls=controls, trim=design.faults.trimmed / 2)
    pairs = form_pairs(panel, options)[0]
    try:
        return _inequality(Choice(panel, pairs, options), drift) if len(pairs.row) else FAILED
    except InputError:  # Too few years for `common_shock`, or too few leavings for `foreseen`.
        return FAILED


def _inequality(choice: Choice, drift: float) -> dict[str, Any]:
    return limits(next(pair_samples(choice)), drift)


def papers_coverage(found: pd.DataFrame, theta: float) -> pd.DataFrame:
    """Means over the panels that gave an interval, by split age."""
    found = found[found["method"] == PAPER].drop(columns="method")
    solved = found[~found["failed"]].assign(
        coverage=lambda rows: rows["ci_low"].le(theta) & rows["ci_high"].ge(theta),
        bounds_contain=lambda rows: rows["lower"].le(theta) & rows["upper"].ge(theta),
    )
    counts = found.groupby("split_age")["failed"].agg(panels="size", failed="sum")
    table = counts.join(solved.drop(columns="failed").groupby("split_age").mean()).reset_index()
    table.insert(1, "theta", theta)
    return table.astype({"split_age": int})


def coverage_by_method(found: pd.DataFrame, theta: float) -> pd.DataFrame:
    """An empty interval, where the drift is `rejected`, is a miss, and is not in the medians."""
    solved = ~found["failed"]
    rows = found.assign(
        theta=theta,
        covered=(found["ci_low"].le(theta) & found["ci_high"].ge(theta))
        .astype(float)
        .where(solved),
        rejected=found["ci_low"].isna().astype(float).where(solved),
        width=found["ci_high"] - found["ci_low"],
    )
    table = rows.groupby(["theta", "method", "split_age"], sort=False, dropna=False).agg(
        panels=("failed", "size"),
        failed=("failed", "sum"),
        coverage=("covered", "mean"),
        rejected=("rejected", "mean"),
        median_low=("ci_low", "median"),
        median_high=("ci_high", "median"),
        median_width=("width", "median"),
    )
    return table.reset_index().astype({"split_age": "Int64"})
