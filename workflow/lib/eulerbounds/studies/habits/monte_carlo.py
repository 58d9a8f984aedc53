"""Every estimator and statistic on a design's synthetic panels."""

from collections.abc import Iterable, Iterator
from typing import Any, get_args

import numpy as np
import pandas as pd

from eulerbounds.estimators.fitting.hypotheses import hansen
from eulerbounds.estimators.fitting.result import Fit
from eulerbounds.estimators.run_summary import NORMAL_95
from eulerbounds.studies.habits import loglinear
from eulerbounds.studies.habits.designs import economy_of, true_panel, with_noise
from eulerbounds.studies.habits.estimator import curvature
from eulerbounds.studies.habits.estimator.gmm import fit
from eulerbounds.studies.habits.estimator.inference import Inference, doubts, infer
from eulerbounds.studies.habits.estimator.moments import Moments
from eulerbounds.studies.habits.estimator.terms import PARAMETERS, SIGMA2, terms
from eulerbounds.studies.habits.estimator.windows import Windows, adjacent
from eulerbounds.studies.habits.model.solver import solve
from eulerbounds.studies.habits.settings import NOISY, Design, Estimator, Experiment

Row = dict[str, Any]


def run_design(given: Experiment, runs: Iterable[int]) -> dict[str, pd.DataFrame]:
    """Each run's households are seen twice: as they are, and with noise."""
    design, policy = given.design, solve(economy_of(given.design))
    shifters = ["kids"] if design.theta else []
    tables: dict[str, list[Row]] = {"estimates": [], "statistics": []}
    for run in runs:
        rows = true_panel(design, policy, given.households, given.seed, run)
        places = adjacent(rows, 1)
        actual = curvature.true_curvature(Windows.of(rows, places, shifters), _truth(design, 0))
        for name, noise in ((given.name, 0.0), (given.name + NOISY, given.noise)):
            seen, truth = with_noise(rows, noise, given.seed, run), _truth(design, noise)
            windows, label = Windows.of(seen, places, shifters), {"design": name, "run": run}
            fits = _fits(windows, noise)
            tables["estimates"] += [label | row for row in _estimate_rows(windows, fits, truth)]
            topics = {
                "simulated": actual,
                **_curvature_bounds(windows, truth, fits["default"]),
                **_moments(windows, truth),
                **loglinear.two_stage(*loglinear.regression_data(seen, places)),
                "linearised": {"lagged_growth": loglinear.linearised_slope(*truth[:3])},
            }
            tables["statistics"] += [
                label | {"topic": topic, "quantity": quantity, "estimate": value}
                for topic, values in topics.items()
                for quantity, value in values.items()
            ]
    return {name: pd.DataFrame(found) for name, found in tables.items()}


def _truth(design: Design, noise: float) -> np.ndarray:
    return np.array([design.rho, design.alpha, design.beta, noise, *filter(None, [design.theta])])


def _fits(windows: Windows, noise: float) -> dict[str, Fit | None]:
    """As in the source, an estimator is told when there is no noise. Two are then the same."""
    if noise:
        return {estimator: fit(windows, estimator) for estimator in get_args(Estimator)}
    sources = fit(windows, "no_error")
    return {"default": fit(windows, "default", 0.0), "source": sources, "no_error": sources}


def _inference(windows: Windows, estimator: str, found: Fit) -> Inference:
    """The source's form is for comparison, so here it keeps the source's kind of interval."""
    if estimator == "default":
        return infer(windows, "default", found)
    # What the data do not identify has an interval without ends.
    reach = NORMAL_95 * np.nan_to_num(found.se, nan=np.inf)
    ends = found.estimate[:, None] + np.outer(reach, [-1, 1])
    return Inference(dict(zip(found.names, map(tuple, ends), strict=True)), hansen(found))


def _estimate_rows(
    windows: Windows, fits: dict[str, Fit | None], truth: np.ndarray
) -> Iterator[Row]:
    for estimator, found in fits.items():
        inferred = _inference(windows, estimator, found) if found else None
        for index, parameter in enumerate([*PARAMETERS, "theta"][: len(truth)]):
            if index == SIGMA2 and (estimator == "no_error" or not truth[SIGMA2]):
                continue
            low, high = (
                inferred.intervals[found.names[index]] if found and inferred else (np.nan, np.nan)
            )
            yield {
                "estimator": estimator,
                "parameter": parameter,
                "truth": truth[index],
                "estimate": found.estimate[index] if found else np.nan,
                "se": found.se[index] if found else np.nan,
                "p": inferred.test.p if inferred else np.nan,
                "unreliable": bool(found and inferred and doubts(found, inferred.test)),
                "ci_low": low,
                "ci_high": high,
            }


def _curvature_bounds(
    windows: Windows, truth: np.ndarray, found: Fit | None
) -> dict[str, dict[str, float]]:
    at_truth = curvature.curvature_bounds(windows, truth)
    at_estimate = dict.fromkeys(at_truth, np.nan)
    if found:
        at_estimate = curvature.curvature_bounds(windows, found.estimate)
    return {"bounds_at_truth": at_truth, "bounds_at_estimate": at_estimate}


def _moments(windows: Windows, truth: np.ndarray) -> dict[str, dict[str, float]]:
    """At the truth. The source's appendix has +αρb in log A1/σ², where −αρb belongs."""
    rho, alpha, _, sigma2 = truth[:4]
    found = terms(truth, balanced=False)
    means = found.level * np.exp(found.slopes @ windows.x).mean(axis=1)
    slip = np.expm1(-2 * sigma2 * alpha * rho * (1 - rho))
    balanced = Moments(windows, balanced=True).mean(truth)
    return {
        "moments": {f"moment_{index + 1}": value for index, value in enumerate(balanced)},
        "residual": {"ours": means.sum(), "appendix": means.sum() + slip * means[1]},
    }
