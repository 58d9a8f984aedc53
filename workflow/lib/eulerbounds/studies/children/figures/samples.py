"""Figures with a panel for each survey, measure and group."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from eulerbounds.exhibits import style
from eulerbounds.studies.children.notes import group_names, synthetic_names

SAMPLE = ["panel", "measure", "group"]
TRUTH: dict[str, Any] = {"color": style.BLACK, "ls": "--", "linewidth": 1, "label": "The truth"}


def by_sample(
    table: pd.DataFrame,
    x: str,
    y: str,
    panel_notes: pd.DataFrame | None = None,
    further: Sequence[str] = (),
) -> tuple[Figure, list[tuple[Axes, pd.DataFrame]]]:
    """Real surveys come first. `further` has the titles of any empty panels to add at the end."""
    is_made_up = table["panel"].isin(synthetic_names(table, panel_notes))
    groups = list(pd.concat([table[~is_made_up], table[is_made_up]]).groupby(SAMPLE, sort=False))
    titles = [
        f"{panel}: {measure}, {group_names(rows, panel_notes).iloc[0]}"
        for (panel, measure, _), rows in groups
    ]
    figure, axes = style.panels([*titles, *further], x, y)
    return figure, [(panel, rows) for panel, (_, rows) in zip(axes, groups, strict=False)]
