"""How often each method's 95% interval holds θ, on simulated surveys."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, repeat
from typing import Any, NamedTuple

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
from eulerbounds.estimators.panel.savers.concerns import DISAGREE
from eulerbounds.estimators.panel.savers.estimate import by_order, by_variant
from eulerbounds.estimators.panel.savers.samples import candidates
from eulerbounds.model.calibration import Calibration
from eulerbounds.model.policy import Policy
from eulerbounds.simulation.design import SyntheticPanel
from eulerbounds.simulation.panels import simulated_panel
from eulerbounds.simulation.seeds import fault_generator
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.studies.children.cross_sections import (
    households_to_simulate,
    simulated_cross_sections,
)
from eulerbounds.studies.children.false_assumptions import mean_effects, taste_growth
from eulerbounds.studies.children.settings import World
from eulerbounds.studies.children.survey_faults import trimmed, with_faults
from eulerbounds.surveys.panel import Panel

LIMITS = ["lower", "upper", "ci_low", "ci_high"]
PAPER, REMEDY = "paper", "remedy"
INEQUALITY = {"inequality": BoundsOptions(), "parity_cells": BoundsOptions(parity_cells=True)}
# The savers' methods, and the children whose effect each estimates.
SAVERS = {"savers": "any", "first_child": "first", "later_children": "later"}


class Surveys(NamedTuple):
    """A model's synthetic surveys, before the faults that need a household's history."""

    model: Calibration
    seed: int
    of_run: Callable[[int], pd.DataFrame]


def surveys_of(policy: Policy, survey: SyntheticPanel, world: World, seed: int) -> Surveys:
    model = policy.calibration
    if world.cross_sections:
        households = households_to_simulate(survey, world.faults)
        simulator = Simulator(policy, households, model.working_years, seed)
        draw = partial(simulated_cross_sections, simulator, survey=survey, faults=world.faults)
        return Surveys(model, seed, draw)
    simulator = Simulator(policy, survey.households, survey.window, seed)
    noise, gap = survey.measurement_error, survey.wave_gap
    return Surveys(model, seed, lambda run: simulated_panel(simulator, run, noise, gap))


def intervals(
    surveys: Surveys,
    theta: float,
    gap: int,
    split_ages: list[int],
    runs: Iterable[int],
    world: World,
) -> pd.DataFrame:
    """A row for each survey and method, in units of θ. `failed` surveys are too small for it."""
    model = surveys.model
    drift = drift_of(model.interest * model.beta, model.rho) + world.drift_error
    share = np.exp(np.append(0, taste_growth(model.working_years - 1, world.taste_fall)).cumsum())
    rows: list[dict[str, Any]] = []
    for run in runs:
        seen = surveys.of_run(run)
        seen["consumption"] *= share[seen["age"] - model.entry_age]
        if world.cross_sections:
            rows += _on_cohorts(replace(as_panel(seen, gap), cross_sections=True), world, drift)
            continue
        random = fault_generator(surveys.seed, run)
        seen = with_faults(seen, world.faults, model, theta / model.rho, random)
        rows += _on_panel(as_panel(trimmed(seen, world.faults.trimmed), gap), split_ages, drift)
        if world.remedy:
            rows.append({"method": REMEDY} | _remedied(as_panel(seen, gap), world, drift))
    numbers = ["split_age", *LIMITS, "estimate", "crossed", "weak", "flagged"]
    found = pd.DataFrame(rows, columns=["method", "failed", *numbers])
    found = found.astype(dict.fromkeys(numbers, float))
    found[[*LIMITS, "estimate"]] *= model.rho
    effects = mean_effects(model, world.later_children, world.older_children)
    return found.assign(truth=[theta * effects[SAVERS.get(one, "any")] for one in found["method"]])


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
    of_savers = _savers(Choice(panel, samples[0].pairs, BoundsOptions())) if samples else []
    for method, found in zip(SAVERS, chain(of_savers, repeat({})), strict=False):
        yield {"method": method, "failed": np.isnan(found.get("estimate", np.nan))} | found


def _savers(choice: Choice) -> list[dict[str, Any]]:
    """The pooled estimate, even if it is `flagged` as its variants disagree, and those by order."""
    options = choice.options
    savers = candidates(next(pair_samples(choice))).with_at_least(options.savings)
    pooled, *_ = by_variant(savers, options)
    return [pooled | {"flagged": pooled["agreement_p"] < DISAGREE}, *by_order(savers, options)]


def _on_cohorts(survey: Panel, world: World, drift: float) -> Iterator[dict[str, Any]]:
    methods = {"inequality": BoundsOptions()}
    if world.remedy:
        methods[REMEDY] = BoundsOptions(common_shock=world.remedy.common_shock)
    for method, options in methods.items():
        try:
            samples, _ = Selection(survey, options).samples("consumption")
            yield {"method": method} | limits(next(samples), drift)
        except InputError:  # Too few surveys for `common_shock`.
            yield {"method": method} | FAILED


def _remedied(panel: Panel, world: World, drift: float) -> dict[str, Any]:
    given = world.model_dump()["remedy"]
    adults, options = given.pop("adults"), BoundsOptions(**given)
    controls = {"adults": adults} if adults else {}
    panel = replace(panel, controls=controls, trim=world.faults.trimmed / 2)
    pairs = form_pairs(panel, options)[0]
    try:
        return _inequality(Choice(panel, pairs, options), drift) if len(pairs.row) else FAILED
    except InputError:  # Too few years for `common_shock`, or too few leavings for `foreseen`.
        return FAILED


def _inequality(choice: Choice, drift: float) -> dict[str, Any]:
    return limits(next(pair_samples(choice)), drift)


def papers_coverage(found: pd.DataFrame, theta: float) -> pd.DataFrame:
    """Means over the panels that gave an interval, by split age."""
    found = found[found["method"] == PAPER].drop(columns=["method", "estimate", "flagged"])
    solved = (
        found[~found["failed"]]
        .assign(
            coverage=lambda rows: _holds(rows, "ci_low", "ci_high"),
            bounds_contain=lambda rows: _holds(rows, "lower", "upper"),
        )
        .drop(columns="truth")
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
        covered=_holds(found, "ci_low", "ci_high").astype(float).where(solved),
        flagged=found["flagged"].where(solved),
        unbounded=np.isinf(found["ci_high"] - found["ci_low"]).astype(float).where(solved),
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
        truth=("truth", "first"),
        median_estimate=("estimate", "median"),
        unbounded=("unbounded", "mean"),
        flagged=("flagged", "mean"),
    )
    return table.reset_index().astype({"split_age": "Int64"})


def _holds(rows: pd.DataFrame, low: str, high: str) -> pd.Series:
    return rows[low].le(rows["truth"]) & rows[high].ge(rows["truth"])
