"""How often the confidence interval holds θ, on simulated panels."""

from collections.abc import Iterable, Iterator

import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.estimators.panel.inference import bound_intervals
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.simulation.design import SyntheticPanel
from eulerbounds.simulation.panels import simulated_panel
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.surveys.clean import load_panel

COLUMNS = ["household", "year", "age", "kids", "consumption"]
LIMITS = ["lower", "upper", "ci_low", "ci_high"]


def coverage(
    simulator: Simulator,
    theta: float,
    design: SyntheticPanel,
    split_ages: list[int],
    runs: Iterable[int],
) -> pd.DataFrame:
    """Means over panels, in units of θ. A panel that gives no interval counts as `failed`."""
    rows = [row for run in runs for row in _intervals(simulator, design, split_ages, run)]
    found = pd.DataFrame(rows, columns=["split_age", *LIMITS, "crossed", "weak"]).astype(float)
    found[LIMITS] *= simulator.calibration.rho
    failed = found[LIMITS].isna().any(axis=1)
    solved = found[~failed].assign(
        coverage=lambda rows: rows["ci_low"].le(theta) & rows["ci_high"].ge(theta),
        bounds_contain=lambda rows: rows["lower"].le(theta) & rows["upper"].ge(theta),
    )
    counts = failed.groupby(found["split_age"]).agg(panels="size", failed="sum")
    table = counts.join(solved.groupby("split_age").mean()).reset_index()
    table.insert(1, "theta", theta)
    return table.astype({"split_age": int})


def _intervals(
    simulator: Simulator, design: SyntheticPanel, split_ages: list[int], run: int
) -> Iterator[dict[str, float]]:
    rows = simulated_panel(simulator, run, design.measurement_error, design.wave_gap)
    panel = load_panel(rows[COLUMNS])
    for age in split_ages:
        try:
            found = bound_intervals(panel, BoundsOptions(split_age=age)).iloc[0].to_dict()
        except InputError:
            found = {}
        yield {"split_age": age} | found
