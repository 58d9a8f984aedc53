"""The inputs of exhibits: a pipeline's tables of its surveys, and a survey's saved bounds."""

from typing import Any

import numpy as np
import pandas as pd

from eulerbounds.released import results
from eulerbounds.synthetic import is_labelled


def exhibit_input(name: str, given: Any) -> Any:
    if name == "bounds" and isinstance(given, dict):  # Some studies have a table of that name.
        return results.bounds(given)
    absent: dict[str, Any] = {}
    if name == "panel_notes":
        absent = _of_notes(given)
    elif name == "panel_inequality":
        absent = {"breakdown_drift": np.nan}
    elif name == "panel_cells":
        absent = {"wave_gap": np.nan, "net_growth": given["growth"]}
    elif name == "estimates" and "converged" in given:
        absent = {"score_low": np.nan, "score_high": np.nan}
    elif name == "profiles" and "fitted" in given:
        absent = {"se_gap": np.nan}
    elif name == "methods":
        absent = {"truth": given["theta"]}
        absent |= dict.fromkeys(("median_estimate", "unbounded", "flagged"), np.nan)
    elif name == "structural_coverage":
        absent = {"wald_coverage": given["coverage"]}
    absent = {column: value for column, value in absent.items() if column not in given}
    return given.assign(**absent) if absent else given


def notes_for(rows: pd.DataFrame) -> pd.DataFrame:
    """The first release's commands pass none, so the label in a name must do."""
    names = rows[["panel"]].drop_duplicates()
    notes = names.assign(synthetic=names["panel"].map(is_labelled), level=np.nan, wave_gap=np.nan)
    return notes.assign(**_of_notes(notes))


def _of_notes(notes: pd.DataFrame) -> dict[str, Any]:
    warnings = notes.get("warnings", "")
    summary = notes.get("summary", pd.Series("", notes.index)).fillna("")
    return dict.fromkeys(("truth", "rho", "first_year", "last_year"), np.nan) | {
        "cross_sections": False,
        "college_groups": summary.str.contains("household head with some college"),
        "inequality_note": summary,
        "inequality_details": "",
        "paper_note": warnings,
        "paper_details": "",
        "savers_note": "",
    }
