"""The savers' estimate against the least wealth that makes a saver."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from eulerbounds.exhibits import style
from eulerbounds.presentation.figures.samples import TRUTH, by_sample, truth_of

WIDEST = 4  # An interval this many times the narrowest may run off the panel.


def savings_figure(by_savings: pd.DataFrame) -> Figure:
    labels = "A saver's least wealth, in years of income", "Pooled estimate of θ/ρ"
    figure, samples = by_sample(by_savings, *labels)
    for panel, rows in samples:
        rows = rows.assign(place=np.arange(len(rows)), width=rows["ci_high"] - rows["ci_low"])
        panel.set_xticks(rows["place"], [f"{savings:g}" for savings in rows["savings"]])
        panel.set_xlim(-0.5, len(rows) - 0.5)
        if (bounded := rows[np.isfinite(rows["width"])]).empty:
            style.say(panel, "No estimate at any threshold")
            continue
        for in_use, these in bounded.groupby("in_use"):
            panel.errorbar(
                these["place"], these["estimate"],
                [these["estimate"] - these["ci_low"], these["ci_high"] - these["estimate"]],
                fmt="o", color=style.GREEN if in_use else style.GREY,
                label="The threshold in use" if in_use else "Estimate and interval",
            )  # fmt: skip
        panel.axhline(0, color=style.BLACK, linewidth=0.8)
        if (truth := truth_of(rows)) is not None:
            panel.axhline(truth, **TRUTH)
        narrow = bounded[bounded["width"] <= WIDEST * bounded["width"].min()]
        seen = [0, truth or 0, *narrow["ci_low"], *narrow["ci_high"], *bounded["estimate"]]
        margin = 0.08 * np.ptp(seen)
        panel.set_ylim(min(seen) - margin, max(seen) + margin)
    return style.with_legend(figure, 2)
