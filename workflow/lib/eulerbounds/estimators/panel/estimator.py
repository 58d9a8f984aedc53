"""From a clean panel to the whole result."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from eulerbounds.errors import InputError, some_of, with_warnings
from eulerbounds.estimators.panel.cohorts.estimate import CohortBounds
from eulerbounds.estimators.panel.gmm import gmm_bounds
from eulerbounds.estimators.panel.inequality.choice import Choice
from eulerbounds.estimators.panel.inequality.on_pairs import bounds_on_pairs
from eulerbounds.estimators.panel.inference import infer
from eulerbounds.estimators.panel.losses import large_losses
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.pairs import Pairs, drops_text
from eulerbounds.estimators.panel.reported import reported_slope
from eulerbounds.estimators.panel.result import BoundsResult
from eulerbounds.estimators.panel.samples import form_samples
from eulerbounds.estimators.panel.split_ages import by_split_age
from eulerbounds.estimators.panel.tables import COLUMNS, NO_PAPERS, OURS, PAPERS, typed_table
from eulerbounds.surveys.panel import Drop, Panel
from eulerbounds.synthetic import NOTICE, UNLABELLED

Row = dict[str, Any]

FEW_CLUSTERS = 30


class Found(NamedTuple):
    tables: dict[str, list[Row]]
    drops: dict[str, list[Drop]]  # For each measure, from the file to what is used.
    clusters: dict[str, int]  # For each sample, if the layout names them.
    ours: list[str]  # Warnings, as are the next.
    papers: list[str]


def estimate_bounds(
    panel: Panel,
    options: BoundsOptions,
    name: str = "panel",
    synthetic: bool = False,
    truth: float | None = None,
) -> BoundsResult:
    options.require_fit(panel.cross_sections)
    found = (_on_cohorts if panel.cross_sections else _on_pairs)(panel, options)
    tables = found.tables | {"flow": list(_flow(panel, found.drops))}
    frames = {
        table: typed_table(table, [{"panel": name} | row for row in tables.get(table, [])])
        for table in COLUMNS
    }
    warnings = [NOTICE] if synthetic else [UNLABELLED] if panel.is_marked else []
    warnings += [*panel.warnings, *large_losses(panel, found.drops)]
    warnings += _few_clusters(found.clusters, panel)
    warnings += [f"{OURS}: {text}" for text in found.ours]
    warnings += [f"{PAPERS}: {text}" for text in found.papers]
    data = (panel.wave_gap, sorted(panel.wave_gaps), panel.columns, panel.labels, warnings)
    return BoundsResult(
        name, synthetic, truth, options, *data, **frames, cross_sections=panel.cross_sections
    )


def _on_pairs(panel: Panel, options: BoundsOptions) -> Found:
    with with_warnings(lambda: panel.warnings):
        samples, drops = form_samples(panel, options)
        pairs = samples[0].pairs
        tables, doubts = bounds_on_pairs(Choice(panel, pairs, options))
        intervals, concerns = infer(samples, options)
        rows = tables["inequality"] + intervals
        limits = [row.get(end, np.nan) for row in rows for end in ("ci_low", "ci_high")]
        if not np.isfinite(limits).any():
            remedy = "Check the columns for children, age and consumption, or change the split age."
            raise _no_result(concerns, remedy)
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
    }
    named = [] if pairs.by_household else samples
    clusters = {one.label: len(np.unique(pairs.cluster[one.places])) for one in named}
    papers = [*concerns, *_late_split(pairs, options), *gmm_concerns]
    return Found(tables, drops, clusters, doubts, papers)


def _on_cohorts(panel: Panel, options: BoundsOptions) -> Found:
    with with_warnings(lambda: panel.warnings):
        bounds = CohortBounds(panel, options)
        doubts = list(bounds.concerns())
        if not any(found.cells for found in bounds.findings):
            dropped = drops_text(bounds.drops[panel.measures[0]])
            raise _no_result(doubts, f"Rows that were dropped: {dropped}.")
    return Found(bounds.tables, bounds.drops, bounds.clusters, doubts, [NO_PAPERS])


def _no_result(concerns: list[str], last_line: str) -> InputError:
    return InputError("\n  ".join(["the bounds cannot be estimated:", *concerns[:8], last_line]))


def _few_clusters(counts: dict[str, int], panel: Panel) -> Iterator[str]:
    if few := [f"{count} ({name})" for name, count in counts.items() if 0 < count < FEW_CLUSTERS]:
        whose = "the" if panel.cross_sections else "both methods'"
        yield (
            f"There are few clusters: {some_of(few)}. Below {FEW_CLUSTERS}, {whose} "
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
    """Each row is dropped at one step, or is used: in a panel, as the later row of a pair."""
    used = "rows used" if panel.cross_sections else "pairs used"
    for measure, steps in drops.items():
        remaining = len(panel.rows) + sum(count for _, count in panel.drops)
        for step, dropped in [("rows read", 0), *steps, (used, 0)]:
            remaining -= dropped
            yield {"measure": measure, "step": step, "dropped": dropped, "remaining": remaining}
