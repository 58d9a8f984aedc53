"""The samples on which the bounds are estimated: one for each measure and group."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from eulerbounds.estimators.panel.groups import groups_of_pairs
from eulerbounds.estimators.panel.instrument import CohortCells, CohortMean
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.pairs import Pairs, form_pairs, nothing_left, usable_growth
from eulerbounds.estimators.panel.regression import Regression
from eulerbounds.surveys.panel import Drop, Panel


@dataclass(frozen=True)
class RegressionSample:
    measure: str
    group: str
    pairs: Pairs
    places: np.ndarray  # Where this sample's pairs are among all pairs.
    growth: np.ndarray
    instrument: CohortMean
    left_out: CohortMean  # The instrument without the household's own Δk, whatever the options.

    @cached_property
    def age(self) -> np.ndarray:
        return self.pairs.age[self.places]

    def lower(self, split_age: int) -> Regression:
        return Regression(self.pairs, self.places[self.age >= split_age], self.growth)

    def upper(self, split_age: int) -> Regression:
        young = self.young(split_age, self.instrument)
        return Regression(self.pairs, young, self.growth, self.instrument)

    def young(self, split_age: int, instrument: CohortMean) -> np.ndarray:
        young = self.places[self.age <= split_age]
        return young[~np.isnan(instrument.values[young])] if instrument.leave_one_out else young

    def regressions(self, split_age: int) -> dict[str, Regression]:
        return {"lower": self.lower(split_age), "upper": self.upper(split_age)}

    def usual(self) -> dict[str, Regression]:
        """The same two at all ages, as the literature has them."""
        ols = Regression(self.pairs, self.places, self.growth)
        return {"OLS": ols, "cohort IV": ols.with_instrument(self.instrument)}

    @property
    def names(self) -> dict[str, str]:
        return {"measure": self.measure, "group": self.group}


def form_samples(
    panel: Panel, options: BoundsOptions
) -> tuple[list[RegressionSample], dict[str, list[Drop]]]:
    """The samples, and for each measure the rows dropped on the way from the file to them."""
    pairs, pair_drops = form_pairs(panel, options)
    if not len(pairs.row):
        raise nothing_left("pair of rows", pair_drops)
    cells = CohortCells(pairs)
    left_out = CohortMean.of(cells, leave_one_out=True)
    instrument = left_out if options.leave_one_out else CohortMean.of(cells, leave_one_out=False)
    group, names = groups_of_pairs(panel, pairs, options)
    tests = {"in no group": group >= 0}
    if options.leave_one_out:
        old = pairs.age >= options.split_age
        tests["young and alone in cohort and year"] = old | ~np.isnan(left_out.values)
    samples, drops = [], {}
    for measure in panel.measures:
        growth, measure_drops = usable_growth(panel, pairs, measure, tests)
        drops[measure] = [*panel.drops, *pair_drops, *measure_drops]
        for code, name in enumerate(names):
            places = np.flatnonzero((group == code) & ~np.isnan(growth))
            samples.append(
                RegressionSample(measure, name, pairs, places, growth, instrument, left_out)
            )
    if not any(len(sample.places) for sample in samples):
        raise nothing_left("pair of rows", drops[panel.measures[0]])
    return samples, drops
