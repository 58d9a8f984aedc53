"""The slopes that a test of the inequality in every cell does not reject.

The statistic is the largest studentised violation, and its critical value is the two-step one of
Romano, Shaikh and Wolf (2014). A slope is accepted if it is with some effects of the controls.
"""

from collections.abc import Callable
from functools import cache, partial

import numpy as np
from scipy.special import ndtr, ndtri

from eulerbounds.estimators.panel.inequality.cells import GAP, CellMoments
from eulerbounds.estimators.panel.inequality.search import Search
from eulerbounds.estimators.panel.inequality.violations import VERTICAL, Violations
from eulerbounds.estimators.panel.options import LARGEST_DRIFT

DRAWS, SEED = 5000, 2014
FIRST_STEP = 0.1  # The share of the test's size that goes to finding the slack cells.
DRIFT_UNITS = 10_000  # Drifts are searched in steps of one over this.
_GRID = np.linspace(0, 1, 25)
RIVALS = 3  # How many effects of the controls are tested beside those that fit best.


class InequalityTest:
    def __init__(self, cells: CellMoments) -> None:
        self.violations = violations = Violations(cells.widened())
        self.count, self._random = violations.means.shape[1], violations.varies.any(axis=1)
        covariance = violations.covariance[self._random][:, :, self._random]
        size = self._random.sum() * self.count
        # Gaussian multipliers on clusters' scores sum to exactly this normal distribution.
        values, vectors = np.linalg.eigh(covariance.reshape(size, size))
        root = (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T
        root[~violations.varies[self._random].ravel()] = 0
        errors = (root @ _normals(size)).reshape(-1, self.count, DRAWS)
        # Single precision halves the time, and its error is far below the draws' own.
        self._errors = np.ascontiguousarray(errors.transpose(1, 0, 2), np.float32)

    def limits(self, drift: float, level: float) -> tuple[float, float]:
        """The least and the greatest slope that are accepted, or NaN if none is."""
        angles, best = self._candidates(drift, level)
        low = self._outermost(angles, best, drift, level)
        if np.isnan(low):
            return np.nan, np.nan
        return _slope(low), _slope(self._outermost(angles[::-1], best, drift, level))

    def largest_drift(self, ceiling: float, level: float) -> float:
        """The largest drift up to `ceiling` at which some slope is accepted."""
        high = int(np.floor(ceiling * DRIFT_UNITS)) + 1
        accepts = partial(self._accepts_any, level=level)
        return _last(accepts, min(self._safe_drift(), high - 1), high) / DRIFT_UNITS

    def breakdown_drift(self, level: float) -> float:
        """The lowest drift at which the interval excludes 0, or NaN if no accepted one does."""

        def holds_zero(drift: float) -> bool:
            low, high = self.limits(drift, level)
            return low <= 0 <= high

        top = int(LARGEST_DRIFT * DRIFT_UNITS)
        last = _last(
            partial(self._accepts, 0.0, level=level), min(self._safe_drift(), top - 1), top
        )
        # The accepted slopes can lie on both sides of a 0 that is itself rejected.
        if holds_zero((last + 1) / DRIFT_UNITS):
            last = _last(holds_zero, last + 1, top)
        drift = (last + 1) / DRIFT_UNITS
        return drift if last + 1 < top and self._accepts_any(drift, level) else np.nan

    def excess(
        self, angle: float, drift: float, level: float, effects: np.ndarray | None = None
    ) -> float:
        """The statistic less its critical value. The slope is rejected if this is positive.

        Without `effects`, the controls have those that fit best.
        """
        size, (least, most) = 1 - level, _critical_range(level, self.count)
        if effects is None:
            effects = self.violations.best_effects(angle, drift, (least, most))
        weights = self.violations.weights(angle, drift, effects)
        spread = self.violations.spread(weights)
        violations = weights @ self.violations.means / spread
        if not least < (statistic := float(violations.max())) <= most:
            return statistic - most
        scaled = (weights[self._random] / spread[:, None]).astype(np.float32)
        errors = np.einsum("cv,cvd->cd", scaled, self._errors)
        margin = -_quantile(errors.min(axis=0), FIRST_STEP * size)
        errors += np.minimum(violations + margin, 0).astype(np.float32)[:, None]
        critical = _quantile(errors.max(axis=0), level + FIRST_STEP * size)
        return statistic - min(max(critical, least), most)

    def _safe_drift(self) -> int:
        """In DRIFT_UNITS. With it and no effect of children, no inequality is violated."""
        violations = self.violations
        room = -violations.weights(0.0, 0.0, violations.corners[0]) @ violations.means
        return int(np.floor((room / violations.means[GAP]).min() * DRIFT_UNITS))

    def _candidates(self, drift: float, level: float) -> tuple[np.ndarray, float]:
        """A grid over each range of angles that a slightly larger value than Bonferroni's accepts.

        Those ranges have a closed form, so the grid is fine enough at any sample size. With ranges
        of effects they can be too wide, so the grid also has an angle that passes, or fits best.
        """
        least, most = _critical_range(level, self.count)
        first, last = self.violations.ranges_below(drift, most + 0.01).T
        angles = (np.outer(first, 1 - _GRID) + np.outer(last, _GRID)).ravel()
        if not (len(self.violations.ranges) and len(angles)):
            return angles, np.nan
        start = self.violations.best_on_lattice(angles, drift)
        if self.excess(start[0], drift, level, start[1:]) <= 0:
            return angles, start[0]
        best = self.violations.minimax(start, drift, (angles[0], angles[-1]))[0]
        effects = self.violations.best_effects(best, drift, (least, most))
        if self.violations.at(best, drift, effects).max() > most:
            return np.empty(0), np.nan
        return np.sort(np.append(angles, best)), best

    def _rivals(self, angle: float, drift: float, level: float) -> list[np.ndarray]:
        """Effects that may pass where the best-fitting ones fail.

        Those that bring more cells near to binding have a higher critical value. They are ranked
        by the p-value that they would have if the cells were independent.
        """
        if not len(self.violations.ranges):
            return []
        lattice, most = self.violations.lattice, _critical_range(level, self.count)[1]
        violations = self.violations.at(angle, drift, lattice)
        largest, margin = violations.max(axis=1), -ndtri(FIRST_STEP * (1 - level) / self.count)
        chances = ndtr(np.minimum(violations + margin, 0) - largest[:, None]).sum(axis=1)
        return [lattice[one] for one in np.argsort(-chances)[:RIVALS] if largest[one] <= most]

    def _accepts(self, angle: float, drift: float, level: float) -> bool:
        effects = [None, *self._rivals(angle, drift, level)]
        return any(self.excess(angle, drift, level, one) <= 0 for one in effects)

    def _accepts_any(self, drift: float, level: float) -> bool:
        angles, best = self._candidates(drift, level)
        if not np.isnan(best) and self._accepts(best, drift, level):
            return True
        return self._search(drift, level).accepts_any(angles)

    def _search(self, drift: float, level: float, effects: np.ndarray | None = None) -> Search:
        """Without `effects`, the controls have those that fit best."""
        tried = self.violations.lattice if effects is None else effects[None]
        return Search(
            partial(self.excess, drift=drift, level=level, effects=effects),
            partial(self.violations.largest, drift=drift, effects=tried),
        )

    def _outermost(self, angles: np.ndarray, best: float, drift: float, level: float) -> float:
        """The first accepted angle, on the way along `angles`."""
        excess = partial(self.excess, drift=drift, level=level)
        found = self._search(drift, level).first_accepted(angles)
        while not np.isnan(best):
            # Rivals must gain enough each time for the search to end.
            start, needed = (best, 0.0) if np.isnan(found) else (found, -0.01)
            rivals = self._rivals(start, drift, level)
            excesses = [excess(start, effects=one) for one in rivals]
            further = angles[(angles - start) * (angles[-1] - angles[0]) < 0]
            if min(excesses, default=1) > needed or (start == found and not len(further)):
                break
            rival = self._search(drift, level, rivals[np.argmin(excesses)])
            if (found := rival.first_accepted(np.append(further, start))) == start:
                break
        return found


def _last(passes: Callable[[float], bool], low: int, high: int) -> int:
    """The last drift, in DRIFT_UNITS, that `passes`, given that `low` does and `high` does not."""
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if passes(middle / DRIFT_UNITS) else (low, middle)
    return low


@cache
def _critical_range(level: float, cells: int) -> tuple[float, float]:
    """But for the draws' noise, a critical value is between one cell's and Bonferroni's."""
    size = (1 - level) * (1 - FIRST_STEP)
    return float(-ndtri(size)), float(-ndtri(size / cells))


@cache
def _normals(rows: int) -> np.ndarray:
    return np.random.default_rng(SEED).standard_normal((rows, DRAWS))


def _quantile(values: np.ndarray, chance: float) -> float:
    """It reorders the `values`."""
    place = min(int(chance * len(values)), len(values) - 1)
    values.partition(place)
    return float(values[place])


def _slope(angle: float) -> float:
    return float(np.tan(angle) if abs(angle) < VERTICAL else angle * np.inf)
