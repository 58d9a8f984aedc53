"""A column's mean in each wave at given ages, and how it moves from one wave to the next."""

from typing import NamedTuple

import numpy as np

from eulerbounds.surveys.values.amounts import MAX_AGE
from eulerbounds.surveys.values.identity import LEAST_LINKS


class Means(NamedTuple):
    """For each wave. Both are NaN where it has no row."""

    mean: np.ndarray
    variance: np.ndarray  # Of the mean.
    rows: np.ndarray


class Steps(NamedTuple):
    """Changes between waves, which are given as their places."""

    before: np.ndarray
    after: np.ndarray
    change: np.ndarray
    error: np.ndarray

    def where(self, keep: np.ndarray) -> "Steps":
        return Steps(*(part[keep] for part in self))


class WaveMeans:
    """Rows of unknown value or age play no part. The rows are sorted by household and year."""

    def __init__(
        self, values: np.ndarray, wave: np.ndarray, waves: int, age: np.ndarray | None
    ) -> None:
        """`wave` counts from 0. Without `age`, the means are plain."""
        self._known, self._waves = np.isfinite(values), waves
        if age is not None:
            self._known &= (age >= 0) & (age <= MAX_AGE)
        self.values, self._wave = values[self._known], wave[self._known]
        self._net = self.values if age is None else self._net_of(age[self._known].astype(np.int16))
        self.levels = self._by_wave(self._net, self._wave)

    def steps(self, household: np.ndarray | None) -> Steps:
        """Within each `household`, if those are followed, so that entrants do not count."""
        levels = self.levels
        large = np.flatnonzero(levels.rows >= LEAST_LINKS)
        before, after = large[:-1], large[1:]
        if household is None:
            error = np.sqrt(levels.variance[before] + levels.variance[after])
            return Steps(before, after, np.diff(levels.mean[large]), error)
        linked = np.diff(household[self._known]) == 0
        own = self._by_wave(np.diff(self._net)[linked], self._wave[1:][linked])
        steps = Steps(before, after, own.mean[after], np.sqrt(own.variance[after]))
        return steps.where(own.rows[after] >= LEAST_LINKS)

    def _net_of(self, age: np.ndarray) -> np.ndarray:
        """The values less the age profile of a regression on indicators for the wave and age."""
        ages = MAX_AGE + 1
        cell, size = self._wave * ages + age, self._waves * ages
        counts, sums = (
            np.bincount(cell, terms, size).reshape(-1, ages) for terms in (None, self.values)
        )
        if not (seen := counts.any(axis=0)).any():
            return self.values
        counts, sums, profile = counts[:, seen], sums[:, seen], np.zeros(ages)
        shares, of_age = counts / counts.sum(axis=1, keepdims=True).clip(1), counts.sum(axis=0)
        # The waves' effects are taken out. If age gives the wave, the flattest profile wins.
        normal, moved = np.diag(of_age) - counts.T @ shares, sums.sum(0) - sums.sum(1) @ shares
        effects = np.linalg.lstsq(normal, moved, rcond=1e-10)[0]
        profile[seen] = effects - np.average(effects, weights=of_age)
        return self.values - profile[age]

    def _by_wave(self, values: np.ndarray, wave: np.ndarray) -> Means:
        rows, total, squares = (
            np.bincount(wave, terms, self._waves) for terms in (None, values, values**2)
        )
        count = np.where(rows, rows, np.nan)
        return Means(total / count, (squares / count - (total / count) ** 2).clip(0) / count, rows)
