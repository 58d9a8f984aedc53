"""The cells of each measure and group of a panel, and what else is known of that sample."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from eulerbounds.estimators.panel.clustered import cluster_starts, in_clusters
from eulerbounds.estimators.panel.groups import groups_of_pairs
from eulerbounds.estimators.panel.inequality.cells import GAP, LEAST_PAIRS
from eulerbounds.estimators.panel.inequality.choice import Choice
from eulerbounds.estimators.panel.inequality.means import Observations, cell_means
from eulerbounds.estimators.panel.inequality.samples import (
    CellSample,
    Measured,
    varies_within_a_year,
)
from eulerbounds.estimators.panel.inequality.years import Years, shock_shares
from eulerbounds.estimators.panel.interest import beyond_the_drift
from eulerbounds.surveys.layouts import CLUSTER


@dataclass(frozen=True)
class PairSample(CellSample):
    choice: Choice
    growth: np.ndarray  # Real, for all pairs.

    def measured(self) -> Measured:
        pairs, places = self.choice.pairs, self.places
        kind, chosen = self.choice.cells(places)
        holds, weight = np.transpose([cell.holds for cell in chosen]), pairs.weight[places]
        controls = self.choice.controls.values()
        variables = [one[places] for one in (pairs.kid_change, self.growth, pairs.gap, *controls)]
        means = cell_means(Observations(kind, variables, weight, pairs.cluster[places]), holds)
        later_year = self.panel.rows["year"].to_numpy()[pairs.row[places]]
        shares = partial(shock_shares, kind, holds, weight, later_year, variables[GAP])
        names = pd.DataFrame(chosen).drop(columns="holds")
        return Measured(names, means, means.pairs >= LEAST_PAIRS, shares)

    def uses(self, rows: np.ndarray) -> np.ndarray:
        later = self.choice.pairs.row[self.places]
        return rows[later] | rows[later - 1]

    @cached_property
    def years(self) -> Years:
        pairs = self.choice.pairs
        usual = self.places[pairs.gap[self.places] == self.panel.wave_gap]
        return Years.of(pairs, usual, self.growth)


def describe(choice: Choice, places: np.ndarray) -> dict[str, Any]:
    """The table `sample`, for the pairs at `places`, which are `in_clusters`."""
    pairs, rows = choice.pairs, choice.panel.rows
    later, change = pairs.row[places], pairs.kid_change[places]
    year = rows["year"].to_numpy()[later]
    changed = places[(change != 0) & (places < len(pairs.row) - 1)]
    followed = changed[pairs.row[changed + 1] == pairs.row[changed] + 1]
    clusters = len(cluster_starts(pairs.cluster[places])) if CLUSTER in rows else np.nan
    return {
        "households": len(cluster_starts(pairs.household[places])),
        "pairs": len(places),
        "clusters": clusters,
        "first_year": (year - pairs.gap[places]).min() if len(places) else np.nan,
        "last_year": year.max() if len(places) else np.nan,
        "arrivals": np.count_nonzero(change > 0),
        "leavings": np.count_nonzero(change < 0),
        "undone": np.count_nonzero(pairs.kid_change[followed + 1] * pairs.kid_change[followed] < 0),
        "leaving_age": choice.leaving_age if choice.leavings == "foreseen" else np.nan,
    }


def pair_samples(choice: Choice) -> Iterator[PairSample]:
    """The layout's `trim` plays no part: it would choose pairs by their consumption."""
    panel, pairs, options = choice.panel, choice.pairs, choice.options
    group, names = groups_of_pairs(panel, pairs, options)
    allowance = pairs.inflation(panel)
    if options.yearly_interest and options.drift is None:
        allowance += pairs.change(beyond_the_drift(options, panel.rows["year"].to_numpy()))
    for measure in panel.measures:
        growth = pairs.log_change(panel.rows[measure])
        varies = varies_within_a_year(growth, pairs.year)
        growth -= allowance
        usable = ~np.isnan(sum(choice.controls.values(), growth)) & varies
        for code, name in enumerate(names):
            places = in_clusters(pairs, np.flatnonzero(usable & (group == code)))
            yield PairSample(measure, name, panel, options, places, choice, growth)
