"""How often the confidence interval holds θ, on simulated panels."""

from collections.abc import Iterable

import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.panel.clean import load_panel
from eulerbounds.panel.inference import bound_intervals
from eulerbounds.settings.studies import SyntheticPanel
from eulerbounds.simulation.panels import simulated_panel
from eulerbounds.simulation.simulator import Simulator

COLUMNS = ["household", "year", "age", "kids", "consumption"]
LIMITS = ["lower", "upper", "ci_low", "ci_high"]


def coverage(
    simulator: Simulator, theta: float, design: SyntheticPanel, runs: Iterable[int]
) -> dict[str, float]:
    """Means over panels, in units of θ. A panel that gives no interval counts as `failed`."""
    found = pd.DataFrame(
        [_interval(simulator, design, run) for run in runs], columns=[*LIMITS, "crossed", "weak"]
    )
    solved = found.dropna(subset=LIMITS).astype(float)
    solved[LIMITS] *= simulator.calibration.rho
    solved["coverage"] = solved["ci_low"].le(theta) & solved["ci_high"].ge(theta)
    solved["bounds_contain"] = solved["lower"].le(theta) & solved["upper"].ge(theta)
    counts = {"theta": theta, "panels": len(found), "failed": len(found) - len(solved)}
    return counts | solved.mean().to_dict()


def _interval(simulator: Simulator, design: SyntheticPanel, run: int) -> dict[str, float]:
    panel = simulated_panel(simulator, run, design.measurement_error, design.wave_gap)
    try:
        return bound_intervals(load_panel(panel[COLUMNS])).iloc[0].to_dict()
    except InputError:
        return {}
