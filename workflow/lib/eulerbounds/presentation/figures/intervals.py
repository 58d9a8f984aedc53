"""One survey's intervals, by both methods, in one picture."""

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from eulerbounds.exhibits import style
from eulerbounds.presentation.figures.samples import TRUTH, truth_of
from eulerbounds.presentation.names import OURS, PAPERS, sample_name


class Method(NamedTuple):
    label: str
    prefix: str  # The start of its columns' names.
    colour: str
    offset: float  # Its place within a row.


_OURS = Method(OURS, "", style.BLUE, -0.12)
_PAPERS = Method(PAPERS, "paper_", style.GREY, 0.16)


def intervals_figure(
    headline: pd.DataFrame, on: Sequence[Axes] = (), width: float = 2 * style.PANEL_WIDTH
) -> Figure:
    """It is drawn `on` the user's axes, if any are given."""
    figure, (panel,) = style.canvas(1, 1, (width, 1.5 + 0.45 * len(headline)), on)
    rows, truth = np.arange(len(headline)), truth_of(headline)
    ends = np.append(
        headline[["ci_low", "ci_high", "paper_ci_low", "paper_ci_high"]], [0, truth or 0]
    )
    low, high = ends[np.isfinite(ends)].min(), ends[np.isfinite(ends)].max()
    margin = 0.1 * (high - low or 1)
    view = (low - margin, high + margin)
    methods = [_OURS._replace(offset=0)] if headline["cross_sections"].all() else [_OURS, _PAPERS]
    for label, prefix, colour, offset in methods:
        limits = headline[[f"{prefix}ci_low", f"{prefix}ci_high"]].to_numpy().T
        _draw(panel, rows + offset, limits, view, colour, 2 if prefix else 5, label)
    for row in rows[headline["ci_low"].isna()]:
        place = (view[0] + margin / 4, row + methods[0].offset)
        reason = headline["status"].iloc[row].capitalize()
        panel.text(*place, reason, color=style.RED, va="center", backgroundcolor="white")
    panel.axvline(0, color=style.BLACK, linewidth=0.8)
    if truth is not None:
        panel.axvline(truth, **TRUTH)
    letters = round(10 * width)
    names = map(sample_name, headline["measure"], headline["group"])
    panel.set_yticks(rows, [textwrap.fill(name, letters * 2 // 5) for name in names])
    panel.grid(False, axis="y")
    panel.set(xlim=view, ylim=(len(rows) - 0.5, -0.5))
    panel.set_title(textwrap.fill(headline["panel"].iloc[0], letters))
    level = f"{100 * headline['level'].iloc[0]:g}%"
    words = f"{level} interval for θ/ρ, one more child's effect on log consumption"
    panel.set_xlabel(textwrap.fill(words, letters))
    return style.with_legend(figure, 3 if letters > 60 else 2, on)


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
