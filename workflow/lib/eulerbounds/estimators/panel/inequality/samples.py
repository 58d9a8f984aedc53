"""One measure and group, as the test sees it, whether its cells hold pairs or follow cohorts."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.estimators.panel.inequality.cells import (
    CHANGE,
    FIRST_CONTROL,
    GAP,
    GROWTH,
    LEAST_PAIRS,
    CellMoments,
)
from eulerbounds.estimators.panel.inequality.means import Means
from eulerbounds.estimators.panel.inequality.years import LEAST_YEARS, Years
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.surveys.panel import Panel


class Measured(NamedTuple):
    names: pd.DataFrame  # Each cell's `from_age`, `to_age`, `leaving` and `subset`.
    means: Means
    large: np.ndarray  # Whether each has observations enough.
    shock_shares: Callable[[], np.ndarray]  # The weight of each year's shock, by cell and year.


@dataclass(frozen=True)
class CellSample(ABC):
    measure: str
    group: str
    panel: Panel
    options: BoundsOptions
    places: np.ndarray  # Where its observations are among all, with each cluster's together.

    @abstractmethod
    def measured(self) -> Measured:
        """Of a sample that has observations."""

    @abstractmethod
    def uses(self, rows: np.ndarray) -> np.ndarray:
        """Whether each observation rests on any of the panel's marked `rows`."""

    @property
    @abstractmethod
    def years(self) -> Years: ...

    @property
    def size(self) -> int:
        """The observations that the result reports."""
        return len(self.places)

    @property
    def names(self) -> dict[str, str]:
        return {"measure": self.measure, "group": self.group}

    @cached_property
    def cells(self) -> CellMoments:
        cells = self._clustered
        return (
            self.with_shock(self.common_shock)
            if len(cells.used) and self.common_shock > 0
            else cells
        )

    def with_shock(self, size: float) -> CellMoments:
        """The cells, if the yearly steps of a random walk with this s.d. hit everyone."""
        shares = self._measured.shock_shares()[self._clustered.table["used"]]
        yearly_variance = size**2 / self.panel.wave_gap
        return self._clustered.with_error_in_growth(yearly_variance * shares @ shares.T)

    @cached_property
    def _measured(self) -> Measured:
        return self.measured()

    @cached_property
    def _clustered(self) -> CellMoments:
        """The cells, with the sampling error of their clusters alone."""
        effects = self.panel.control_effects
        if not len(self.places):
            nothing = pd.DataFrame(columns=["leaving", "used"], dtype=bool)
            return CellMoments(nothing, np.empty((0, 0)), np.empty((0, 0, 0, 0)), effects)
        names, means, large, _ = self._measured
        variance = np.diag(means.covariance[GROWTH, :, GROWTH])
        used = large & np.isfinite(variance)
        by_controls = effects[..., None] * means.values[FIRST_CONTROL:, None]
        least_by_controls = by_controls.min(axis=1).sum(axis=0)
        table = names.assign(
            pairs=means.pairs,
            used=used,
            clusters=means.clusters,
            kid_change=means.values[CHANGE],
            growth=means.values[GROWTH],
            se_growth=np.sqrt(variance),
            wave_gap=means.values[GAP],
            net_growth=means.values[GROWTH] - least_by_controls,
        )
        covariance = means.covariance[:, used][..., used]
        return CellMoments(table, means.values[:, used], covariance, effects)

    @cached_property
    def common_shock(self) -> float:
        """The standard deviation that is allowed for, over the commonest gap, or NaN."""
        given = self.options.common_shock
        if not isinstance(given, str):
            return np.nan if given is None else given
        if len(self.years.growth) < LEAST_YEARS:
            if given == "auto":
                return np.nan
            raise InputError(
                f"common_shock: 'estimate' needs {LEAST_YEARS} pairs of years with {LEAST_PAIRS} "
                f"households each, and {self.measure}, {self.group} has {len(self.years.growth)}. "
                "Give the shock's standard deviation instead, such as 0.02."
            )
        return self.years.shock


def varies_within_a_year(values: np.ndarray, year: np.ndarray) -> bool:
    """If not, the column is not consumption, and the drift alone would give bounds."""
    known, example = ~np.isnan(values), np.zeros(year.max() + 1)
    example[year[known]] = values[known]
    return bool((np.abs(values - example[year]) > 1e-12).any())
