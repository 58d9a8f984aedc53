"""The inequality interval alone, for studies that want it on many simulated panels."""

from typing import Any

import numpy as np
import pandas as pd

from eulerbounds.estimators.panel.inequality.inversion import InequalityTest
from eulerbounds.estimators.panel.inequality.samples import CellSample
from eulerbounds.surveys.layouts import CONTROL
from eulerbounds.surveys.panel import Panel

FAILED: dict[str, Any] = {"failed": True}


def as_panel(seen: pd.DataFrame, wave_gap: int) -> Panel:
    """Simulated rows are clean already, and checking them would take a quarter of the time."""
    group = pd.Categorical.from_codes(np.zeros(len(seen), int), ["all"])
    rows = seen.assign(household=seen["household"] - 1, group=group)
    return Panel(rows.rename(columns={"adults": f"{CONTROL}adults"}), ("consumption",), (wave_gap,))


def limits(sample: CellSample, drift: float) -> dict[str, Any]:
    if sample.cells.used.empty:
        return FAILED
    low, high = InequalityTest(sample.cells).limits(drift, sample.options.level)
    return {"failed": False, "ci_low": low, "ci_high": high}
