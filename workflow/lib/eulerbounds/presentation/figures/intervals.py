"""The intervals of a survey's samples, or of several results, in one picture."""

import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from eulerbounds.exhibits import style
from eulerbounds.presentation.figures.samples import TRUTH, truth_of
from eulerbounds.presentation.names import DISAGREEING, OURS, PAPERS, SAVERS, sample_name
from eulerbounds.presentation.savers import ENDS, any_to_show


class Method(NamedTuple):
    label: str
    prefix: str  # The start of its columns' names.
    colour: str
    offset: float  # Its place within a row.


_OURS = Method(OURS, "", style.BLUE, -0.12)
_SAVERS = Method(SAVERS, "savers_", style.GREEN, 0.16)
_PAPERS = Method(PAPERS, "paper_", style.GREY, 0.16)
_VARIANTS = {
    "savers_across_ages": ("Savers, across ages", "s"),
    "savers_within_ages": ("Savers, within ages", "D"),
}


def intervals_figure(
    headline: pd.DataFrame, on: Sequence[Axes] = (), width: float = 2 * style.PANEL_WIDTH
) -> Figure:
    """It is drawn `on` the user's axes, if any are given."""
    names = list(map(sample_name, headline["measure"], headline["group"]))
    beside = None if headline["cross_sections"].all() else _PAPERS
    return named_intervals(headline, names, headline["panel"].iloc[0], on, width, beside)


def named_intervals(
    headline: pd.DataFrame,
    names: list[str],
    title: str,
    on: Sequence[Axes] = (),
    width: float = 2 * style.PANEL_WIDTH,
    beside: Method | None = None,
) -> Figure:
    """The savers' estimate stands beside the bounds, or else the method `beside`."""
    figure, (panel,) = style.canvas(1, 1, (width, 1.5 + 0.45 * len(headline)), on)
    rows = np.arange(len(headline))
    truth = truth_of(headline) if headline["truth"].nunique(dropna=False) == 1 else None
    beside = _SAVERS if any_to_show(headline) else beside
    methods = [_OURS, beside] if beside else [_OURS._replace(offset=0)]
    limits = [headline[[f"{one.prefix}{end}" for end in ENDS]].to_numpy().T for one in methods]
    variants = headline[list(_VARIANTS)].where(headline["savers_status"] == DISAGREEING, axis=0)
    ends = np.concatenate([np.ravel(limits), np.ravel(variants), [0, truth or 0]])
    low, high = ends[np.isfinite(ends)].min(), ends[np.isfinite(ends)].max()
    margin = 0.1 * (high - low or 1)
    view = (low - margin, high + margin)
    for (label, prefix, colour, offset), own in zip(methods, limits, strict=True):
        if not (prefix and np.isnan(own).all()):
            _draw(panel, rows + offset, own, view, colour, 2 if prefix else 5, label)
    if beside is _SAVERS:
        _draw_savers(panel, rows + _SAVERS.offset, headline["savers_estimate"], variants)
    for row in rows[headline["ci_low"].isna()]:
        place = (view[0] + margin / 4, row + methods[0].offset)
        reason = headline["status"].iloc[row].capitalize()
        panel.text(*place, reason, color=style.RED, va="center", backgroundcolor="white")
    panel.axvline(0, color=style.BLACK, linewidth=0.8)
    if truth is not None:
        panel.axvline(truth, **TRUTH)
    letters = round(10 * width)
    panel.set_yticks(rows, [textwrap.fill(name, letters * 2 // 5) for name in names])
    panel.grid(False, axis="y")
    panel.set(xlim=view, ylim=(len(rows) - 0.5, -0.5))
    panel.set_title(textwrap.fill(title, letters))
    level = f"{100 * headline['level'].iloc[0]:g}%"
    words = f"{level} interval for θ/ρ, one more child's effect on log consumption"
    panel.set_xlabel(textwrap.fill(words, letters))
    entries = len(panel.get_legend_handles_labels()[1])
    return style.with_legend(figure, 3 if letters > 60 and entries != 4 else 2, on)


def _draw_savers(
    panel: Axes, rows: np.ndarray, estimates: pd.Series, variants: pd.DataFrame
) -> None:
    panel.plot(estimates, rows, "o", color=_SAVERS.colour, markersize=6)
    for name, (label, marker) in _VARIANTS.items():
        if variants[name].notna().any():
            look: dict[str, Any] = {
                "color": _SAVERS.colour,
                "markerfacecolor": "white",
                "markersize": 6,
            }
            panel.plot(variants[name], rows, marker, label=label, **look)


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
