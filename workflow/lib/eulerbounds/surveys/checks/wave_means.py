"""A column's mean in each wave at given ages, and how it moves from one wave to the next."""

from functools import cached_property

import numpy as np
import pandas as pd

from eulerbounds.surveys.values.amounts import MAX_AGE
from eulerbounds.surveys.values.identity import LEAST_LINKS

_AGES = MAX_AGE + 1
_ROUNDS = 200  # Of the two-way fit, which settles much sooner unless age nearly gives the wave.


class WaveMeans:
    """Rows of unknown value or age play no part. The rows are sorted by household and year."""

    def __init__(
        self, values: np.ndarray, wave: np.ndarray, years: np.ndarray, age: np.ndarray | None
    ) -> None:
        """`wave` is each row's place among the `years`. Without `age`, the means are plain."""
        age = np.zeros(len(values)) if age is None else age
        self._known = np.isfinite(values) & (age >= 0) & (age <= MAX_AGE)
        self.values, self._wave, self._years = values[self._known], wave[self._known], years
        self._age = age[self._known].astype(np.int16)

    @cached_property
    def _net_of_age(self) -> np.ndarray:
        """The values less the age profile of a regression on indicators for the wave and age."""
        cell, size = self._wave * _AGES + self._age, len(self._years) * _AGES
        counts = np.bincount(cell, minlength=size).reshape(-1, _AGES)
        sums = np.bincount(cell, self.values, minlength=size).reshape(-1, _AGES)
        in_wave, of_age = counts.sum(axis=1).clip(1), counts.sum(axis=0).clip(1)
        profile = np.zeros(_AGES)
        for _ in range(_ROUNDS):
            level = (sums.sum(axis=1) - counts @ profile) / in_wave
            profile = (sums.sum(axis=0) - level @ counts) / of_age
        return self.values - profile[self._age]

    @cached_property
    def levels(self) -> pd.DataFrame:
        """By year, the `mean` at the whole survey's mix of ages, its `variance` and `count`."""
        return self._by_year(self._net_of_age, self._wave)

    def steps(self, household: np.ndarray | None) -> pd.DataFrame:
        """By the later year: the year `before`, the `mean` change, and its `variance`.

        It is the change within a `household`, if those are followed, so that entrants do not count.
        """
        levels = self.levels[self.levels["count"] >= LEAST_LINKS]
        before = levels.index.to_series().shift()
        if household is None:
            variance = levels["variance"].rolling(2).sum()
            steps = pd.DataFrame({"mean": levels["mean"].diff(), "variance": variance})
        else:
            linked = np.diff(household[self._known]) == 0
            steps = self._by_year(np.diff(self._net_of_age)[linked], self._wave[1:][linked])
            steps = steps[steps["count"] >= LEAST_LINKS]
        return steps.assign(before=before).dropna().astype({"before": int})

    def _by_year(self, values: np.ndarray, wave: np.ndarray) -> pd.DataFrame:
        count, total, squares = (
            np.bincount(wave, terms, len(self._years)) for terms in (None, values, values**2)
        )
        mean = total / count.clip(1)
        variance = (squares / count.clip(1) - mean**2).clip(0) / count.clip(1)
        found = pd.DataFrame({"mean": mean, "variance": variance, "count": count}, self._years)
        return found[count > 0]
