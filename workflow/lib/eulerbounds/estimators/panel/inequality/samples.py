"""The cells of each measure and group of a panel, and what else is known of that sample."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.estimators.panel.clustered import cluster_starts, in_clusters
from eulerbounds.estimators.panel.inequality.cells import (
    CHANGE,
    FIRST_CONTROL,
    GAP,
    GROWTH,
    LEAST_PAIRS,
    Cells,
)
from eulerbounds.estimators.panel.inequality.choice import Choice
from eulerbounds.estimators.panel.inequality.means import cell_means
from eulerbounds.estimators.panel.inequality.years import LEAST_YEARS, Years, shock_covariance
from eulerbounds.estimators.panel.samples import groups_of
from eulerbounds.surveys.layouts import CLUSTER


@dataclass(frozen=True)
class CellSample:
    measure: str
    group: str
    choice: Choice
    places: np.ndarray  # Where its pairs are among all pairs, `in_clusters`.
    growth: np.ndarray  # Real, for all pairs.

    @property
    def names(self) -> dict[str, str]:
        return {"measure": self.measure, "group": self.group}

    @cached_property
    def cells(self) -> Cells:
        panel, pairs, places = self.choice.panel, self.choice.pairs, self.places
        effects = np.reshape(list(panel.controls.values()), (-1, 2))
        if not len(places):
            nothing = pd.DataFrame(columns=["leaving", "used"], dtype=bool)
            return Cells(nothing, np.empty((0, 0)), np.empty((0, 0, 0, 0)), effects)
        kind, chosen = self.choice.cells(places)
        holds, weight = np.transpose([cell.holds for cell in chosen]), pairs.weight[places]
        controls = self.choice.controls.values()
        variables = [one[places] for one in (pairs.kid_change, self.growth, pairs.gap, *controls)]
        means = cell_means(kind, holds, variables, weight, pairs.cluster[places])
        variance = np.diag(means.covariance[GROWTH, :, GROWTH])
        used = (means.pairs >= LEAST_PAIRS) & np.isfinite(variance)
        by_controls = effects[..., None] * means.values[FIRST_CONTROL:, None]
        least_by_controls = by_controls.min(axis=1).sum(axis=0)
        table = pd.DataFrame(chosen).drop(columns="holds")
        table = table.assign(
            pairs=means.pairs,
            used=used,
            clusters=means.clusters,
            kid_change=means.values[CHANGE],
            growth=means.values[GROWTH],
            se_growth=np.sqrt(variance),
            wave_gap=means.values[GAP],
            net_growth=means.values[GROWTH] - least_by_controls,
        )
        cells = Cells(table, means.values[:, used], means.covariance[:, used][..., used], effects)
        if not (used.any() and self.common_shock > 0):
            return cells
        steps = shock_covariance(kind, holds[:, used], weight, self._later_year, variables[GAP])
        return cells.with_error_in_growth(self.common_shock**2 / panel.wave_gap * steps)

    @cached_property
    def years(self) -> Years:
        pairs = self.choice.pairs
        usual = self.places[pairs.gap[self.places] == self.choice.panel.wave_gap]
        return Years.of(pairs, usual, self.growth)

    @cached_property
    def common_shock(self) -> float:
        """The standard deviation that is allowed for, over the commonest gap, or NaN."""
        given = self.choice.options.common_shock
        if given != "estimate":
            return np.nan if given is None else given
        if len(self.years.growth) < LEAST_YEARS:
            raise InputError(
                f"common_shock: 'estimate' needs {LEAST_YEARS} pairs of years with {LEAST_PAIRS} "
                f"households each, and {self.measure}, {self.group} has {len(self.years.growth)}. "
                "Give the shock's standard deviation instead, such as 0.02."
            )
        return self.years.shock

    @property
    def _later_year(self) -> np.ndarray:
        return self.choice.panel.rows["year"].to_numpy()[self.choice.pairs.row[self.places]]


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
        "leaving_age": choice.leaving_age if choice.options.leavings == "foreseen" else np.nan,
    }


def cell_samples(choice: Choice) -> Iterator[CellSample]:
    """The layout's `trim` plays no part: it would choose pairs by their consumption."""
    panel, pairs = choice.panel, choice.pairs
    group, names = groups_of(panel, pairs, choice.options)
    inflation = pairs.inflation(panel)
    for measure in panel.measures:
        growth = pairs.log_change(panel.rows[measure])
        varies = _varies_within_a_year(growth, pairs.year)
        growth -= inflation
        usable = ~np.isnan(sum(choice.controls.values(), growth)) & varies
        for code, name in enumerate(names):
            places = in_clusters(pairs, np.flatnonzero(usable & (group == code)))
            yield CellSample(measure, name, choice, places, growth)


def _varies_within_a_year(growth: np.ndarray, year: np.ndarray) -> bool:
    """If not, the column is not consumption, and the drift alone would give bounds."""
    known, example = ~np.isnan(growth), np.zeros(year.max() + 1)
    example[year[known]] = growth[known]
    return bool((np.abs(growth - example[year]) > 1e-12).any())
