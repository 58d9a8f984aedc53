"""From a clean panel to the whole result."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from eulerbounds.errors import InputError
from eulerbounds.estimators.panel.cohorts.estimate import CohortBounds
from eulerbounds.estimators.panel.gmm import gmm_bounds
from eulerbounds.estimators.panel.groups import moving_groups
from eulerbounds.estimators.panel.inequality.choice import OWN_COUNT, Choice
from eulerbounds.estimators.panel.inequality.concerns import Findings, with_effect
from eulerbounds.estimators.panel.inequality.estimate import Row
from eulerbounds.estimators.panel.inequality.on_pairs import PairBounds
from eulerbounds.estimators.panel.inequality.pair_samples import pair_samples
from eulerbounds.estimators.panel.inference import infer
from eulerbounds.estimators.panel.interest import for_spans
from eulerbounds.estimators.panel.losses import large_losses
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.pairs import Pairs, drops_text
from eulerbounds.estimators.panel.regression import Regression, Slope
from eulerbounds.estimators.panel.result import COLUMNS, SurveyBounds, typed_table, unused_roles
from eulerbounds.estimators.panel.samples import RegressionSample, form_samples
from eulerbounds.estimators.panel.savers.concerns import savers_concerns
from eulerbounds.estimators.panel.savers.estimate import savers_rows
from eulerbounds.estimators.panel.split_ages import by_split_age
from eulerbounds.notices import Notice, gathered, note, warning, with_notices
from eulerbounds.sources import own_version
from eulerbounds.surveys.checks.doubts import WILD
from eulerbounds.surveys.panel import Drop, Panel

Fit = Callable[[Regression], Slope]
FEW_CLUSTERS = 30
COUPLE = 2
# These columns only sort the pairs, so a doubt about this share of the rows changes nothing.
CHOOSING, FEW_ROWS = {"wealth", "income", "youngest"}, 0.005


class Found(NamedTuple):
    tables: dict[str, list[Row]]
    findings: list[Findings]
    drops: dict[str, list[Drop]]  # For each measure, from the file to what is used.
    clusters: dict[tuple[str, str], int]  # By measure and group, if the layout names them.
    notices: list[Notice]
    options: BoundsOptions  # With the interest rates of the survey's years alone.


def estimate_bounds(
    panel: Panel,
    options: BoundsOptions,
    name: str = "panel",
    synthetic: bool = False,
    truth: float | None = None,
    is_named: bool = True,
    fit: Fit = Regression.slope,
) -> SurveyBounds:
    """`fit` gives the statistics of the paper's two regressions."""
    options.require_fit(panel.cross_sections)
    with with_notices(lambda: panel.notices):
        counted = _with_everyone(panel) if options.count_everyone else panel
        if panel.cross_sections:
            found = _on_cohorts(counted, options)
        else:
            found = _on_pairs(counted, options, fit)
    options = found.options
    unused = unused_roles({row["role"] for row in panel.waves}, options, panel.cross_sections)
    waves = [row for row in panel.waves if row["role"] not in unused]
    tables = found.tables | {"flow": list(_flow(panel, found.drops)), "waves": waves}
    frames = {
        table: typed_table(table, [{"panel": name} | row for row in tables.get(table, [])])
        for table in COLUMNS
    }
    notices = [warning("synthetic" if synthetic else "unlabelled")] * (synthetic or panel.is_marked)
    notices += [_weighed(notice, panel, found) for notice in panel.notices]
    notices += [*large_losses(panel, options, found.drops), *gathered(_few_clusters(found))]
    provenance = {"version": own_version(), "inputs": panel.inputs, "layout": panel.layout}
    return SurveyBounds(
        name=name,
        synthetic=synthetic,
        truth=truth,
        options=options,
        wave_gap=panel.wave_gap,
        wave_gaps=sorted(panel.wave_gaps),
        columns=panel.columns,
        labels=panel.labels,
        **frames,
        cross_sections=panel.cross_sections,
        notices=notices + found.notices,
        provenance=provenance | {"options": options.in_force(panel.cross_sections)},
        college_groups=panel.college_groups,
        is_named=is_named,
    )


def _with_everyone(panel: Panel) -> Panel:
    if "family_size" not in panel.rows:
        raise InputError(
            "count_everyone needs the number of people at home. Name its column as `family_size`, "
            "or leave the option out."
        )
    kids = (panel.rows["family_size"] - COUPLE).clip(lower=0)
    return replace(panel, rows=panel.rows.assign(kids=kids, **{OWN_COUNT: panel.rows["kids"]}))


def _on_pairs(panel: Panel, options: BoundsOptions, fit: Fit) -> Found:
    samples, drops = form_samples(panel, options)
    pairs = samples[0].pairs
    if options.yearly_interest:
        later = panel.rows["year"].to_numpy()[pairs.row]
        options = for_spans(options, later - pairs.gap, later)
    bounds = PairBounds(choice := Choice(panel, pairs, options))
    of_savers: dict[str, list[Row]] = defaultdict(list)
    for cells in pair_samples(choice):
        bounds.add(cells)
        for table, row in savers_rows(cells):
            of_savers[table].append(row)
    estimates: list[Row] = []

    def report(sample: RegressionSample, *both: Regression) -> None:
        for bound, regression in zip(("lower", "upper"), both, strict=True):
            estimates.append(sample.names | {"bound": bound} | vars(fit(regression)))

    intervals, on_the_papers = infer(samples, options, report)
    notices = [*moving_groups(panel, pairs, options), *gathered(bounds.concerns(), "inequality")]
    notices += gathered(savers_concerns(choice, of_savers["savers"], bounds.findings), "savers")
    notices += gathered([*on_the_papers, *_late_split(pairs, options)], "paper")
    rows = bounds.tables["inequality"] + of_savers["savers"] + intervals
    if not np.isfinite([row[end] for row in rows for end in ("ci_low", "ci_high")]).any():
        remedy = "Check the columns for children, age and consumption, or change the split age."
        raise _no_result(notices, remedy)
    gmm, on_gmm = gmm_bounds(panel, samples, options)
    tables = {
        **bounds.tables,
        **of_savers,
        "sample": [bounds.described()],
        "usual": [
            sample.names | {"method": method} | vars(regression.slope())
            for sample in samples
            for method, regression in sample.usual().items()
        ],
        "estimates": estimates,
        "intervals": intervals,
        "gmm": gmm,
        "by_split_age": [row for sample in samples for row in by_split_age(sample, options)],
    }
    named = [] if pairs.by_household else samples
    clusters = {
        (one.measure, one.group): len(np.unique(pairs.cluster[one.places])) for one in named
    }
    notices += gathered(on_gmm, "gmm")
    return Found(tables, bounds.findings, drops, clusters, notices, options)


def _on_cohorts(panel: Panel, options: BoundsOptions) -> Found:
    bounds = CohortBounds(panel, options)
    notices = gathered(bounds.concerns(), "inequality")
    if not any(found.cells for found in bounds.findings):
        dropped = drops_text(bounds.drops[panel.measures[0]])
        raise _no_result(notices, f"Rows that were dropped: {dropped}.")
    notices += gathered([note("needs_a_panel")], "paper")
    return Found(
        bounds.tables, bounds.findings, bounds.drops, bounds.clusters, notices, bounds.options
    )


def _no_result(notices: list[Notice], remedy: str) -> InputError:
    error = InputError(f"the bounds cannot be estimated. {remedy}")
    error.notices = notices
    return error


def _weighed(notice: Notice, panel: Panel, found: Found) -> Notice:
    """A doubt about the data is only a note if it cannot change this estimate."""
    if notice.code == WILD:
        return with_effect(notice, found.findings)
    if not (roles := set(notice.values.get("roles", ()))):
        return notice
    if not (used := roles - unused_roles(roles, found.options, panel.cross_sections)):
        return notice.with_values(unused=True).as_note()
    is_rare = notice.values.get("rows", np.inf) < FEW_ROWS * len(panel.rows)
    return notice.as_note() if is_rare and used <= CHOOSING else notice


def _few_clusters(found: Found) -> Iterator[Notice]:
    has_groups = len({group for _, group in found.clusters}) > 1
    notice = warning("few_clusters", least=FEW_CLUSTERS, has_groups=has_groups)
    for (measure, group), count in found.clusters.items():
        if 0 < count < FEW_CLUSTERS:
            yield notice.on(measure=measure, group=group, count=count)


def _late_split(pairs: Pairs, options: BoundsOptions) -> Iterator[Notice]:
    """Constrained parents barely respond when a child leaves, which drags the upper bound down."""
    weight = np.bincount(pairs.age, pairs.weight)
    ages = np.flatnonzero(weight)
    mean_change = np.bincount(pairs.age, pairs.weight * pairs.kid_change)[ages] / weight[ages]
    peak = ages[np.argmax(np.cumsum(mean_change))]
    if peak < options.split_age:
        yield note("late_split", peak=peak, split_age=max(peak, options.min_age + 1))


def _flow(panel: Panel, drops: dict[str, list[Drop]]) -> Iterator[Row]:
    """Each row is dropped at one step, or is used: in a panel, as the later row of a pair."""
    used = "rows used" if panel.cross_sections else "pairs used"
    for measure, steps in drops.items():
        remaining = len(panel.rows) + sum(count for _, count in panel.drops)
        for step, dropped in [("rows read", 0), *steps, (used, 0)]:
            remaining -= dropped
            yield {"measure": measure, "step": step, "dropped": dropped, "remaining": remaining}
