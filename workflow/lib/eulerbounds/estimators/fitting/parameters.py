"""The parameters of a search, and numerical derivatives in them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
from pydantic.fields import FieldInfo

COMPLEX_STEP = 1e-20
Function = Callable[[np.ndarray], np.ndarray]
# From the parameters, and the function's value at them, to a column for each parameter.
Slopes = Callable[[np.ndarray, np.ndarray], np.ndarray]


class Range(NamedTuple):
    lowest: float
    highest: float
    step: float  # of a numerical derivative. An estimate within a step of an end is at the edge.
    reach: float = np.inf  # the largest relative change in one step of a search

    @classmethod
    def of_setting(cls, field: FieldInfo, step: float) -> Self:
        def limit(names: tuple[str, str], otherwise: float) -> float:
            given = (getattr(rule, name, None) for rule in field.metadata for name in names)
            return next((value for value in given if value is not None), otherwise)

        return cls(limit(("ge", "gt"), -np.inf), limit(("le", "lt"), np.inf), step)


@dataclass(frozen=True, eq=False)
class Parameters:
    """One whose range is a single point is held there."""

    names: list[str]
    lowest: np.ndarray
    highest: np.ndarray
    steps: np.ndarray
    reach: np.ndarray

    @classmethod
    def of(cls, ranges: Mapping[Any, Range]) -> Self:
        return cls(list(ranges), *np.reshape(list(ranges.values()), (-1, len(Range._fields))).T)

    @property
    def free(self) -> np.ndarray:
        return self.lowest < self.highest

    def holding(self, name: str, value: float) -> Self:
        held = np.array(self.names) == name
        lowest, highest = (np.where(held, value, ends) for ends in (self.lowest, self.highest))
        return replace(self, lowest=lowest, highest=highest)

    def inside(self, values: np.ndarray) -> np.ndarray:
        return np.clip(values, self.lowest, self.highest)

    def those(self, chosen: np.ndarray) -> list[str]:
        """The names of the free ones that are `chosen`."""
        return [self.names[place] for place in np.flatnonzero(chosen & self.free)]

    def at_edge(self, values: np.ndarray) -> list[str]:
        return self.those(np.minimum(values - self.lowest, self.highest - values) < self.steps)


def differences(
    function: Function, steps: np.ndarray, central: bool = False, rounding: float = 0.0
) -> Slopes:
    """A forward step at which the `function` is NaN is taken backward.

    A parameter whose step moves it by no more than `rounding` has no slope at all.
    """

    def change(values: np.ndarray, here: np.ndarray, step: np.ndarray) -> np.ndarray:
        ahead = function(values + step)
        if central:
            return (ahead - function(values - step)) / 2
        return here - function(values - step) if np.isnan(ahead).any() else ahead - here

    def slopes(values: np.ndarray, here: np.ndarray) -> np.ndarray:
        changes = np.nan_to_num([change(values, here, step) for step in np.diag(steps)])
        changes[np.mean(changes**2, axis=1) <= rounding**2] = 0
        return changes.T / steps

    return slopes


def complex_slopes(function: Function, values: np.ndarray) -> np.ndarray:
    """By complex steps, which are exact to rounding."""
    moved = values + 1j * COMPLEX_STEP * np.eye(len(values))
    return np.column_stack([function(each).imag for each in moved]) / COMPLEX_STEP
