"""The bounded search, in two forms: for a model that is dear to solve, and for one that is cheap.

General optimisers stop on changes in the objective. That of a solved model is flat in some
directions and rough at the scale of its grid, so they stop early or wander. `newton` stops when
its step is small in standard errors.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count
from typing import NamedTuple

import numpy as np
from scipy import optimize

from eulerbounds.estimators.fitting.covariance import DIFFERENCED, EXACT, Curvature, require_finite
from eulerbounds.estimators.fitting.parameters import Function, Parameters
from eulerbounds.estimators.fitting.result import Fit

CHANGES_OF_RANGE = 20
HALVINGS = 12
OVERSHOT = 0.35  # A full step to the bottom of a parabola falls by half of what its slope promises.
BLOCKED = 5  # times the tolerance: the longest step that a rough objective may refuse
ROUGH = 0.5  # the tolerance on a stand-in, whose optimum is not quite the true one


class Local(NamedTuple):
    """An objective near one point."""

    height: Callable[[np.ndarray], float]  # from the study's function, at this point or another
    gradient: np.ndarray
    slopes: np.ndarray  # G, where G'G stands for the second derivatives
    meat: np.ndarray | None = None  # the gradient's covariance, if that is not G'G


class Objective(NamedTuple):
    function: Function  # NaN where the model has no solution
    near: Callable[[np.ndarray, np.ndarray], Local]  # given the parameters, and the function there


@dataclass(frozen=True)
class Search:
    parameters: Parameters
    most_steps: int = 200
    tolerance: float = 0.05  # a step that ends the search, in standard errors
    report: Callable[[int, np.ndarray], None] = lambda steps, fitted: None

    def newton(self, objective: Objective, start: np.ndarray, steps_taken: int = 0) -> Fit:
        """Gauss–Newton steps within the ranges, halved until they go downhill."""
        values = self.parameters.inside(start)
        fitted, failure = objective.function(values), ""
        for steps in count(steps_taken):
            self.report(steps, fitted)
            local = objective.near(values, fitted)
            curvature = Curvature.of(local.slopes, DIFFERENCED)
            if (step := self._step(values, curvature, local.gradient)) is None:
                failure = "the search could not find its next step within the ranges"
                break
            length = self._length(step, curvature, local.meat)
            if length < self.tolerance:
                break
            if steps == self.most_steps:
                failure = f"the search found no optimum in {steps} steps"
                break
            if not (better := self._downhill(objective, local, values, fitted, step, length)):
                failure = "the search stalled" if length > BLOCKED * self.tolerance else ""
                break
            values, fitted = better
        return Fit(self.parameters, values, curvature.sandwich(local.meat), fitted, steps, failure)

    def coarse_to_fine(self, coarse: Objective, fine: Objective, start: np.ndarray) -> Fit:
        """The long way is gone on a cheap stand-in. Only `fine` decides where the search ends."""
        with suppress(np.linalg.LinAlgError):
            rough = replace(self, tolerance=max(self.tolerance, ROUGH)).newton(coarse, start)
            return self.newton(fine, rough.estimate, rough.steps)
        return self.newton(fine, start)

    def _downhill(
        self,
        objective: Objective,
        local: Local,
        values: np.ndarray,
        fitted: np.ndarray,
        step: np.ndarray,
        length: float,
    ) -> tuple[np.ndarray, np.ndarray] | None:
        """A lower point along the step, and the function there."""

        def at(share: float) -> tuple[np.ndarray, np.ndarray]:
            trial = self.parameters.inside(values + share * step)
            return trial, objective.function(trial)

        height, shares = local.height(fitted), 0.5 ** np.arange(HALVINGS)
        for share in shares[shares * length > self.tolerance / 2]:
            point, there = at(share)
            if (fall := height - local.height(there)) > 0:
                # A step that overshoots would zigzag. A parabola gives the bottom along it.
                promised = -share * local.gradient @ step
                if fall < OVERSHOT * promised:
                    nearer = at(share * promised / (2 * (promised - fall)))
                    return min((point, there), nearer, key=lambda one: local.height(one[1]))
                return point, there
        return None

    def _step(
        self, values: np.ndarray, curvature: Curvature, gradient: np.ndarray
    ) -> np.ndarray | None:
        """The best one that stays in range. One that is cut short could pass for an optimum."""
        sizes, directions, units = curvature
        if not len(sizes):
            return np.zeros(len(values))
        reach = self.parameters.reach * np.maximum(np.abs(values), self.parameters.steps)
        down = np.maximum(self.parameters.lowest - values, -reach) * units
        up = np.minimum(self.parameters.highest - values, reach) * units
        pull = -directions @ (gradient / units) / sizes
        # SciPy's own limit is one change of the binding ranges for each parameter.
        most = CHANGES_OF_RANGE * len(values)
        found = optimize.lsq_linear(
            sizes[:, None] * directions, pull, (down, up), "bvls", max_iter=most
        )
        return found.x / units if found.status else None

    def _length(self, step: np.ndarray, curvature: Curvature, meat: np.ndarray | None) -> float:
        """In standard errors. With a perfect fit these vanish, and the derivatives' steps serve."""
        sizes, directions, units = curvature
        moved = sizes * (directions @ (step * units))
        if meat is None:
            return float(np.linalg.norm(moved))
        whiten = directions / sizes[:, None] / units
        squared = moved @ np.linalg.pinv(whiten @ meat @ whiten.T) @ moved
        return min(np.sqrt(abs(squared)), 10 * np.abs(step / self.parameters.steps).max(initial=0))

    def least_squares(
        self, residuals: Function, slopes: Function, starts: Iterable[np.ndarray]
    ) -> Fit:
        """SciPy's trust region, from each start. The covariance is for residuals of variance 1.

        If they overflow at every start, it raises `LinAlgError`.
        """
        fits = []
        for start in starts:
            with suppress(np.linalg.LinAlgError), np.errstate(all="ignore"):
                fits.append(self._descend(residuals, slopes, self.parameters.inside(start)))
        if not fits:
            raise np.linalg.LinAlgError("the residuals overflow")
        return min(fits, key=lambda fit: fit.fitted @ fit.fitted)

    def _descend(self, residuals: Function, slopes: Function, start: np.ndarray) -> Fit:
        parameters, free = self.parameters, self.parameters.free
        widths = (parameters.highest - parameters.lowest)[free]

        def whole(values: np.ndarray) -> np.ndarray:
            every = start.copy()
            every[free] = values
            return every

        require_finite(residuals(start))  # later steps that overflow are just taken back
        found = optimize.least_squares(
            lambda values: residuals(whole(values)),
            start[free],
            lambda values: require_finite(slopes(whole(values))[:, free]),
            bounds=(parameters.lowest[free], parameters.highest[free]),
            x_scale=np.where(np.isfinite(widths), widths, 1),
            gtol=1e-14,  # it is absolute, and the objective may be small
            max_nfev=self.most_steps,
        )
        failure = "" if found.success else "the search did not converge"
        covariance = self.covariance(found.jac @ np.eye(len(free))[free])
        return Fit(parameters, whole(found.x), covariance, found.fun, found.njev, failure)

    def covariance(self, slopes: np.ndarray) -> np.ndarray:
        """From the exact slopes of residuals of variance 1."""
        return Curvature.of(slopes * self.parameters.free, EXACT).sandwich()
