"""Deaton's (1991) infinite-horizon model, as in chapter 1 of Jørgensen's thesis."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from eulerbounds.model.calibrate import crowded_grid, normal_nodes
from eulerbounds.simulation.seeds import run_generator
from eulerbounds.studies.solvers.settings import Deaton

RHO_RANGE = (1.0, 10.0)


class Solution(NamedTuple):
    """A piecewise-linear consumption function, and the work that it took."""

    cash: np.ndarray
    consumption: np.ndarray
    periods: int = 0  # iterations to the fixed point
    root_steps: int = 0

    def __call__(self, cash: np.ndarray) -> np.ndarray:
        inside = np.interp(cash, self.cash, self.consumption)
        slope = np.diff(self.consumption[-2:]) / np.diff(self.cash[-2:])
        return inside + slope * np.maximum(cash - self.cash[-1], 0)


class Data(NamedTuple):
    cash: np.ndarray  # sorted, which makes interpolation fast
    consumption: np.ndarray


class Result(NamedTuple):
    rho: float  # NaN if the search failed
    solution: Solution
    steps: int  # of the outer search
    periods: int = 0
    root_steps: int = 0


@dataclass(frozen=True)
class Economy:
    settings: Deaton
    beta: float

    @cached_property
    def grid(self) -> np.ndarray:
        """Of cash for time iteration and MPEC, and of savings for the EGM. It starts at zero."""
        settings = self.settings
        return crowded_grid(settings.grid_max, settings.grid_points, settings.income_mean / 2)

    @cached_property
    def quadrature(self) -> tuple[np.ndarray, np.ndarray]:
        nodes, weights = normal_nodes(self.settings.quadrature_nodes)
        return self.income(nodes), weights

    def income(self, normal: np.ndarray) -> np.ndarray:
        """A normal income can be negative, which a household at the limit could not pay."""
        settings = self.settings
        return np.maximum(settings.income_mean + settings.income_sd * normal, settings.income_floor)

    def sample(self, truth: Solution, seed: int, run: int) -> Data:
        """Households start with nothing. Consumption is measured with a normal error."""
        settings = self.settings
        generator = run_generator(seed, run)
        cash = self.income(generator.standard_normal((settings.periods, settings.households)))
        for period in range(1, settings.periods):
            cash[period] += settings.interest * (cash[period - 1] - truth(cash[period - 1]))
        cash = np.sort(cash, axis=None)
        return Data(cash, truth(cash) + settings.error_sd * generator.standard_normal(len(cash)))
