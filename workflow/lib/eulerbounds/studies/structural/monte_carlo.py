"""The structural estimator on simulated panels, alone and beside the Euler estimators."""

from typing import Any

from eulerbounds.estimators.estimates import BOUNDS, SPECIFICATIONS
from eulerbounds.estimators.euler import estimate
from eulerbounds.model.calibration import Calibration
from eulerbounds.simulation.panels import panel_sums, simulated_panel
from eulerbounds.simulation.seeds import noise_generator
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.studies.structural.estimator import fit
from eulerbounds.studies.structural.observations import observe
from eulerbounds.studies.structural.problem import Problem
from eulerbounds.studies.structural.settings import Specification

# The search starts at none of the default cells' true values.
THETA_ONLY = Specification(theta=0.2)

EULER_METHODS = {
    "pooled_ols": {"sample": "all", "instrument": "own"},
    "pooled_iv": {"sample": "all", "instrument": "cohort"},
    **BOUNDS,
}


def noisy_run(simulator: Simulator, run: int, error_sd: float) -> dict[str, Any]:
    """Estimate θ when consumption over permanent income has an additive normal error."""
    calibration = simulator.calibration
    data = observe(simulated_panel(simulator, run), calibration.entry_age)
    noise = error_sd * noise_generator(simulator.seed, run).standard_normal(len(data.cash))
    result = fit(
        Problem(calibration, data._replace(consumption=data.consumption + noise), THETA_ONLY)
    )
    return {"run": run, "estimate": result.estimate[0], "se": result.se[0]}


def compared_run(
    simulator: Simulator, run: int, measurement_error: float, wrong: Calibration, split_age: int
) -> list[dict[str, Any]]:
    """Every method on one panel. `wrong` is the model of a researcher who mistakes κ."""
    calibration = simulator.calibration
    panel = simulated_panel(simulator, run, measurement_error)
    euler = estimate(panel_sums(panel, calibration), split_age).values[0]
    values = {
        method: euler[SPECIFICATIONS.index(words | {"estimator": "loglinear"})]
        for method, words in EULER_METHODS.items()
    }
    data = observe(panel, calibration.entry_age)
    values["structural"] = fit(Problem(calibration, data, THETA_ONLY)).estimate[0]
    values["structural_wrong_kappa"] = fit(Problem(wrong, data, THETA_ONLY)).estimate[0]
    return [{"run": run, "method": method, "estimate": value} for method, value in values.items()]
