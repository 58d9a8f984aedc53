"""The cohorts' paths by age, as the literature on cross-sections draws them."""

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from eulerbounds.exhibits import style
from eulerbounds.presentation.figures.samples import SAMPLE
from eulerbounds.presentation.names import sample_name, titled

PATHS = {"log_consumption": "Mean log consumption", "kids": "Mean number of children"}
LIGHTEST = 0.88  # Of the colour scale, whose yellow end is hard to see on white.


def cohorts_figure(panel_cohorts: pd.DataFrame, columns: int = 2) -> Figure:
    """Two panels for each sample: its consumption, and then its children."""
    if panel_cohorts.empty:
        return style.only_words("No cohort of any cross-sections has rows enough in one survey.")
    samples = list(panel_cohorts.groupby(SAMPLE, sort=False))
    titles = [
        titled(panel, sample_name(shown, group))
        for (panel, measure, group), _ in samples
        for shown in (measure, "children")
    ]
    figure, axes = style.panels(titles, "Mean age", "", columns)
    first, last = panel_cohorts["born_from"].min(), panel_cohorts["born_to"].max()
    colours = ListedColormap(colormaps["viridis"](np.linspace(0, LIGHTEST, 256)))
    scale = ScalarMappable(Normalize(first, last), colours)
    for (_, rows), pair in zip(samples, zip(axes[::2], axes[1::2], strict=True), strict=True):
        for panel, (column, label) in zip(pair, PATHS.items(), strict=True):
            for born, path in rows.groupby(["born_from", "born_to"]):
                colour = colours(scale.norm(np.mean(born)))
                panel.plot(path["age"], path[column], ".-", color=colour, linewidth=1.2)
            panel.set_ylabel(label)
    figure.colorbar(
        scale, ax=axes, location="bottom", shrink=1 / columns, aspect=35, pad=0.04 / len(samples),
        ticks=MaxNLocator(5, integer=True), label="Year of birth: each line is a five-year cohort",
    )  # fmt: skip
    return figure
