"""The inequality bounds on cross-sections, with the warnings that only they can need."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from eulerbounds.estimators.panel.clustered import cluster_starts
from eulerbounds.estimators.panel.cohorts.ages import coarse_ages
from eulerbounds.estimators.panel.cohorts.paths import cohort_paths
from eulerbounds.estimators.panel.cohorts.samples import NO_PRICE_STEP, Selection, no_control_step
from eulerbounds.estimators.panel.cohorts.sizes import Move, moving_sizes, sharp_moves
from eulerbounds.estimators.panel.cohorts.windows import LEAST_ROWS, WIDTHS
from eulerbounds.estimators.panel.inequality.concerns import (
    NO_PRICE,
    Findings,
    allow_for_a_shock,
    differing_years,
    has_few_years,
    idle_control,
    weak_results,
)
from eulerbounds.estimators.panel.inequality.estimate import Bounds, Row
from eulerbounds.estimators.panel.inequality.years import LEAST_YEARS
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.surveys.layouts import CLUSTER, CONTROL
from eulerbounds.surveys.panel import Drop, Panel

NEEDS = (
    f"{LEAST_ROWS} rows of cohorts that are seen twice within {WIDTHS[-1]} years of age, and "
    "consumption that varies within a year"
)
NOT_IN_A_WINDOW = "in no window that is used"


class CohortBounds(Bounds):
    def __init__(self, panel: Panel, options: BoundsOptions) -> None:
        super().__init__(panel)
        self._panel, self._options = panel, options
        self._selection = Selection(panel, options)
        self.drops: dict[str, list[Drop]] = {}
        self.clusters: dict[str, int] = {}  # Of each sample, if the layout names them.
        self._moves: dict[str, list[Move]] = {}
        self.tables["cohorts"] = []
        used = np.zeros(len(panel.rows), bool)
        for measure in panel.measures:
            self._add_measure(measure, used)
        self.tables["sample"] = [_describe(panel.rows, used)]

    def _add_measure(self, measure: str, used: np.ndarray) -> None:
        rows, (samples, drops) = self._panel.rows, self._selection.samples(measure)
        spare = len(rows) - sum(count for _, count in drops[len(self._panel.drops) :])
        for sample in samples:
            self.add(sample)
            used[sample.used] = True
            spare -= sample.size
            if CLUSTER in rows:
                codes = rows[CLUSTER].to_numpy()[sample.used]
                self.clusters[sample.label] = len(cluster_starts(codes))
            if sample.size:
                self.tables["cohorts"] += [sample.names | one for one in cohort_paths(sample.grid)]
                self._moves[sample.label] = sharp_moves(sample.grid)
        self.drops[measure] = [*drops, (NOT_IN_A_WINDOW, spare)]

    def concerns(self) -> Iterator[str]:
        panel, options = self._panel, self._options
        yield from weak_results(self.findings, panel, NEEDS)
        yield from coarse_ages(panel.rows, options)
        yield from moving_sizes(self._moves, "weight" in panel.rows)
        if not options.common_shock:
            yield from _few_surveys(self.findings)
            yield from differing_years(self.findings)
        yield from _columns(panel, self._selection)


def _describe(rows: pd.DataFrame, used: np.ndarray) -> Row:
    """The table `sample`."""
    years = pd.Series(pd.unique(rows["year"].to_numpy()[used]))
    return {
        "households": len(cluster_starts(rows["household"].to_numpy()[used])),
        "pairs": int(used.sum()),
        "clusters": rows[CLUSTER][used].nunique() if CLUSTER in rows else np.nan,
        "first_year": years.min(),
        "last_year": years.max(),
        "surveys": len(years),
    }


def _few_surveys(samples: list[Findings]) -> Iterator[str]:
    if has_few_years(samples):
        yield (
            f"there are few surveys: under {LEAST_YEARS + 1} that are large enough to compare. A "
            "shock common to one of them does not average out, and is not in the standard errors. "
            f"To allow for one, set {allow_for_a_shock(samples)}"
        )


def _columns(panel: Panel, selection: Selection) -> Iterator[str]:
    dropped = dict(selection.drops)
    if "price" not in panel.rows:
        yield NO_PRICE
    elif unpriced := dropped[NO_PRICE_STEP]:
        yield f"rows without a positive price are left out ({unpriced:,})."
    for name in panel.controls:
        if unknown := dropped[no_control_step(name)]:
            yield f"rows without the control '{name}' are left out ({unknown:,})."
        if not np.ptp(panel.rows[CONTROL + name].to_numpy()[selection.usable]):
            yield idle_control(name)
