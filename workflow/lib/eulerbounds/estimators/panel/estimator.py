"""From a clean panel to the whole result."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from eulerbounds.estimators.panel.gmm import gmm_bound
from eulerbounds.estimators.panel.inference import infer
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.pairs import Pairs
from eulerbounds.estimators.panel.regression import Regression
from eulerbounds.estimators.panel.reported import reported_slope
from eulerbounds.estimators.panel.result import BoundsResult
from eulerbounds.estimators.panel.samples import Sample, form_samples
from eulerbounds.estimators.panel.tables import typed_table
from eulerbounds.surveys.panel import Drop, Panel

Row = dict[str, Any]

# The sweep moves the split age this many years either way.
SWEEP_YEARS = 10
# A GMM bound is suspect if one pair has this share of Σ g^−ρ.
DOMINANT_SHARE = 0.05


def estimate_bounds(
    panel: Panel, options: BoundsOptions, name: str = "panel", synthetic: bool = False
) -> BoundsResult:
    samples, drops = form_samples(panel, options)
    intervals, concerns = infer(samples, options)
    gmm, gmm_concerns = _gmm(panel, samples, options)
    tables = {
        "estimates": [
            names | vars(reported_slope(regression))
            for names, regression in _regressions(samples, options.split_age)
        ],
        "intervals": intervals,
        "gmm": gmm,
        "by_split_age": _sweep(samples, options),
        "flow": list(_flow(panel, drops)),
    }
    frames = {
        table: typed_table(table, [{"panel": name} | row for row in rows])
        for table, rows in tables.items()
    }
    warnings = ["The data are synthetic."] if synthetic else []
    warnings += [*panel.warnings, *concerns, *_late_split(samples[0].pairs, options), *gmm_concerns]
    return BoundsResult(name, synthetic, options, panel.wave_gap, warnings, **frames)


def _late_split(pairs: Pairs, options: BoundsOptions) -> Iterator[str]:
    """Constrained parents barely respond when a child leaves, which drags the upper bound down."""
    ages, cell = np.unique(pairs.age, return_inverse=True)
    mean_change = np.bincount(cell, pairs.weight * pairs.kid_change) / np.bincount(
        cell, pairs.weight
    )
    peak = ages[np.argmax(np.cumsum(mean_change))]
    if peak < options.split_age:
        yield (
            f"The mean number of children peaks at age {peak:g}, so the upper bound's sample "
            "includes ages at which children leave. In the paper's model that can put it far "
            f"below the truth. Compare with a split age of {peak:g} or less."
        )


def _regressions(samples: Sequence[Sample], split_age: int) -> Iterator[tuple[Row, Regression]]:
    for sample in samples:
        names = {"measure": sample.measure, "group": sample.group}
        yield names | {"bound": "lower"}, sample.lower(split_age)
        yield names | {"bound": "upper"}, sample.upper(split_age)


def _sweep(samples: Sequence[Sample], options: BoundsOptions) -> list[Row]:
    first = max(options.split_age - SWEEP_YEARS, options.min_age + 1)
    last = min(options.split_age + SWEEP_YEARS, options.max_age)
    return [
        names | {"split_age": age} | vars(regression.slope())
        for sample in samples
        for age in range(first, last + 1)
        for names, regression in _regressions([sample], age)
    ]


def _gmm(
    panel: Panel, samples: Sequence[Sample], options: BoundsOptions
) -> tuple[list[Row], list[str]]:
    if options.rho is None or options.beta is None or options.interest is None:
        return [], []
    pairs, rows, warnings = samples[0].pairs, [], []
    discount = (options.interest * options.beta) ** panel.wave_gap
    if "price" in panel.rows:
        inflation = pairs.log_change(panel.rows["price"])
    else:
        inflation = np.zeros(len(pairs.row))
        warnings.append("GMM takes consumption as real. If it is nominal, give a `price` column.")
    for names, regression in _regressions(samples, options.split_age):
        bound = gmm_bound(regression, inflation, options.rho, discount)
        rows.append(names | vars(bound))
        label = "{measure}, {group}: the GMM {bound} bound".format_map(names)
        if np.isnan(bound.theta):
            warnings.append(f"{label} has no solution.")
        elif bound.largest_share > DOMINANT_SHARE:
            warnings.append(
                f"{label} is unreliable: one pair has {bound.largest_share:.0%} of the sum of "
                "marginal-utility ratios. Set `trim` in a layout."
            )
    for lower, upper in zip(rows[::2], rows[1::2], strict=True):
        if lower["theta"] > upper["theta"]:
            warnings.append("{measure}, {group}: the GMM bounds cross.".format_map(lower))
    return rows, warnings


def _flow(panel: Panel, drops: dict[str, list[Drop]]) -> Iterator[Row]:
    """Each row of the file is dropped at one step, or is the later row of a pair that is used."""
    for measure, steps in drops.items():
        remaining = len(panel.rows) + sum(count for _, count in panel.drops)
        for step, dropped in [("rows read", 0), *steps, ("pairs used", 0)]:
            remaining -= dropped
            yield {"measure": measure, "step": step, "dropped": dropped, "remaining": remaining}
