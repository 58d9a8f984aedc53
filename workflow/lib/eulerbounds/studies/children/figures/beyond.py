"""Where the bounds hold, and how much our own choices matter."""

from itertools import cycle, product

import pandas as pd
from matplotlib.figure import Figure

from eulerbounds.exhibits import style
from eulerbounds.exhibits.inputs import select
from eulerbounds.studies.children.containment import containment

SETTINGS = {
    "growth_scale": "Income growth, times the default",
    "beta": "Discount factor β",
    "kappa": "Borrowing limit κ",
    "split_age": "Split age",
}


def map_figure(bounds_map: pd.DataFrame) -> Figure:
    table = select(containment(bounds_map, ["setting", "value"]), estimator="loglinear")
    settings = table["setting"].unique()
    figure, axes = style.panels([SETTINGS[name] for name in settings], "True θ", "")
    figure.set_figwidth(figure.get_figwidth() + 1.8)
    for panel, setting in zip(axes, settings, strict=True):
        rows = select(table, setting=setting)
        width, miss, holds = (
            rows.pivot(index="value", columns="theta", values=name)
            for name in ("width", "miss", "holds")
        )
        # The scale stops short of the darkest blues, so that the numbers stay readable.
        image = panel.imshow(
            width, cmap="Blues", vmin=0, vmax=1.6 * table["width"].max(), origin="lower",
            aspect="auto",
        )  # fmt: skip
        for i, j in product(*map(range, width.shape)):
            if pd.isna(width.iat[i, j]):
                continue
            text = f"{width.iat[i, j]:z.2f}".replace("-", "−")
            box = None
            if not holds.iat[i, j]:
                text += f"\n✗ {miss.iat[i, j]:.3f}"
                box = {"facecolor": "white", "edgecolor": style.RED, "pad": 1.5}
            panel.text(j, i, text, ha="center", va="center", fontsize="small", bbox=box)
        panel.set_xticks(range(width.shape[1]), [f"{theta:g}" for theta in width.columns])
        panel.set_yticks(range(width.shape[0]), [f"{value:g}" for value in width.index])
        panel.set_ylabel(setting)
        panel.grid(False)
    bar = figure.colorbar(image, ax=axes, shrink=0.5, label="Width: upper less lower bound")
    bar.ax.set_ylim(0, table["width"].max())
    figure.supxlabel("✗: the bounds miss θ by this much, beyond Monte Carlo noise", size="medium")
    return figure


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
