"""One survey's intervals, by both methods, in one picture."""

import textwrap
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from eulerbounds.exhibits import style
from eulerbounds.studies.children.figures.samples import TRUTH


class Method(NamedTuple):
    label: str
    prefix: str  # The start of its columns' names.
    colour: str
    offset: float  # Its place within a row.


OURS = Method("Inequality bounds", "", style.BLUE, -0.12)
PAPERS = Method("The paper's", "paper_", style.GREY, 0.16)


def intervals_figure(headline: pd.DataFrame, truth: float | None, papers: bool = True) -> Figure:
    """`headline` is that table of a result."""
    figure = Figure(figsize=(7.2, 1.3 + 0.45 * len(headline)), layout="constrained")
    panel, rows = figure.subplots(), np.arange(len(headline))
    ends = np.append(headline.filter(regex="ci_(low|high)$"), [0, truth or 0])
    low, high = ends[np.isfinite(ends)].min(), ends[np.isfinite(ends)].max()
    margin = 0.1 * (high - low or 1)
    view = (low - margin, high + margin)
    ours = OURS if papers else OURS._replace(offset=0)
    for label, prefix, colour, offset in (ours, PAPERS) if papers else (ours,):
        limits = headline[[f"{prefix}ci_low", f"{prefix}ci_high"]].to_numpy().T
        _draw(panel, rows + offset, limits, view, colour, 2 if prefix else 5, label)
    for row in rows[headline["ci_low"].isna()]:
        place = (view[0] + margin / 4, row + ours.offset)
        text = "No interval: see the warnings"
        panel.text(*place, text, color=style.RED, va="center", backgroundcolor="white")
    panel.axvline(0, color=style.BLACK, linewidth=0.8)
    if truth is not None:
        panel.axvline(truth, **TRUTH)
    names = [textwrap.fill(name, 30) for name in headline["measure"] + ", " + headline["group"]]
    panel.set_yticks(rows, names)
    panel.grid(False, axis="y")
    panel.set(xlim=view, ylim=(len(rows) - 0.5, -0.5))
    panel.set_title(textwrap.fill(headline["panel"].iloc[0], 70))
    level = f"{100 * headline['level'].iloc[0]:g}%"
    panel.set_xlabel(f"{level} interval for θ/ρ, one more child's effect on log consumption")
    return style.with_legend(figure)


def _draw(
    panel: Axes,
    rows: np.ndarray,
    limits: np.ndarray,
    view: tuple[float, float],
    colour: str,
    width: float,
    label: str,
) -> None:
    """An infinite end is an arrow at the edge."""
    panel.hlines(rows, *np.clip(limits, *view), color=colour, linewidth=width, label=label)
    for ends, edge, arrow in zip(limits, view, "<>", strict=True):
        for row in rows[np.isinf(ends)]:
            panel.plot(edge, row, arrow, color=colour, markersize=width + 5, clip_on=False)
