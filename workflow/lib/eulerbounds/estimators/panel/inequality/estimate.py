"""The inequality bounds of each sample: at the drift that is assumed, and at others."""

import math
from typing import Any

import numpy as np

from eulerbounds.estimators.panel.clustered import in_clusters
from eulerbounds.estimators.panel.inequality.choice import Choice
from eulerbounds.estimators.panel.inequality.concerns import Findings, concerns
from eulerbounds.estimators.panel.inequality.inversion import InequalityTest
from eulerbounds.estimators.panel.inequality.samples import CellSample, cell_samples, describe
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.pairs import Pairs
from eulerbounds.surveys.panel import Panel

Row = dict[str, Any]

# `lower` and `upper` are the slopes that are accepted at this level, so each errs outward at
# least half the time.
MEDIAN_LEVEL = 0.5
# The sweep takes the multiples of DRIFT_STEP, up to this many either way.
DRIFT_STEP, DRIFT_STEPS = 0.005, 5
LIMITS = ("lower", "upper", "ci_low", "ci_high")


def inequality_bounds(
    panel: Panel, pairs: Pairs, options: BoundsOptions
) -> tuple[dict[str, list[Row]], list[str]]:
    """The rows of this method's tables, and warnings."""
    tables: dict[str, list[Row]] = {"inequality": [], "cells": [], "by_drift": [], "checks": []}
    choice, used, findings = Choice(panel, pairs, options), np.zeros(len(pairs.row), bool), []
    for sample in cell_samples(choice):
        found, sweep = _findings(sample, options)
        used[sample.places] = True
        findings.append(found)
        for table in ("inequality", "checks"):
            tables[table].append(found._asdict())
        tables["cells"] += [sample.names | cell for cell in sample.cells.table.to_dict("records")]
        tables["by_drift"] += [sample.names | row for row in sweep.values()]
    tables["sample"] = [describe(choice, in_clusters(pairs, np.flatnonzero(used)))]
    tables["controls"] = [
        {"control": name, "effect_low": low, "effect_high": high}
        for name, (low, high) in panel.controls.items()
    ]
    return tables, list(concerns(choice, findings))


def _findings(sample: CellSample, options: BoundsOptions) -> tuple[Findings, dict[float, Row]]:
    cells, drift, level = sample.cells, options.assumed_drift, options.level
    found = Findings(sample.measure, sample.group, len(sample.places), drift, len(cells.used))
    if cells.used.empty:
        return found, {}
    test, others = InequalityTest(cells), cells.without_leavings()
    sweep = _sweep(test, drift, level)
    without = InequalityTest(others).limits(drift, level)[0] if len(others.used) else -np.inf
    accepted = [one for one, row in sweep.items() if not np.isnan(row["ci_low"])]
    return found._replace(
        **sweep[drift],
        breakdown_drift=test.breakdown_drift(level),
        largest_drift=max(accepted),
        ci_low_without_leavings=without,
        fewest_clusters=cells.used["clusters"].min(),
        years=len(sample.years.growth),
        years_p_value=sample.years.p_value,
        common_shock=sample.common_shock,
    ), sweep


def _sweep(test: InequalityTest, assumed: float, level: float) -> dict[float, Row]:
    """By drift. It ends at the largest that is accepted, unless the assumed one is above that."""
    ceiling = DRIFT_STEP * (round(assumed / DRIFT_STEP) + DRIFT_STEPS)
    largest = test.largest_drift(ceiling, level)
    first = round(min(assumed, largest) / DRIFT_STEP) - DRIFT_STEPS
    steps = range(first, math.ceil(largest / DRIFT_STEP))
    drifts = sorted({assumed, largest, *(round(step * DRIFT_STEP, 4) for step in steps)})
    rows = {}
    for drift in drifts:
        limits = (*test.limits(drift, MEDIAN_LEVEL), *test.limits(drift, level))
        rows[drift] = dict(zip(LIMITS, limits, strict=True)) | {"drift": drift}
    return rows
