"""The model's moments as a function of its parameters, in full and on a cheap stand-in."""

import sys
import time
from collections.abc import Sequence

import numpy as np

from eulerbounds.errors import InputError
from eulerbounds.estimators.fitting.parameters import Function
from eulerbounds.pipeline.step import PROGRESS_SECONDS
from eulerbounds.studies.time_allocation.fit.moments import model_moments
from eulerbounds.studies.time_allocation.model.settings import OF_CHILDREN, TimeModel
from eulerbounds.studies.time_allocation.model.solver import Solution, solve
from eulerbounds.studies.time_allocation.settings import MOMENTS, CoupleSelection, Population

KEPT_SOLUTIONS = 6
# The stand-in has these shares of the sizes, but no less than the second number.
COARSER = {"asset_points": (0.5, 25), "wage_points": (0.75, 17), "transitory_nodes": (0.6, 2)}
FEWER_HOUSEHOLDS = (0.125, 12_500)


class Simulated:
    """On draws that stay the same. The stand-in is `coarse`, and serves for derivatives."""

    def __init__(
        self, population: Population, sample: CoupleSelection, wave_gap: int, coarse: bool = False
    ) -> None:
        if coarse:
            households = _shrunk(population.households, *FEWER_HOUSEHOLDS)
            population = population.model_copy(update={"households": households})
        self.population, self._rest, self._coarse = population, (sample, wave_gap), coarse
        self._moments: dict[TimeModel, np.ndarray] = {}
        # By the parameters of the years after children, which such solutions share.
        self._solutions: dict[str, Solution] = {}
        self._reported = time.monotonic()

    def stand_in(self) -> "Simulated":
        return Simulated(self.population, *self._rest, coarse=True)

    def of(self, model: TimeModel) -> np.ndarray:
        if time.monotonic() - self._reported > PROGRESS_SECONDS:
            self._reported = time.monotonic()
            print(f"{len(self._moments)} models solved and simulated", file=sys.stderr, flush=True)
        if self._coarse:
            sizes = {key: _shrunk(getattr(model, key), *rule) for key, rule in COARSER.items()}
            model = model.changed(**sizes)
        if model not in self._moments:
            self._moments[model] = model_moments(self._solve(model), self.population, *self._rest)
        return self._moments[model]

    def along(self, model: TimeModel, names: Sequence[str]) -> Function:
        def moments(values: np.ndarray) -> np.ndarray:
            try:
                return self.of(with_values(model, names, values))
            except InputError:  # a step out of range
                return np.full(len(MOMENTS), np.nan)

        return moments

    def _solve(self, model: TimeModel) -> Solution:
        key = model.model_dump_json(exclude=set(OF_CHILDREN))
        self._solutions[key] = solve(model, like=self._solutions.pop(key, None))
        if len(self._solutions) > (KEPT_SOLUTIONS if self._coarse else 1):
            del self._solutions[next(iter(self._solutions))]
        return self._solutions[key]


def with_values(model: TimeModel, names: Sequence[str], values: np.ndarray) -> TimeModel:
    return model.changed(**dict(zip(map(str, names), values.tolist(), strict=True)))


def _shrunk(size: int, share: float, least: int) -> int:
    return min(size, max(round(share * size), least))
