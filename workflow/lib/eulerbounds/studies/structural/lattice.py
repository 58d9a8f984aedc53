"""One set of solutions for many fits in which θ alone is free.

The model is solved at evenly spaced θ, and what each row would save is cubic between them. Below
the limit that is negative, so the kink stays where it belongs. The nodes are fixed, so no fit
depends on those before it.
"""

from functools import lru_cache

import numpy as np

from eulerbounds.model.calibration import Calibration
from eulerbounds.model.policy import Policy
from eulerbounds.model.solver import solve
from eulerbounds.model.tastes import per_child
from eulerbounds.numerics.search import interpolate_rows
from eulerbounds.studies.structural.observations import Observations
from eulerbounds.studies.structural.problem import Problem
from eulerbounds.studies.structural.settings import Specification

SPACING, KEPT_POLICIES = 0.025, 40
NEIGHBOURS = np.arange(-1, 3)
_CUBIC = np.linalg.inv(np.vander(NEIGHBOURS))
# The search starts at none of the default cells' true values.
THETA_ONLY = Specification(theta=0.2)


class Lattice:
    def __init__(self, calibration: Calibration) -> None:
        self.calibration = calibration
        self.policy = lru_cache(KEPT_POLICIES)(self._solve)

    def _solve(self, node: int) -> Policy:
        return solve(self.calibration, per_child(SPACING * node))


class OnLattice(Problem):
    """For rows before the last age, as every simulated window is. It uses each `stride`th node."""

    def __init__(self, lattice: Lattice, data: Observations, stride: int = 1) -> None:
        super().__init__(lattice.calibration, data, THETA_ONLY)
        self._lattice, self._stride = lattice, stride
        self._spendable = (data.cash - lattice.calibration.limit[data.year]).astype(np.float32)
        self._saved: dict[int, np.ndarray] = {}
        self._rows: np.ndarray | None = None

    def predict(self, values: np.ndarray) -> np.ndarray:
        below, beyond = divmod(values.item() / (SPACING * self._stride), 1)
        weights = (np.vander([beyond], len(NEIGHBOURS)) @ _CUBIC)[0].astype(np.float32)
        saved = sum(
            weight * self._saved_at(self._stride * int(below + offset))
            for offset, weight in zip(NEIGHBOURS, weights, strict=True)
        )
        return self._spendable - np.maximum(saved, 0)

    def _saved_at(self, node: int) -> np.ndarray:
        if node not in self._saved:
            policy = self._lattice.policy(node)
            if self._rows is None:
                self._rows = policy.rows[self.data.year, self.data.schedule]
            self._saved[node] = interpolate_rows(policy.savings, self._rows, self._spendable)
        return self._saved[node]
