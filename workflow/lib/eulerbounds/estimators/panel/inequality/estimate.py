"""The inequality bounds of each sample: at the drift that is assumed, and at others."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.estimators.panel.inequality.cells import LEAST_PAIRS, Cells, wealth_ratio
from eulerbounds.estimators.panel.inequality.inversion import InequalityTest
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.pairs import Pairs, usable_growth
from eulerbounds.estimators.panel.samples import groups_of
from eulerbounds.surveys.panel import Panel

Row = dict[str, Any]

# `lower` and `upper` are the slopes that are accepted at this level, so each errs outward at
# least half the time.
MEDIAN_LEVEL = 0.5
# The sweep takes the multiples of DRIFT_STEP, up to this many either way.
DRIFT_STEP, DRIFT_STEPS = 0.005, 5
FEW_HOUSEHOLDS = 15


def inequality_bounds(
    panel: Panel, pairs: Pairs, options: BoundsOptions
) -> tuple[dict[str, list[Row]], list[str]]:
    """The rows of the tables `inequality`, `cells` and `by_drift`, and warnings."""
    tables: dict[str, list[Row]] = {"inequality": [], "cells": [], "by_drift": []}
    warnings, drift = list(_doubts(panel, pairs, options)), options.assumed_drift
    for names, cells in cells_by_sample(panel, pairs, options):
        sweep = _sweep(cells, drift, options.level)
        found = sweep.get(drift, {"drift": drift})
        tables["inequality"].append(names | found | {"cells": len(cells.used)})
        tables["cells"] += [names | cell for cell in cells.table.to_dict("records")]
        tables["by_drift"] += [names | row for row in sweep.values()]
        label = "{measure}, {group}".format_map(names)
        warnings += [f"{label}: {concern}" for concern in _concerns(cells, sweep, drift)]
    return tables, warnings


def cells_by_sample(
    panel: Panel, pairs: Pairs, options: BoundsOptions
) -> Iterator[tuple[Row, Cells]]:
    group, names = groups_of(panel, pairs, options)
    inflation = pairs.inflation(panel)
    for measure in panel.measures:
        growth = usable_growth(panel, pairs, measure, {"in no group": group >= 0})[0]
        real = growth - inflation
        usable = ~np.isnan(real) & _varies_within_a_year(growth, pairs)
        for code, name in enumerate(names):
            places = np.flatnonzero(usable & (group == code))
            cells = Cells.of(panel.rows, pairs, places, real, options)
            yield {"measure": measure, "group": name}, cells


def _varies_within_a_year(growth: np.ndarray, pairs: Pairs) -> bool:
    """If not, the column is not consumption, and the drift alone would give bounds."""
    by_year = pd.Series(growth).groupby(pairs.year)
    return bool((by_year.max() - by_year.min() > 1e-12).any())


def _sweep(cells: Cells, assumed: float, level: float) -> dict[float, Row]:
    """By drift. It ends at the largest that is accepted, unless the assumed one is above that."""
    if cells.used.empty:
        return {}
    test = InequalityTest(cells)
    ceiling = DRIFT_STEP * (round(assumed / DRIFT_STEP) + DRIFT_STEPS)
    largest = test.largest_drift(ceiling, level)
    first = round(min(assumed, largest) / DRIFT_STEP) - DRIFT_STEPS
    steps = range(first, math.ceil(largest / DRIFT_STEP))
    drifts = sorted({assumed, largest, *(round(step * DRIFT_STEP, 4) for step in steps)})
    rows = {}
    for drift in drifts:
        limits = (*test.limits(drift, MEDIAN_LEVEL), *test.limits(drift, level), drift)
        names = ("lower", "upper", "ci_low", "ci_high", "drift")
        rows[drift] = dict(zip(names, limits, strict=True))
    return rows


def _doubts(panel: Panel, pairs: Pairs, options: BoundsOptions) -> Iterator[str]:
    if "price" not in panel.rows:
        yield (
            "with no `price` column, consumption is taken as real. If it is nominal, inflation "
            "leaves these bounds valid, but wider."
        )
    elif unpriced := int(np.isnan(pairs.inflation(panel)).sum()):
        yield f"pairs without a positive price in both rows are left out ({unpriced:,})."
    if panel.trim:
        yield "`trim` picks pairs by their consumption, which the proof does not allow. Compare."
    if options.wealth_cells:
        yield from _doubts_about_wealth(panel, pairs)


def _doubts_about_wealth(panel: Panel, pairs: Pairs) -> Iterator[str]:
    remedy = "Name the columns as `wealth` and `income` in a layout, or leave the option out."
    if absent := [role for role in ("wealth", "income") if role not in panel.rows]:
        raise InputError(f"wealth_cells: the panel has no usable {' or '.join(absent)}. {remedy}")
    unknown = np.isnan(wealth_ratio(panel.rows, pairs.row))
    if unknown.all():
        raise InputError(f"wealth_cells: no pair has wealth and a positive income. {remedy}")
    if unknown.any():
        yield f"pairs without wealth or a positive income count as poorer ({unknown.sum():,})."


def _concerns(cells: Cells, sweep: dict[float, Row], drift: float) -> Iterator[str]:
    if not sweep:
        yield (
            f"there are none. They need a cell of {LEAST_PAIRS} pairs, and consumption growth that "
            "varies within a year."
        )
        return
    found = sweep[drift]
    if np.isnan(found["ci_low"]):
        largest = max(row["drift"] for row in sweep.values() if not np.isnan(row["ci_low"]))
        yield (
            f"the data reject a drift of {drift:.4f}. The largest that they accept is "
            f"{largest:.4f}. Check the price index, or set a lower `drift`."
        )
    elif np.isnan(found["lower"]):
        yield (
            "the drift is nearly rejected, so there is an interval but no bounds. A short "
            "interval is then no sign of precision. Try a lower `drift`."
        )
    for end, side, verb in (("ci_low", "lower", "leave"), ("ci_high", "upper", "arrive")):
        if np.isinf(found[end]):
            yield f"no {side} limit, as in no cell that is large enough do children clearly {verb}."
    if (fewest := cells.used["households"].min()) < FEW_HOUSEHOLDS:
        yield (
            f"a cell rests on the equivalent of {fewest:.0f} equally weighted households, so the "
            "interval may be too short."
        )
