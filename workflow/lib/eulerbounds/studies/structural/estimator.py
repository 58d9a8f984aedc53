"""The outer loop of the nested fixed point, with standard errors and tests."""

from dataclasses import dataclass, field

import numpy as np
from scipy import stats

from eulerbounds.model.calibration import Calibration
from eulerbounds.model.solver import UnsolvableError
from eulerbounds.studies.structural.objectives import LOSSES
from eulerbounds.studies.structural.observations import Observations
from eulerbounds.studies.structural.problem import Problem
from eulerbounds.studies.structural.search import NoEstimateError, minimise
from eulerbounds.studies.structural.settings import Specification


@dataclass(frozen=True, eq=False)
class Fit:
    """If `failure` has a reason, every number is NaN."""

    names: list[str]
    estimate: np.ndarray
    covariance: np.ndarray
    log_likelihood: float = np.nan
    predicted: np.ndarray = field(default_factory=lambda: np.empty(0))
    failure: str = ""

    @property
    def converged(self) -> bool:
        return not self.failure

    @property
    def se(self) -> np.ndarray:
        return np.sqrt(np.diag(self.covariance))


def fit(calibration: Calibration, data: Observations, spec: Specification) -> Fit:
    problem, loss = Problem(calibration, data, spec), LOSSES[spec.objective]
    size = len(problem.names)
    try:
        estimate, covariance = minimise(problem, loss) if size else (problem.start, np.eye(0))
    except (NoEstimateError, UnsolvableError, np.linalg.LinAlgError) as reason:
        unknown = np.full((size, size), np.nan)
        return Fit(problem.names, np.diag(unknown), unknown, failure=str(reason))
    predicted = problem.predict(estimate)
    log_likelihood = loss.log_likelihood(problem.compare(predicted))
    return Fit(problem.names, estimate, covariance, log_likelihood, predicted)


def no_children_tests(
    calibration: Calibration, data: Observations, spec: Specification, full: Fit
) -> dict[str, float]:
    """Tests that every θ is zero. Only Wald's allows for errors that persist in a household."""
    tested = [i for i, name in enumerate(full.names) if name.startswith("theta")]
    ratio = wald = np.nan
    if tested and full.converged:
        thetas = full.estimate[tested]
        wald = float(thetas @ np.linalg.solve(full.covariance[np.ix_(tested, tested)], thetas))
        if np.isfinite(full.log_likelihood):
            others = tuple(name for name in spec.free if name != "theta")
            null = fit(calibration, data, spec.model_copy(update={"free": others, "theta": 0.0}))
            ratio = 2 * (full.log_likelihood - null.log_likelihood)
    return {
        "lr": ratio,
        "lr_p": stats.chi2.sf(ratio, len(tested)),
        "wald_p": stats.chi2.sf(wald, len(tested)),
    }
