"""The savers of each measure and group, and their moments."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from eulerbounds.estimators.panel.clustered import cluster_starts
from eulerbounds.estimators.panel.inequality.cells import BAND_YEARS
from eulerbounds.estimators.panel.inequality.pair_samples import PairSample
from eulerbounds.estimators.panel.pairs import Pairs
from eulerbounds.estimators.panel.regression import ROUNDING, WithinYear, band_effects
from eulerbounds.estimators.panel.savers.instrument import Instrument
from eulerbounds.estimators.panel.savers.moments import CHANGE, GROWTH, Moments

LEAST_SAVERS = 200  # Pairs.
POOLED, ACROSS, WITHIN = VARIANTS = "pooled", "across_ages", "within_ages"


class Columns(NamedTuple):
    """For every pair of the panel."""

    pairs: Pairs
    savings: np.ndarray
    variables: list[np.ndarray]  # In the order of `Moments`.
    effects: np.ndarray  # Of the controls, as in `Moments`.
    first_child: np.ndarray  # The change in having any child.
    # The instruments: Δk by age and children, Δk by age alone, and `first_child` by both.
    expected: np.ndarray
    expected_by_age: np.ndarray
    expected_first: np.ndarray


@dataclass(frozen=True)
class Savers:
    measure: str
    group: str
    columns: Columns
    places: np.ndarray  # They are `in_clusters`.
    contrasts: dict[str, bool]  # See `Instrument.contrasts`.

    @property
    def names(self) -> dict[str, str]:
        return {"measure": self.measure, "group": self.group}

    @property
    def are_enough(self) -> bool:
        return len(self.places) >= LEAST_SAVERS and len(self._starts) > 1

    def with_at_least(self, savings: float) -> Self:
        return replace(self, places=self.places[self.columns.savings[self.places] >= savings])

    def moments(self, variant: str) -> Moments | None:
        """None if the instrument says nothing of Δk."""
        if not (self.are_enough and self.contrasts[variant]):
            return None
        columns = self.columns
        if variant != WITHIN:
            instrument = columns.expected if variant == POOLED else columns.expected_by_age
            return self._moments(self._net(instrument), self._variables)
        z, *variables = map(self._within_ages, (self._net(columns.expected), *self._variables))
        return self._moments(z, variables)

    def by_order(self) -> tuple[Moments, Moments] | None:
        """Of the first child and of later ones. Each takes the other's effect as estimated."""
        if not (self.are_enough and self.contrasts[WITHIN]):
            return None
        columns, outcomes = self.columns, np.array(self._variables[GROWTH:])
        first, z_first = self._net(columns.first_child), self._net(columns.expected_first)
        changes = np.array([first, self._variables[CHANGE] - first])
        instruments = np.array([z_first, self._net(columns.expected) - z_first])
        relevance = (instruments * self._weight) @ changes.T
        if np.linalg.cond(relevance) > 1 / np.sqrt(ROUNDING):
            return None
        # Each of these instruments moves one kind of change, and not the other.
        own = np.linalg.inv(relevance / self._weight.sum()) @ instruments
        slopes = (own * self._weight) @ outcomes.T / self._weight.sum()
        of_first, of_later = (
            self._moments(z, [change, *(outcomes - np.outer(other_slopes, other))])
            for z, change, other_slopes, other in zip(
                own, changes, slopes[::-1], changes[::-1], strict=True
            )
        )
        return (of_first, of_later) if of_first and of_later else None

    def _moments(self, z: np.ndarray, variables: list[np.ndarray]) -> Moments | None:
        weighted = self._weight * z
        scores = np.array([np.add.reduceat(weighted * one, self._starts) for one in variables])
        if abs(scores[CHANGE].sum()) < ROUNDING * self._weight.sum():
            return None
        reach = float(np.abs(weighted) @ self._gap) / 2
        return Moments(scores, self.columns.effects, reach, self._clusters)

    def _net(self, values: np.ndarray) -> np.ndarray:
        return self._within_year(values[self.places])

    def _within_ages(self, net: np.ndarray) -> np.ndarray:
        effects = band_effects(self._within_year.year, self._band, self._weight, net)
        return self._within_year(net - effects[self._band])

    @cached_property
    def _variables(self) -> list[np.ndarray]:
        return list(map(self._net, self.columns.variables))

    @cached_property
    def _within_year(self) -> WithinYear:
        return WithinYear(self.columns.pairs.year[self.places], self._weight)

    @cached_property
    def _band(self) -> np.ndarray:
        """A band has an effect for each gap, as a change in tastes adds up over the years."""
        band, gap = self.columns.pairs.age[self.places] // BAND_YEARS, self._gap.astype(np.intp)
        gap_code = np.cumsum(np.bincount(gap) > 0)[gap] - 1
        return band * (gap_code.max() + 1) + gap_code

    @cached_property
    def _weight(self) -> np.ndarray:
        return self.columns.pairs.weight[self.places]

    @cached_property
    def _gap(self) -> np.ndarray:
        return self.columns.pairs.gap[self.places]

    @cached_property
    def _starts(self) -> np.ndarray:
        return cluster_starts(self.columns.pairs.cluster[self.places])

    @cached_property
    def _clusters(self) -> float:
        weights = np.add.reduceat(self._weight, self._starts)
        return float(weights.sum() ** 2 / (weights @ weights))


def candidates(sample: PairSample) -> Savers:
    """The pairs of a sample of the inequality bounds, whatever their savings."""
    choice, places, contrasts = sample.choice, sample.places, dict.fromkeys(VARIANTS, False)
    pairs, first_child = choice.pairs, choice.first_child
    by_both, by_age, of_first = instruments = np.empty((3, len(pairs.row)))
    if len(places):
        instrument = Instrument(pairs, places, choice.kids_two_waves_before)
        by_both[places], by_age[places] = instrument.expected(pairs.kid_change[places])
        of_first[places], _ = instrument.expected(first_child[places])
        places, contrasts = places[~np.isnan(by_both[places])], instrument.contrasts()
    variables = [pairs.kid_change, sample.growth, *choice.controls.values()]
    effects = choice.panel.control_effects
    columns = Columns(pairs, choice.savings, variables, effects, first_child, *instruments)
    return Savers(sample.measure, sample.group, columns, places, contrasts)
