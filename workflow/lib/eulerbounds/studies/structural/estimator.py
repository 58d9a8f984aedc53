"""The outer loop of the nested fixed point, with standard errors and tests."""

from contextlib import suppress

import numpy as np

from eulerbounds.estimators.fitting.hypotheses import ChiSquared, wald
from eulerbounds.estimators.fitting.objectives import regression
from eulerbounds.estimators.fitting.result import Fit
from eulerbounds.estimators.fitting.score_interval import score_interval
from eulerbounds.estimators.fitting.search import Objective, Search
from eulerbounds.model.solver import UnsolvableError
from eulerbounds.studies.structural.problem import Problem

MOST_STEPS = 60


def fit(problem: Problem, start: np.ndarray | None = None) -> Fit:
    """If there is any doubt, `failure` has the reason, and every number is NaN."""
    start = problem.start if start is None else start
    try:
        found = Search(problem.parameters, MOST_STEPS).newton(_objective(problem), start)
        if not (doubts := found.doubts()):
            return found
    except (UnsolvableError, np.linalg.LinAlgError) as reason:
        doubts = [str(reason)]
    unknown = np.full((len(problem.start),) * 2, np.nan)
    return Fit(problem.parameters, unknown[0], unknown, unknown[0], failure=doubts[0])


def theta_interval(problem: Problem, found: Fit) -> tuple[float, float]:
    """NaN unless one θ for every child was estimated, with at most β beside it.

    With ρ or γ free, the best values of the others lie on a bent ridge that is too dear to follow.
    """
    if found.converged and {*found.names} - {"beta"} == {"theta"}:
        with suppress(UnsolvableError, np.linalg.LinAlgError):
            return score_interval(_objective(problem), found, "theta")
    return np.nan, np.nan


def _objective(problem: Problem) -> Objective:
    return regression(problem.residuals, problem.slopes, problem.loss, problem.household)


def no_children_tests(problem: Problem, full: Fit) -> dict[str, float]:
    """Tests that every θ is zero. Only Wald's allows for errors that persist in a household."""
    tested = [name for name in full.names if name in problem.thetas]
    ratio, wald_p = np.nan, np.nan
    if tested and full.converged:
        wald_p = wald(full, tested).p
        if not problem.differenced:
            null = problem.without_children()
            start = full.estimate[len(tested) :]
            residuals = fit(null, start).fitted if len(start) else null.residuals(start)
            ratio = 2 * (problem.log_likelihood(full.fitted) - problem.log_likelihood(residuals))
    return {"lr": ratio, "lr_p": ChiSquared(ratio, len(tested)).p, "wald_p": wald_p}
