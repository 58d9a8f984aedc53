"""Jørgensen's two bounds against the split age."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from eulerbounds.exhibits import style
from eulerbounds.exhibits.inputs import select
from eulerbounds.presentation.figures.samples import TRUTH, by_sample, truth_of


def split_ages_figure(by_split_age: pd.DataFrame) -> Figure:
    figure, samples = by_sample(by_split_age, "Split age", "Bound on θ/ρ")
    for panel, rows in samples:
        for bound, colour in style.BOUND_COLOURS.items():
            line = select(rows, bound=bound)
            style.line_with_band(
                panel, line["split_age"], line["estimate"], line["se_cluster"],
                color=colour, label=f"{bound.capitalize()} bound",
            )  # fmt: skip
        if (truth := truth_of(rows)) is not None:
            panel.axhline(truth, **TRUTH)
        panel.axhline(0, color=style.GREY, linewidth=0.8)
        panel.set_xticks(np.unique(rows["split_age"])[::5])
    return style.with_legend(figure, 2)
