"""What the surveys' notes say: the true θ/ρ, the kind of survey, the groups and the warnings."""

import re

import pandas as pd

from eulerbounds.estimators.panel.groups import BY_EDUCATION, EDUCATION, described_text
from eulerbounds.estimators.panel.sentences import without_ranges
from eulerbounds.estimators.panel.tables import OURS, PAPERS
from eulerbounds.exhibits.table import numbers
from eulerbounds.synthetic import is_labelled

HOW_TO_GET_A_PANEL = (
    "For Table 3 and Figure 5 on real households, download data4estimation.dta (the Panel Study of "
    "Income Dynamics, 1998–2008) from the GitHub repository "
    "edmundcrawley/TimeAggregationReplications, put it anywhere under data/raw/, and run again."
)


def truths(panel_notes: pd.DataFrame | None) -> dict[str, float]:
    """By panel. Notes of the first release have none."""
    if panel_notes is None or "truth" not in panel_notes:
        return {}
    return panel_notes.set_index("panel")["truth"].dropna().to_dict()


def true_points(panel_notes: pd.DataFrame | None) -> dict[str, tuple[float, float]]:
    """The ρ and θ of each panel for which both are known. Notes of earlier releases have no ρ."""
    if panel_notes is None or "rho" not in panel_notes:
        return {}
    known = panel_notes.dropna(subset=["rho", "truth"])
    return {row.panel: (row.rho, row.rho * row.truth) for row in known.itertuples()}


def synthetic_names(rows: pd.DataFrame, panel_notes: pd.DataFrame | None) -> list[str]:
    """With no notes, as in the first release's commands, the label in a name must do."""
    if panel_notes is None:
        return list(filter(is_labelled, rows["panel"].unique()))
    return panel_notes.query("synthetic")["panel"].tolist()


def cross_sections(panel_notes: pd.DataFrame) -> list[str]:
    """Their names. Notes of earlier releases have only panels."""
    marked = panel_notes.get("cross_sections")
    return [] if marked is None else panel_notes.loc[marked, "panel"].tolist()


def real_panels(panel_notes: pd.DataFrame) -> pd.DataFrame:
    """The notes of the real surveys that follow households."""
    follows = ~panel_notes["panel"].isin(cross_sections(panel_notes))
    return panel_notes[follows & ~panel_notes["synthetic"]]


def truth_column(rows: pd.DataFrame, panel_notes: pd.DataFrame) -> dict[str, pd.Series]:
    """A table's column, if any panel has a truth."""
    known = truths(panel_notes)
    return {"True θ/ρ": numbers(rows["panel"].map(known))} if known else {}


def by_education(panel_notes: pd.DataFrame | None) -> list[str]:
    """The surveys whose groups "low" and "high" are known to be of education."""
    if panel_notes is None or "summary" not in panel_notes:
        return []
    return [row.panel for row in panel_notes.itertuples() if BY_EDUCATION in row.summary]


def group_names(rows: pd.DataFrame, panel_notes: pd.DataFrame | None) -> pd.Series:
    known = rows["panel"].isin(by_education(panel_notes))
    return rows["group"].mask(known, rows["group"].replace(EDUCATION))


def sample_columns(rows: pd.DataFrame, panel_notes: pd.DataFrame) -> dict[str, pd.Series]:
    groups = group_names(rows, panel_notes)
    return {"Panel": rows["panel"], "Measure": rows["measure"], "Group": groups}


def on_our_bounds(rows: pd.DataFrame, panel_notes: pd.DataFrame) -> tuple[str, str]:
    """Each survey's conditions and warnings, and then the columns that it used."""
    notes, columns = {}, {}
    for row in panel_notes.fillna({"warnings": ""}).itertuples():
        warnings = row.warnings.partition(f"{PAPERS}: ")[0].strip()
        headline, *used = row.summary.removesuffix(warnings).partition(" Columns: ")
        notes[row.panel] = f"{without_ranges(headline.strip())} {_unprefixed(warnings, OURS)}"
        columns[row.panel] = "".join(used)
    return _named(notes, rows, panel_notes), _named(columns, rows, None)


def on_the_papers_bounds(rows: pd.DataFrame, panel_notes: pd.DataFrame) -> tuple[str, str]:
    """Each survey's warnings on its data and on these bounds, and then those on their GMM form."""
    notes, of_gmm = {}, {}
    for row in panel_notes.dropna(subset="warnings").itertuples():
        on_data, *papers = re.split(f"(?={PAPERS}: )", row.warnings)
        kept = [on_data.partition(f"{OURS}: ")[0], *(one for one in papers if "GMM" not in one)]
        notes[row.panel] = _unprefixed("".join(kept), PAPERS)
        of_gmm[row.panel] = _unprefixed("".join(one for one in papers if "GMM" in one), PAPERS)
    return _named(notes, rows, panel_notes), _named(of_gmm, rows, panel_notes)


def _unprefixed(warnings: str, method: str) -> str:
    """A table of one method need not name it. A sample's name keeps its case."""
    return re.sub(
        rf"{method}: (?:(the|with|mean|there)\b)?", lambda found: (found[1] or "").title(), warnings
    )


def _named(texts: dict[str, str], rows: pd.DataFrame, panel_notes: pd.DataFrame | None) -> str:
    known = by_education(panel_notes)
    return " ".join(
        f"{panel}: {described_text(text, rows['measure']) if panel in known else text}"
        for panel, text in zip(texts, map(str.strip, texts.values()), strict=True)
        if text
    )
