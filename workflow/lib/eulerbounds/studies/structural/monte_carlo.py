"""The structural estimator on simulated panels, alone and beside the Euler estimators."""

from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.estimators.estimates import BOUNDS, SPECIFICATIONS
from eulerbounds.estimators.euler import estimate
from eulerbounds.estimators.fitting.result import Fit
from eulerbounds.estimators.panel.inequality.choice import Choice
from eulerbounds.estimators.panel.inequality.pair_samples import pair_samples
from eulerbounds.estimators.panel.inequality.simulated import FAILED, as_panel, limits
from eulerbounds.estimators.panel.options import NO_SURPRISES, BoundsOptions, drift_of
from eulerbounds.estimators.panel.pairs import form_pairs
from eulerbounds.model.calibration import Calibration
from eulerbounds.simulation.panels import panel_sums, simulated_panel
from eulerbounds.simulation.seeds import noise_generator
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.studies.structural.estimator import fit, theta_interval
from eulerbounds.studies.structural.lattice import Lattice, OnLattice
from eulerbounds.studies.structural.observations import Observations, observe, observe_run
from eulerbounds.studies.structural.problem import Problem

ROUGH_ROWS, ROUGH_STRIDE = 50_000, 4  # of a first search, which gives a large panel's its start

EULER_METHODS = {
    "pooled_ols": {"sample": "all", "instrument": "own"},
    "pooled_iv": {"sample": "all", "instrument": "cohort"},
    **BOUNDS,
}


def fit_theta(lattice: Lattice, data: Observations) -> tuple[Problem, Fit]:
    problem, nth = OnLattice(lattice, data), len(data.cash) // ROUGH_ROWS
    rough = fit(OnLattice(lattice, data.every(nth), ROUGH_STRIDE)) if nth > 1 else None
    return problem, fit(problem, rough.estimate if rough and rough.converged else None)


def noisy_run(simulator: Simulator, lattice: Lattice, run: int, error_sd: float) -> dict[str, Any]:
    """Estimate θ when consumption over permanent income has an additive normal error."""
    data = observe_run(simulator, run)
    noise = error_sd * noise_generator(simulator.seed, run).standard_normal(len(data.cash))
    problem, result = fit_theta(lattice, data._replace(consumption=data.consumption + noise))
    low, high = theta_interval(problem, result)
    estimates = {"estimate": result.estimate.item(), "se": result.se.item()}
    return {"run": run, **estimates, "ci_low": low, "ci_high": high}


def compared_run(
    simulator: Simulator,
    run: int,
    measurement_error: float,
    models: dict[str, Lattice],
    split_age: int,
) -> list[dict[str, Any]]:
    """Every method on one panel. `models` are those of the structural methods, by name."""
    calibration = simulator.calibration
    panel = simulated_panel(simulator, run, measurement_error)
    euler = estimate(panel_sums(panel, calibration), split_age).values[0]
    values = {
        method: euler[SPECIFICATIONS.index(words | {"estimator": "loglinear"})]
        for method, words in EULER_METHODS.items()
    }
    data = observe(panel, calibration.entry_age)
    values |= {name: fit_theta(model, data)[1].estimate.item() for name, model in models.items()}
    values |= _inequality_interval(panel, calibration)
    return [{"run": run, "method": method, "estimate": value} for method, value in values.items()]


def _inequality_interval(rows: pd.DataFrame, model: Calibration) -> dict[str, float]:
    """The ends of the 95% interval for θ, at the true drift. NaN if there is none."""
    panel, options, found = as_panel(rows, 1), BoundsOptions(**NO_SURPRISES), FAILED
    with suppress(InputError):  # too few pairs
        sample = next(pair_samples(Choice(panel, form_pairs(panel, options)[0], options)))
        found = limits(sample, drift_of(model.interest * model.beta, model.rho))
    return {
        f"inequality_{end}": model.rho * found.get(f"ci_{end}", np.nan) for end in ("low", "high")
    }
