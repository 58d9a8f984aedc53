"""Any study's estimates with their intervals, each parameter on a scale of its own."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from eulerbounds.exhibits import style

COLUMNS = 3
_LOOKS: dict[bool, dict[str, Any]] = {
    False: {"color": style.BLUE, "label": "Estimate and 95% interval"},
    True: {"color": style.RED, "markerfacecolor": "white", "label": "Unreliable: see the warnings"},
}


def parameters_figure(
    rows: pd.DataFrame, samples: pd.Series, title: str, on: Sequence[Axes] = ()
) -> Figure:
    """`rows` has `parameter`, `estimate`, `ci_low`, `ci_high` and `unreliable`."""
    places = {name: place for place, name in enumerate(samples.unique())}
    parameters = list(rows.assign(place=samples.map(places)).groupby("parameter", sort=False))
    columns = min(COLUMNS, len(parameters))
    lines = math.ceil(len(parameters) / columns)
    size = (2 * style.PANEL_WIDTH, 0.8 + lines * (0.6 + 0.25 * len(places)))
    figure, axes = style.canvas(len(parameters), columns, size, on, sharey=True)
    for panel, (name, estimates) in zip(axes, parameters, strict=True):
        _draw(panel, estimates.dropna(subset="estimate"))
        panel.set(title=name, ylim=(len(places) - 0.5, -0.5))
    names = [textwrap.fill(name, 30) for name in places] if len(places) > 1 else []
    axes[0].set_yticks(range(len(names)), names)
    if on:  # The figure's title is the user's, and this one may say that the data are synthetic.
        axes[0].set_xlabel(textwrap.fill(title, 40))
    else:
        figure.suptitle(textwrap.fill(title, 80))
    return style.with_legend(figure, on=on)


def _draw(panel: Axes, rows: pd.DataFrame) -> None:
    panel.grid(False, axis="y")
    panel.locator_params(axis="x", nbins=4)
    if rows.empty:
        style.say(panel, "No estimate")
        panel.set_xticks([])
        return
    ends = rows[["estimate", "ci_low", "ci_high"]].to_numpy(float)
    ends = ends[np.isfinite(ends)]
    # 0 gives the width a scale, unless the interval would shrink to a dot beside it.
    if np.ptp(ends) > 0.1 * np.abs(ends).max():
        panel.axvline(0, color=style.BLACK, linewidth=0.8)
    panel.update_datalim([(end, 0) for end in ends])
    for is_unreliable, these in rows.groupby("unreliable"):
        panel.plot(these["estimate"], these["place"], "o", markersize=6, **_LOOKS[is_unreliable])
    # An infinite end runs off the panel.
    view = panel.set_xlim(panel.get_xlim())
    colours = [_LOOKS[is_unreliable]["color"] for is_unreliable in rows["unreliable"]]
    low, high = (rows[end].clip(*view) for end in ("ci_low", "ci_high"))
    panel.hlines(rows["place"], low, high, colors=colours, zorder=1.9)
