"""Figures with a panel for each survey, measure and group."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from eulerbounds.exhibits import style
from eulerbounds.presentation.names import sample_name, titled

SAMPLE = ["panel", "measure", "group"]
TRUTH: dict[str, Any] = {"color": style.BLACK, "ls": "--", "linewidth": 1, "label": "The truth"}


def by_sample(
    table: pd.DataFrame, x: str, y: str, further: Sequence[str] = ()
) -> tuple[Figure, list[tuple[Axes, pd.DataFrame]]]:
    """Real surveys come first. `further` has the titles of any empty panels to add at the end."""
    groups = list(table.sort_values("synthetic", kind="stable").groupby(SAMPLE, sort=False))
    titles = [titled(panel, sample_name(measure, group)) for (panel, measure, group), _ in groups]
    figure, axes = style.panels([*titles, *further], x, y)
    return figure, [(panel, rows) for panel, (_, rows) in zip(axes, groups, strict=False)]


def truth_of(rows: pd.DataFrame) -> float | None:
    truth = rows["truth"].iloc[0]
    return None if pd.isna(truth) else truth
