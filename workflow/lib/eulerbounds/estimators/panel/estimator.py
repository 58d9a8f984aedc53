"""From a clean panel to the whole result."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from eulerbounds.errors import InputError, with_warnings
from eulerbounds.estimators.panel.gmm import gmm_bounds
from eulerbounds.estimators.panel.inequality.estimate import inequality_bounds
from eulerbounds.estimators.panel.inference import infer
from eulerbounds.estimators.panel.losses import large_losses
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.pairs import Pairs
from eulerbounds.estimators.panel.reported import reported_slope
from eulerbounds.estimators.panel.result import BoundsResult
from eulerbounds.estimators.panel.samples import Sample, form_samples
from eulerbounds.estimators.panel.split_ages import by_split_age
from eulerbounds.estimators.panel.tables import OURS, PAPERS, typed_table
from eulerbounds.estimators.plain_text import some_of
from eulerbounds.surveys.panel import Drop, Panel

Row = dict[str, Any]

FEW_CLUSTERS = 30


def estimate_bounds(
    panel: Panel,
    options: BoundsOptions,
    name: str = "panel",
    synthetic: bool = False,
    truth: float | None = None,
) -> BoundsResult:
    with with_warnings(lambda: panel.warnings):
        samples, drops = form_samples(panel, options)
        pairs = samples[0].pairs
        tables, doubts = inequality_bounds(panel, pairs, options)
        intervals, concerns = infer(samples, options)
        _require_a_result(tables["inequality"], intervals, concerns)
    gmm, gmm_concerns = gmm_bounds(panel, samples, options)
    tables |= {
        "estimates": [
            sample.names | {"bound": bound} | vars(reported_slope(regression))
            for sample in samples
            for bound, regression in sample.regressions(options.split_age).items()
        ],
        "intervals": intervals,
        "gmm": gmm,
        "by_split_age": [row for sample in samples for row in by_split_age(sample, options)],
        "flow": list(_flow(panel, drops)),
    }
    frames = {
        table: typed_table(table, [{"panel": name} | row for row in rows])
        for table, rows in tables.items()
    }
    warnings = ["The data are synthetic."] if synthetic else []
    warnings += [*panel.warnings, *large_losses(panel, drops)]
    warnings += [] if pairs.by_household else _few_clusters(samples)
    warnings += [f"{OURS}: {doubt}" for doubt in doubts]
    warnings += [
        f"{PAPERS}: {text}" for text in (*concerns, *_late_split(pairs, options), *gmm_concerns)
    ]
    data = (panel.wave_gap, sorted(panel.wave_gaps), panel.columns, panel.labels)
    return BoundsResult(name, synthetic, truth, options, *data, warnings, **frames)


def _require_a_result(inequality: list[Row], intervals: list[Row], concerns: list[str]) -> None:
    limits = [
        row.get(end, np.nan) for row in inequality + intervals for end in ("ci_low", "ci_high")
    ]
    if not np.isfinite(limits).any():
        remedy = "Check the columns for children, age and consumption, or change the split age."
        raise InputError("\n  ".join(["the bounds cannot be estimated:", *concerns[:8], remedy]))


def _few_clusters(samples: list[Sample]) -> Iterator[str]:
    counts = {one.label: len(np.unique(one.pairs.cluster[one.places])) for one in samples}
    if few := [f"{count} ({name})" for name, count in counts.items() if 0 < count < FEW_CLUSTERS]:
        yield (
            f"There are few clusters: {some_of(few)}. Below {FEW_CLUSTERS}, both methods' "
            "intervals may be too short. Try `pooled`, or a finer column as `cluster`."
        )


def _late_split(pairs: Pairs, options: BoundsOptions) -> Iterator[str]:
    """Constrained parents barely respond when a child leaves, which drags the upper bound down."""
    weight = np.bincount(pairs.age, pairs.weight)
    ages = np.flatnonzero(weight)
    mean_change = np.bincount(pairs.age, pairs.weight * pairs.kid_change)[ages] / weight[ages]
    peak = ages[np.argmax(np.cumsum(mean_change))]
    if peak < options.split_age:
        yield (
            f"The mean number of children peaks at age {peak:g}, and older ages can put the upper "
            f"bound far too low. Compare with a `split_age` of {peak:g} or less."
        )


def _flow(panel: Panel, drops: dict[str, list[Drop]]) -> Iterator[Row]:
    """Each row of the file is dropped at one step, or is the later row of a pair that is used."""
    for measure, steps in drops.items():
        remaining = len(panel.rows) + sum(count for _, count in panel.drops)
        for step, dropped in [("rows read", 0), *steps, ("pairs used", 0)]:
            remaining -= dropped
            yield {"measure": measure, "step": step, "dropped": dropped, "remaining": remaining}
