"""Gauss–Newton search for an M-estimator, which stops when steps are small in standard errors.

General optimisers stop on changes in the objective. Here that is flat in some directions and
rough at the scale of the solver's grid, so they stop early or wander.
"""

import numpy as np
from scipy.optimize import lsq_linear

from eulerbounds.studies.structural.objectives import Loss
from eulerbounds.studies.structural.problem import Problem

MOST_STEPS = 60
RHO_REACH = 0.25  # the largest relative change in one step
# In standard errors: a step that ends the search, and the largest that roughness may block.
SMALL_STEP, BLOCKED_STEP = 0.05, 0.25
# Policies have seven digits. A parameter that moves them by less is not in the data.
ROUNDING = 3e-7


class NoEstimateError(Exception):
    """The search ended somewhere that must not be reported as an estimate."""


def minimise(problem: Problem, loss: Loss) -> tuple[np.ndarray, np.ndarray]:
    """The parameters, and their sandwich covariance with scores summed by household."""
    values = problem.start
    residuals = problem.residuals(values)
    for _ in range(MOST_STEPS):
        scale = loss.scale(residuals)
        if not scale > 0:
            raise NoEstimateError("the model fits most rows exactly, so the errors have no scale")
        height, slope, curvature = loss.curves(residuals / scale)
        jacobian = problem.jacobian(values) / scale
        _check_rank(problem, jacobian * scale)
        hessian = (jacobian.T * curvature) @ jacobian
        scores = np.array([np.bincount(problem.household, slope * part) for part in jacobian.T])
        bread = np.linalg.inv(hessian)
        covariance = bread @ scores @ scores.T @ bread
        step = _newton_step(problem, values, hessian, scores.sum(axis=1))
        size = np.max(np.abs(step) / (np.sqrt(np.diag(covariance)) + problem.steps / 10))
        for shrink in 0.5 ** np.arange(10 if size > SMALL_STEP else 0):
            trial = np.clip(values + shrink * step, problem.lowest, problem.highest)
            moved = problem.residuals(trial)
            if loss.curves(moved / scale)[0].sum() < height.sum():
                values, residuals = trial, moved
                break
        else:
            if size > BLOCKED_STEP:
                raise NoEstimateError("the search stalled short of an optimum")
            _check_inside(problem, values)
            return values, covariance
    raise NoEstimateError(f"no optimum after {MOST_STEPS} steps")


def _newton_step(
    problem: Problem, values: np.ndarray, hessian: np.ndarray, gradient: np.ndarray
) -> np.ndarray:
    """The best step that stays in range. The model is far from linear in ρ, so ρ moves slowly."""
    reach = np.where(np.array(problem.names) == "rho", RHO_REACH * values, np.inf)
    box = np.maximum(problem.lowest - values, -reach), np.minimum(problem.highest - values, reach)
    factor = np.linalg.cholesky(hessian)
    return lsq_linear(factor.T, -np.linalg.solve(factor, gradient), box, method="bvls").x


def _check_inside(problem: Problem, values: np.ndarray) -> None:
    room = np.minimum(values - problem.lowest, problem.highest - values)
    for name, value, at_edge in zip(problem.names, values, room < problem.steps, strict=True):
        if at_edge:
            raise NoEstimateError(f"{name} ran to the edge of its range, {value:.3g}")


def _check_rank(problem: Problem, jacobian: np.ndarray) -> None:
    effects = jacobian * problem.steps / np.sqrt(len(jacobian))
    if np.linalg.matrix_rank(effects, tol=ROUNDING) < len(problem.names):
        raise NoEstimateError(f"the data do not identify {', '.join(problem.names)}")
