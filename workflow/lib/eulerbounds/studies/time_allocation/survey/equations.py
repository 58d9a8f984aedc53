"""The two MRS equations of a block of time x, and their estimators. Each has its own controls.

(I)  x₂ = φ₂·(w₁ − w₂) + (φ₂/φ₁)·x₁
(II) x₂/φ₂ + w₂ − μ·y = c/η − ρ·[(1 − 1/φ₁)·x₁ + g(r)],  r = (k₁/k₂)·W₂X₂/(W₁X₁)

The exact form has g = log(1 + r), and the linear one g = r.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from eulerbounds.studies.time_allocation.survey.regression import Design

PHI, RHO, ETA = slice(2), 2, 3


class Estimate(NamedTuple):
    values: np.ndarray  # φ₁, φ₂, ρ and η
    parts: np.ndarray  # each household's part in their errors
    fault: str = ""

    @property
    def se(self) -> np.ndarray:
        return np.linalg.norm(self.parts, axis=0)


class Equations(NamedTuple):
    x1: np.ndarray
    x2: np.ndarray
    w1: np.ndarray
    w2: np.ndarray
    c: np.ndarray
    tax: np.ndarray  # μ·y
    exact: bool

    def first_regressors(self) -> np.ndarray:
        return np.column_stack([self.w1 - self.w2, self.x1])

    def joint_time(self, phi: np.ndarray) -> np.ndarray:
        """The bracket in (II)."""
        k1, k2 = 1 / phi - 1
        r = k1 / k2 * np.exp(self.w2 + self.x2 - self.w1 - self.x1)
        return -k1 * self.x1 + (np.log1p(r) if self.exact else r)

    def first_error(self, values: np.ndarray) -> np.ndarray:
        return self.x2 - values[1] * (self.w1 - self.w2 + self.x1 / values[0])

    def left_side(self, phi: np.ndarray) -> np.ndarray:
        return self.x2 / phi[1] + self.w2 - self.tax

    def second_error(self, values: np.ndarray) -> np.ndarray:
        right = self.c / values[ETA] - values[RHO] * self.joint_time(values[PHI])
        return self.left_side(values[PHI]) - right


def sequential(data: Equations, design: Design, held: Estimate | None = None) -> Estimate:
    """2SLS on (I), then on (II) at those φ. `held` gives η. The errors allow for both."""
    (phi2, ratio), parts = design.two_stage(data.x2, data.first_regressors())
    values, all_parts = np.full(4, np.nan), np.full((design.households, 4), np.nan)
    values[PHI] = phi2 / ratio, phi2
    all_parts[:, PHI] = parts @ np.array([[1 / ratio, 1], [-phi2 / ratio**2, 0]])
    if held:
        values[ETA], all_parts[:, ETA] = held.values[ETA], held.parts[:, ETA]
    with np.errstate(invalid="ignore"):
        regressors = np.column_stack([-data.joint_time(values[PHI]), *([] if held else [data.c])])
    left = data.left_side(values[PHI]) - (data.c / values[ETA] if held else 0)
    if not np.isfinite(regressors).all() or not np.isfinite(left).all():
        return Estimate(values, all_parts)  # (II) is not defined at such φ, or without η
    slopes, parts = design.two_stage(left, regressors)
    values[RHO], values[ETA] = slopes[0], values[ETA] if held else 1 / slopes[1]
    given = [0, 1, ETA] if held else [0, 1]
    moved = design.two_stage_slopes(_jacobian(data.second_error, values)[:, given], regressors)
    parts += all_parts[:, given] @ moved.T
    all_parts[:, RHO] = parts[:, 0]
    if not held:
        all_parts[:, ETA] = -(values[ETA] ** 2) * parts[:, 1]
    return Estimate(values, all_parts)


def joint(data: Equations, design: Design, held: Estimate | None = None) -> Estimate:
    """Two-step GMM on (I) and φ₂ times (II), as the source prints them."""
    start = sequential(data, design, held)
    if not np.isfinite(start.values).all():
        return start._replace(fault="the joint search has no start")
    free = 3 if held else 4

    def errors(values: np.ndarray) -> list[np.ndarray]:
        return [data.first_error(values), values[1] * data.second_error(values)]

    def moments(values: np.ndarray) -> np.ndarray:
        return np.concatenate([design.instruments.T @ error for error in errors(values)])

    def whole(chosen: np.ndarray) -> np.ndarray:
        return np.append(chosen, start.values[free:])

    values, converged = start.values, True
    root = np.eye(2 * design.instruments.shape[1])
    for second_step in (False, True):
        with np.errstate(all="ignore"):
            found = least_squares(
                lambda chosen, root=root: root @ moments(whole(chosen)), values[:free], "cs"
            )
        values, converged = whole(found.x), converged and found.success
        scores = np.hstack([design.scores(error) for error in errors(values)])
        root = root if second_step else _inverse_root(scores.T @ scores)
    slopes = _jacobian(moments, values)
    if held:
        scores += np.outer(held.parts[:, ETA], slopes[:, ETA])
    parts = -scores @ (np.linalg.pinv(root @ slopes[:, :free]) @ root).T
    # At φ₂ = 0 and ρ = 1 the two errors coincide, which draws the search whatever the truth.
    slid = abs(values[1]) < abs(start.values[1]) / 2
    fault = "it slid towards φ₂ = 0" if slid else "" if converged else "it did not converge"
    return Estimate(values, np.column_stack([parts, start.parts[:, free:]]), fault)


def _inverse_root(covariance: np.ndarray) -> np.ndarray:
    """Directions in which the moments do not vary get no weight."""
    variances, directions = np.linalg.eigh(covariance)
    kept = variances > 1e-14 * variances.max()
    return (directions[:, kept] / np.sqrt(variances[kept])).T


def _jacobian(function: Callable[[np.ndarray], np.ndarray], values: np.ndarray) -> np.ndarray:
    """By complex steps, which are exact to rounding."""
    return np.column_stack([function(values + 1e-20j * step).imag for step in np.eye(4)]) / 1e-20
