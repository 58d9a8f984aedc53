"""The rows of cross-sections that make up each measure and group."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from eulerbounds.estimators.panel.cohorts.grid import Grid
from eulerbounds.estimators.panel.cohorts.survey_growth import survey_growth
from eulerbounds.estimators.panel.cohorts.windows import LEAST_ROWS, Windows
from eulerbounds.estimators.panel.groups import groups_of
from eulerbounds.estimators.panel.inequality.means import Observations
from eulerbounds.estimators.panel.inequality.samples import (
    CellSample,
    Measured,
    varies_within_a_year,
)
from eulerbounds.estimators.panel.inequality.years import Years
from eulerbounds.estimators.panel.interest import beyond_the_drift, for_spans
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.pairs import (
    NO_CONSUMPTION,
    NOT_POSITIVE,
    nothing_left,
    row_tests,
    sift,
)
from eulerbounds.surveys.layouts import CLUSTER, CONTROL
from eulerbounds.surveys.panel import Drop, Panel, logs

NO_PRICE_STEP = "price missing or zero"


def no_control_step(name: str) -> str:
    return f"control '{name}' unknown"


class Summed(NamedTuple):
    seen: Observations
    grid: Grid


@dataclass(frozen=True)
class CohortSample(CellSample):
    log_consumption: np.ndarray  # Real, for all rows.

    def measured(self) -> Measured:
        windows, slopes = self.windows, self.windows.slopes(self._summed.seen)
        return Measured(windows.names, slopes, slopes.pairs >= LEAST_ROWS, windows.shock_shares)

    def uses(self, rows: np.ndarray) -> np.ndarray:
        return rows[self.places]

    @cached_property
    def years(self) -> Years:
        return survey_growth(self.grid, self._summed.seen, self.panel.wave_gap)

    @cached_property
    def windows(self) -> Windows:
        return Windows(self.grid, self.options)

    @property
    def grid(self) -> Grid:
        return self._summed.grid

    @cached_property
    def used(self) -> np.ndarray:
        """The places of the rows that are in a window that is used."""
        if self.cells.used.empty:
            return self.places[:0]
        in_any = self.windows.holds[:, self.cells.table["used"]].any(axis=1)
        return self.places[in_any[self._summed.seen.kind]]

    @property
    def size(self) -> int:
        return len(self.used)

    @cached_property
    def _summed(self) -> Summed:
        def column(name: str) -> np.ndarray:
            return self.panel.rows[name].to_numpy()[self.places]

        survey, years = pd.factorize(column("year"), sort=True)
        age = column("age").astype(np.int16)
        ages = np.arange(age.min(), age.max() + 1)
        controls = (column(CONTROL + name) for name in self.panel.controls)
        seen = Observations(
            kind=(survey * len(ages) + age - ages[0]).astype(np.int32),
            variables=[column("kids"), self.log_consumption[self.places], *controls],
            weight=column("weight") if "weight" in self.panel.rows else np.ones(len(age)),
            cluster=column(CLUSTER if CLUSTER in self.panel.rows else "household"),
        )
        return Summed(seen, Grid.of(seen, years, ages))


class Selection:
    """Which rows can be used, and why the others cannot."""

    def __init__(self, panel: Panel, options: BoundsOptions) -> None:
        self.panel, self.options, rows = panel, options, panel.rows
        self._group, self._groups = groups_of(panel, np.arange(len(rows)), options)
        tests = {"children unknown": rows["kids"].notna().to_numpy(), **row_tests(panel, options)}
        tests["in no group"] = self._group >= 0
        if "price" in rows:
            tests[NO_PRICE_STEP] = rows["price"].to_numpy() > 0
        for name in panel.controls:
            tests[no_control_step(name)] = rows[CONTROL + name].notna().to_numpy()
        self.usable, self.drops = sift(np.ones(len(rows), dtype=bool), tests)
        if not self.usable.any():
            raise nothing_left("row", self.drops)
        if options.yearly_interest:
            years = rows["year"].to_numpy()[self.usable]
            self.options = for_spans(options, years.min(keepdims=True), years.max(keepdims=True))

    def samples(self, measure: str) -> tuple[Iterator[CohortSample], list[Drop]]:
        """One for each group, and the rows dropped on the way from the file to them."""
        panel, rows = self.panel, self.panel.rows
        real = logs(rows[measure])
        tests = {
            NO_CONSUMPTION: rows[measure].notna().to_numpy(),
            NOT_POSITIVE: ~np.isnan(real),
        }
        keep, drops = sift(self.usable, tests)
        keep &= varies_within_a_year(real, pd.factorize(rows["year"].to_numpy())[0])
        if "price" in rows:
            real -= logs(rows["price"])
        if self.options.yearly_interest and self.options.drift is None:
            real -= beyond_the_drift(self.options, rows["year"].to_numpy())
        places = np.flatnonzero(keep)
        if CLUSTER in rows:
            places = places[np.argsort(rows[CLUSTER].to_numpy()[places], kind="stable")]
        group = self._group[places]
        samples = (
            CohortSample(measure, name, panel, self.options, places[group == code], real)
            for code, name in enumerate(self._groups)
        )
        return samples, [*panel.drops, *self.drops, *drops]
