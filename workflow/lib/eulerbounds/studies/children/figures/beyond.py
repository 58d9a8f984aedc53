"""Where the bounds hold, and how much our own choices matter."""

from itertools import cycle, product

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from eulerbounds.exhibits import style
from eulerbounds.exhibits.inputs import select
from eulerbounds.exhibits.table import number
from eulerbounds.studies.children.containment import MAP_METHODS, map_containment

SETTINGS = {
    "growth_scale": "income growth",
    "beta": "discount factor β",
    "kappa": "borrowing limit κ",
    "split_age": "split age",
    "drift_error": "drift set too high",
    "taste_fall": "tastes fall with age",
}


def map_figure(bounds_map: pd.DataFrame, inequality_map: pd.DataFrame | None = None) -> Figure:
    table = map_containment(bounds_map, inequality_map)
    table = table[table["estimator"].isin(MAP_METHODS)]
    methods = [method for method in MAP_METHODS if method in set(table["estimator"])]
    maps = list(product(table["setting"].unique(), methods))
    titles = [f"{MAP_METHODS[method]}: {SETTINGS[setting]}" for setting, method in maps]
    figure, axes = style.panels(titles, "True θ", "", columns=len(methods))
    figure.set_size_inches(figure.get_figwidth() + 1.8, 0.8 * figure.get_figheight() + 0.5)
    widest = table["width"].where(np.isfinite(table["width"]), 0).max()
    for panel, (setting, method) in zip(axes, maps, strict=True):
        _draw_map(panel, select(table, setting=setting, estimator=method), widest)
        panel.set_ylabel(setting)
    figure.supxlabel(
        "Numbers and shades: upper less lower bound. ✗: the bounds miss θ by this much, beyond "
        "Monte Carlo noise.\nRejected: no θ fits the assumed drift. A sample of survey size "
        "may not show that.",
        size="medium",
    )
    return figure


def _draw_map(panel: Axes, rows: pd.DataFrame, widest: float) -> None:
    width, miss, holds, rejected = (
        rows.pivot(index="value", columns="theta", values=name)
        for name in ("width", "miss", "holds", "rejected")
    )
    # The scale stops short of the darkest blues, so that the numbers stay readable.
    shades = width.where(~rejected, 0)
    panel.imshow(shades, cmap="Blues", vmin=0, vmax=1.6 * widest, origin="lower", aspect="auto")
    for i, j in product(*map(range, width.shape)):
        if pd.isna(width.iat[i, j]):
            continue
        text, box = number(width.iat[i, j], "z.2f"), None
        if rejected.iat[i, j]:
            text, box = "rejected", {"facecolor": "white", "edgecolor": style.GREY, "pad": 1.5}
        elif not holds.iat[i, j]:
            text += f"\n✗ {miss.iat[i, j]:.3f}"
            box = {"facecolor": "white", "edgecolor": style.RED, "pad": 1.5}
        panel.text(j, i, text, ha="center", va="center", fontsize="small", bbox=box)
    panel.set_xticks(range(width.shape[1]), [f"{theta:g}" for theta in width.columns])
    panel.set_yticks(range(width.shape[0]), [f"{value:g}" for value in width.index])
    panel.grid(False)


def sensitivity_figure(sensitivity: pd.DataFrame, published_monte_carlo: pd.DataFrame) -> Figure:
    keys = ["theta", "sample", "estimator", "instrument"]
    paper = select(published_monte_carlo, table=2)[[*keys, "mean"]]
    table = sensitivity.astype({"theta": float}).merge(paper, on=keys, suffixes=("", "_paper"))
    titles = {
        ("loglinear", "own"): "Log-linear, own Δk",
        ("gmm", "own"): "GMM, own Δk",
        ("loglinear", "cohort"): "Log-linear, cohort mean",
        ("gmm", "cohort"): "GMM, cohort mean",
    }
    figure, axes = style.panels(
        list(titles.values()), "True θ", "Ours less the paper's", sharey=True
    )
    for panel, (estimator, instrument) in zip(axes, titles, strict=True):
        panel.axhline(0, color=style.GREY, linewidth=0.8)
        variants = select(table, estimator=estimator, instrument=instrument).groupby(
            "variant", sort=False
        )
        for index, ((name, rows), marker) in enumerate(zip(variants, cycle("os^vD<>PX"))):
            ours = {"color": style.BLACK, "linewidth": 2.2, "zorder": 3}
            look = style.series(index - 1) | {"linewidth": 1} if index else ours
            # matplotlib hides labels that start with an underscore.
            panel.plot(
                rows["theta"], rows["mean"] - rows["mean_paper"],
                marker=marker, label=f" {name}", **look,
            )  # fmt: skip
    return style.with_legend(figure)
