"""What the surveys' notes say: a synthetic one's true θ/ρ, and which are cross-sections."""

import pandas as pd

from eulerbounds.exhibits.table import numbers


def truths(panel_notes: pd.DataFrame | None) -> dict[str, float]:
    """By panel. Notes of the first release have none."""
    if panel_notes is None or "truth" not in panel_notes:
        return {}
    return panel_notes.set_index("panel")["truth"].dropna().to_dict()


def cross_sections(panel_notes: pd.DataFrame) -> list[str]:
    """Their names. Notes of earlier releases have only panels."""
    marked = panel_notes.get("cross_sections")
    return [] if marked is None else panel_notes.loc[marked, "panel"].tolist()


def truth_column(rows: pd.DataFrame, panel_notes: pd.DataFrame) -> dict[str, pd.Series]:
    """A table's column, if any panel has a truth."""
    known = truths(panel_notes)
    return {"True θ/ρ": numbers(rows["panel"].map(known))} if known else {}
