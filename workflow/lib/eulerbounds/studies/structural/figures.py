"""Figures of the structural estimator."""

import pandas as pd
from matplotlib.figure import Figure

from eulerbounds.exhibits import style
from eulerbounds.exhibits.inputs import select

METHODS = {
    "lower": ("Lower bound", style.BLUE, "-"),
    "upper": ("Upper bound", style.RED, "-"),
    "pooled_ols": ("Pooled OLS", style.GREY, "--"),
    "pooled_iv": ("Pooled IV", style.GREY, ":"),
    "structural": ("Structural, right κ", style.GREEN, "-."),
    "structural_wrong_kappa": ("Structural, wrong κ", style.PURPLE, "-."),
}


def comparison(structural_comparison: pd.DataFrame) -> Figure:
    figure, (left, right) = style.panels(
        ["Estimates on synthetic panels", "The same, less the true θ"], "True θ", "Estimated θ"
    )
    for method, (label, colour, dashes) in METHODS.items():
        rows = select(structural_comparison, method=method)
        look = {"color": colour, "linestyle": dashes, "label": label, "marker": "o"}
        style.line_with_band(left, rows["theta"], rows["mean"], rows["sd"], **look)
        style.line_with_band(right, rows["theta"], rows["mean"] - rows["theta"], rows["sd"], **look)
    style.true_theta(left, structural_comparison["theta"])
    right.axhline(0, color=style.BLACK, linewidth=0.8)
    right.set_ylabel("Bias")
    return style.with_legend(figure, 4)


def fitted_profiles(profiles: pd.DataFrame) -> Figure:
    groups = list(profiles.groupby(["panel", "group"], sort=False))
    titles = [f"{panel}: {group}" for (panel, group), _ in groups]
    figure, axes = style.panels(titles, "Wife's age", "Consumption over permanent income")
    for panel, (_, group) in zip(axes, groups, strict=True):
        for index, (name, rows) in enumerate(group.groupby("specification", sort=False)):
            if rows["fitted"].notna().any():
                panel.plot(
                    rows["age"], rows["fitted"], label=f"Fitted: {name}", **style.series(index)
                )
        panel.plot(rows["age"], rows["observed"], "o", color=style.BLACK, label="Observed")
    return style.with_legend(figure, 2)
