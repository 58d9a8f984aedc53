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
from eulerbounds.estimators.panel.inequality import concerns
from eulerbounds.estimators.panel.inequality.estimate import InequalityBounds, Row
from eulerbounds.estimators.panel.inequality.years import LEAST_YEARS
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.notices import Notice, warning
from eulerbounds.surveys.layouts import CLUSTER, CONTROL
from eulerbounds.surveys.panel import Drop, Panel

NOT_IN_A_WINDOW = "in no window that is used"


class CohortBounds(InequalityBounds):
    def __init__(self, panel: Panel, options: BoundsOptions) -> None:
        super().__init__(panel)
        self._selection = Selection(panel, options)
        self._panel, self.options = panel, self._selection.options
        self.drops: dict[str, list[Drop]] = {}
        # Both are by measure and group. The clusters are counted if the layout names them.
        self.clusters: dict[tuple[str, str], int] = {}
        self._moves: dict[tuple[str, str], list[Move]] = {}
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
                self.clusters[measure, sample.group] = len(cluster_starts(codes))
            if sample.size:
                self.tables["cohorts"] += [sample.names | one for one in cohort_paths(sample.grid)]
                self._moves[measure, sample.group] = sharp_moves(sample.grid)
        self.drops[measure] = [*drops, (NOT_IN_A_WINDOW, spare)]

    def concerns(self) -> Iterator[Notice]:
        panel, options, samples = self._panel, self.options, self.findings
        no_window = warning("no_window", least=LEAST_ROWS, years=WIDTHS[-1])
        yield from concerns.without_cells(samples, no_window)
        yield from concerns.weak_results(samples, panel, options)
        yield from coarse_ages(panel.rows, options)
        yield from moving_sizes(self._moves, "weight" in panel.rows)
        if concerns.has_few_years(exposed := concerns.without_shock(samples, options)):
            yield warning("few_surveys", least=LEAST_YEARS + 1)
        yield from concerns.differing_years(exposed)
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


def _columns(panel: Panel, selection: Selection) -> Iterator[Notice]:
    dropped = dict(selection.drops)
    if "price" not in panel.rows:
        yield warning("no_price")
    elif unpriced := dropped[NO_PRICE_STEP]:
        yield warning("price_unknown", unit="rows", count=unpriced)
    for name in panel.controls:
        if unknown := dropped[no_control_step(name)]:
            yield warning("control_unknown", unit="rows", name=name, count=unknown)
        if not np.ptp(panel.rows[CONTROL + name].to_numpy()[selection.usable]):
            yield warning("idle_control", name=name)
