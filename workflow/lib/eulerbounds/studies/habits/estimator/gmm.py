"""The search for the parameters, their standard errors, and reasons to distrust them."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.optimize import OptimizeResult, least_squares
from scipy.special import chdtrc

from eulerbounds.studies.habits.estimator.moments import Moments
from eulerbounds.studies.habits.estimator.terms import ALPHA, PARAMETERS, SIGMA2
from eulerbounds.studies.habits.estimator.windows import Windows
from eulerbounds.studies.habits.settings import Estimator

RANGES = np.array([(1.05, 20), (0, 0.99), (0.5, 1), (0, 0.25)])
THETA_RANGE = (-2, 2)
# Of ρ and α. β starts at 0.93, σ² at 0.02 and θ at 0.
STARTS = {"default": [(1.5, 0.3), (4, 0.7)], "source": [*product((2.0, 8.0), (0.3, 0.7))]}
MOST_EVALUATIONS = 200
EDGE, J_LEVEL, LARGEST_SE_OF_ALPHA = 0.001, 0.01, 0.25

Function = Callable[[np.ndarray], np.ndarray]


@dataclass(frozen=True)
class Fit:
    """A parameter that was given has its value, and no standard error."""

    estimate: np.ndarray
    se: np.ndarray
    j: float
    freedom: int
    p: float
    doubts: tuple[str, ...]  # if there is any, the fit is unreliable


class Criterion(NamedTuple):
    """The sum of the squared `residuals` is minimised."""

    residuals: Function
    jacobian: Function


def fit(windows: Windows, estimator: Estimator, noise: float | None = None) -> Fit | None:
    """σ² is estimated unless `noise` gives it. None if the moments overflow at every start."""
    two_step = estimator == "default"
    noise = 0.0 if estimator == "no_error" else noise
    moments = Moments(windows, balanced=two_step)
    ranges = np.vstack([RANGES, *[THETA_RANGE] * windows.shifters])
    free = (np.arange(len(ranges)) != SIGMA2) | (noise is None)
    rest = [0.93, 0.02 if noise is None else noise, *np.zeros(windows.shifters)]
    starts = [np.array([*start, *rest]) for start in STARTS["default" if two_step else "source"]]
    with np.errstate(all="ignore"), suppress(np.linalg.LinAlgError):
        if two_step:
            root = _inverse_root(moments.weighted @ moments.instruments.T / moments.households)
            first = _search(_fixed_weights(moments, root), starts, free, ranges)
            root = _inverse_root(np.cov(moments.by_household(first.x), bias=True))
            found = _search(_fixed_weights(moments, root), [first.x, *starts], free, ranges)
        else:
            found = _search(_updated_weights(moments), starts, free, ranges)
            root = _inverse_root(np.cov(moments.by_household(found.x), bias=True))
        se = np.full(len(free), np.nan)
        se[free] = _standard_errors(root @ moments.jacobian(found.x)[:, free], moments.households)
        j, freedom = moments.households * 2 * found.cost, len(root) - int(free.sum())
        p = chdtrc(freedom, j) if freedom else np.nan
        return Fit(found.x, se, j, freedom, p, tuple(_doubts(found, se, p, ranges)))
    return None


def _fixed_weights(moments: Moments, root: np.ndarray) -> Criterion:
    return Criterion(lambda at: root @ moments.mean(at), lambda at: root @ moments.jacobian(at))


def _updated_weights(moments: Moments) -> Criterion:
    """Continuously updated GMM. Its Jacobian reweights households, to give the exact gradient."""
    latest: dict[bytes, tuple[np.ndarray, np.ndarray]] = {}

    def whitened(at: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        if at.tobytes() not in latest:
            sums = moments.by_household(at)
            root = _inverse_root(np.cov(sums, bias=True))
            latest.clear()
            latest[at.tobytes()] = root, root @ sums
        return latest[at.tobytes()]

    def residuals(at: np.ndarray) -> np.ndarray:
        with suppress(np.linalg.LinAlgError):
            return whitened(at)[1].mean(axis=1)
        return np.full(len(moments.instruments), np.nan)

    def jacobian(at: np.ndarray) -> np.ndarray:
        root, sums = whitened(at)
        mean = sums.mean(axis=1)
        return root @ moments.jacobian(at, 1 - mean @ (sums - mean[:, None]))

    return Criterion(residuals, jacobian)


def _search(
    criterion: Criterion, starts: Iterable[np.ndarray], free: np.ndarray, ranges: np.ndarray
) -> OptimizeResult:
    found = []
    for start in starts:
        with suppress(np.linalg.LinAlgError):
            found.append(_descend(criterion, start, free, ranges))
    if not found:
        raise np.linalg.LinAlgError
    return min(found, key=lambda search: search.cost)


def _descend(
    criterion: Criterion, start: np.ndarray, free: np.ndarray, ranges: np.ndarray
) -> OptimizeResult:
    def whole(values: np.ndarray) -> np.ndarray:
        parameters = start.copy()
        parameters[free] = values
        return parameters

    def jacobian(values: np.ndarray) -> np.ndarray:
        return _finite(criterion.jacobian(whole(values))[:, free])

    # Later steps that overflow are just taken back.
    _finite(criterion.residuals(start))
    found = least_squares(
        lambda values: criterion.residuals(whole(values)),
        start[free],
        jacobian,
        bounds=ranges[free].T,
        x_scale=np.ptp(ranges[free], axis=1),
        gtol=1e-14,  # it is absolute, and the criterion is small
        max_nfev=MOST_EVALUATIONS,
    )
    found.x = whole(found.x)
    return found


def _finite(values: np.ndarray) -> np.ndarray:
    """Their squares must be finite too."""
    if not (np.abs(values) < 1e150).all():
        raise np.linalg.LinAlgError
    return values


def _inverse_root(covariance: np.ndarray) -> np.ndarray:
    return np.linalg.inv(np.linalg.cholesky(_finite(covariance)))


def _standard_errors(jacobian: np.ndarray, households: int) -> np.ndarray:
    """From (G'S⁻¹G)⁻¹/N. They are huge or infinite in a direction that the moments do not see."""
    _, singular, directions = np.linalg.svd(jacobian, full_matrices=False)
    variances = np.nansum((directions.T / singular) ** 2, axis=1)
    return np.sqrt(variances / households)


def _doubts(found: OptimizeResult, se: np.ndarray, p: float, ranges: np.ndarray) -> Iterator[str]:
    share = (found.x - ranges[:, 0]) / np.ptp(ranges, axis=1)
    at_edge = ((share < EDGE) & (np.arange(len(share)) != SIGMA2)) | (share > 1 - EDGE)
    for index in np.flatnonzero(at_edge & ~np.isnan(se)):
        name = PARAMETERS[index] if index < len(PARAMETERS) else "theta"
        yield f"{name} is at the edge of its range"
    if p < J_LEVEL:
        yield f"the J test rejects at {J_LEVEL:.0%}"
    if se[ALPHA] > LARGEST_SE_OF_ALPHA:
        yield f"the standard error of alpha is above {LARGEST_SE_OF_ALPHA}"
    if not found.success:
        yield "the search did not converge"
