"""Figure 5, and the bounds against the split age, for each panel."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from eulerbounds.estimators.panel.tables import WHY_NO_PAPERS
from eulerbounds.exhibits import style
from eulerbounds.exhibits.inputs import select
from eulerbounds.studies.children.figures.samples import TRUTH, by_sample
from eulerbounds.studies.children.from_the_paper import EARLIER_RHO, EARLIER_THETA
from eulerbounds.studies.children.notes import synthetic_names, true_points, truths

LARGEST_RHO = 5.0
# As Jørgensen (2014, section 2.1) reports them. He gives no ρ for the estimates on food.
FOOD_ESTIMATES = (
    ("Alan et al. (2009), food: 0.18 and 0.9", (0.18, 0.9), ":"),
    ("Lawrance (1991), food: 0.5", (0.5,), "--"),
    ("Dynan (2000), food: 0.7", (0.7,), "-."),
)
EARLIER_ALONE = "Earlier estimates, from real data"


def figure5(panel_bounds: pd.DataFrame, panel_notes: pd.DataFrame | None = None) -> Figure:
    if panel_bounds.empty:
        return style.only_words(WHY_NO_PAPERS)
    made_up, points = synthetic_names(panel_bounds, panel_notes), true_points(panel_notes)
    none_is_real = set(panel_bounds["panel"]) <= set(made_up)
    labels = ("Relative risk aversion, ρ", "Effect of a child, θ")
    figure, samples = by_sample(panel_bounds, *labels, panel_notes, [EARLIER_ALONE] * none_is_real)
    rho = pd.Series([0, max([LARGEST_RHO, *(1.1 * true_rho for true_rho, _ in points.values())])])
    for panel, rows in samples:
        for row in rows.itertuples():
            style.line_with_band(
                panel, rho, rho * row.estimate, rho * row.se,
                color=style.BOUND_COLOURS[row.bound], label=f"{row.bound.capitalize()} bound",
            )  # fmt: skip
        if (name := rows["panel"].iloc[0]) in points:
            panel.plot(
                *points[name], "*", color=style.GREEN, markersize=11, label="The true ρ and θ"
            )
        if name not in made_up:
            _earlier_estimates(panel)
    if none_is_real:
        _earlier_estimates(figure.axes[-1])
        figure.axes[-1].set_ylim(0, 1)
    for panel in figure.axes:
        panel.set_xlim(*rho)
    return style.with_legend(figure, 2)


def _earlier_estimates(panel: Axes) -> None:
    label = "Attanasio et al. (1999), non-durables"
    panel.plot(EARLIER_RHO, EARLIER_THETA, "D", color=style.BLACK, label=label)
    for label, levels, dashes in FOOD_ESTIMATES:
        for level in levels:
            panel.axhline(level, color=style.GREY, linestyle=dashes, linewidth=1, label=label)


def split_ages(panel_split_ages: pd.DataFrame, panel_notes: pd.DataFrame | None = None) -> Figure:
    if panel_split_ages.empty:
        return style.only_words(WHY_NO_PAPERS)
    figure, samples = by_sample(panel_split_ages, "Split age", "Bound on θ/ρ", panel_notes)
    for panel, rows in samples:
        for bound, colour in style.BOUND_COLOURS.items():
            line = select(rows, bound=bound)
            style.line_with_band(
                panel, line["split_age"], line["estimate"], line["se_cluster"],
                color=colour, label=f"{bound.capitalize()} bound",
            )  # fmt: skip
        if (truth := truths(panel_notes).get(rows["panel"].iloc[0])) is not None:
            panel.axhline(truth, **TRUTH)
        panel.axhline(0, color=style.GREY, linewidth=0.8)
        panel.set_xticks(np.unique(rows["split_age"])[::5])
    return style.with_legend(figure)
