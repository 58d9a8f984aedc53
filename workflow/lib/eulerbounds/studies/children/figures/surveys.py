"""The report's figures of its surveys: Figure 5, and those that a survey's own page has too."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from eulerbounds.exhibits import style
from eulerbounds.presentation.figures.cohorts import cohorts_figure
from eulerbounds.presentation.figures.inequality import cells_figure, drift_figure
from eulerbounds.presentation.figures.samples import by_sample
from eulerbounds.presentation.figures.savings import savings_figure
from eulerbounds.presentation.figures.split_ages import split_ages_figure
from eulerbounds.presentation.frames import shown
from eulerbounds.presentation.savers import NONE_ANYWHERE
from eulerbounds.presentation.sentences import NO_PAPERS
from eulerbounds.released.tables import notes_for
from eulerbounds.studies.children.from_the_paper import EARLIER_RHO, EARLIER_THETA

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
        return style.only_words(NO_PAPERS)
    notes = notes_for(panel_bounds) if panel_notes is None else panel_notes
    known = notes.dropna(subset=["rho", "truth"])
    points = {row.panel: (row.rho, row.rho * row.truth) for row in known.itertuples()}
    bounds = shown(panel_bounds, notes)
    none_is_real = bool(bounds["synthetic"].all())
    labels = ("Relative risk aversion, ρ", "Effect of a child, θ")
    figure, samples = by_sample(bounds, *labels, [EARLIER_ALONE] * none_is_real)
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
        if not rows["synthetic"].any():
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
        return style.only_words(NO_PAPERS)
    notes = notes_for(panel_split_ages) if panel_notes is None else panel_notes
    return split_ages_figure(shown(panel_split_ages, notes))


def cells(
    panel_inequality: pd.DataFrame, panel_cells: pd.DataFrame, panel_notes: pd.DataFrame
) -> Figure:
    return cells_figure(shown(panel_inequality, panel_notes), shown(panel_cells, panel_notes))


def drifts(
    panel_inequality: pd.DataFrame, panel_drifts: pd.DataFrame, panel_notes: pd.DataFrame
) -> Figure:
    return drift_figure(shown(panel_inequality, panel_notes), shown(panel_drifts, panel_notes))


def savings(panel_by_savings: pd.DataFrame, panel_notes: pd.DataFrame) -> Figure:
    if panel_by_savings.empty:
        return style.only_words(NONE_ANYWHERE)
    return savings_figure(shown(panel_by_savings, panel_notes))


def cohorts(panel_cohorts: pd.DataFrame) -> Figure:
    return cohorts_figure(panel_cohorts)
