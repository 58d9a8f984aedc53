"""Which findings the report opens with, in what order, and which have a picture."""

from collections.abc import Collection, Sequence
from pathlib import Path

import pandas as pd

from eulerbounds.estimators.panel.result import SurveyBounds
from eulerbounds.exhibits.finding import Finding, Picture
from eulerbounds.studies.children.findings import simulations
from eulerbounds.studies.children.findings.replication import replication
from eulerbounds.studies.children.findings.surveys import on_surveys
from eulerbounds.studies.children.own_survey.answers import answers
from eulerbounds.studies.children.own_survey.settings import OwnSurvey
from eulerbounds.tabular import load_csv

# The rule report_page must have each among its inputs.
TABLES = (
    "monte_carlo", "bounds_map", "coverage_by_method", "scorecard_claims", "scorecard_summary",
)  # fmt: skip

PAPERS_BOUNDS = Picture(
    "figure4",
    "The paper's bounds on simulated households, for whom the true θ is known. A perfect estimate "
    "would lie on the black line. The bounds contain θ wherever that line runs between the lower "
    "bound and the upper one. Solid lines are from regressions, and dashed lines from the exact "
    "Euler equation, by the generalised method of moments (GMM).",
)
SURVEY_BOUNDS = Picture(
    "inequality_drifts",
    "How the answer depends on the drift that you assume. The band is the confidence interval "
    "for θ/ρ, a child's effect on log consumption, and the dotted line marks the drift that this "
    "run uses. Further left the assumption is safer. Where the band lies above 0, children raise "
    "consumption.",
)


def opening(
    folder: Path,
    surveys: Sequence[SurveyBounds],
    stand_in: bool,
    split_age: int | None,
    bundled: Collection[str] = (),
) -> list[Finding]:
    """`folder` has the tables. A finding is left out if its results are not there."""
    tables = {name: _saved(folder / f"{name}.csv") for name in TABLES}
    usual = simulations.usual_regression(tables["monte_carlo"])
    papers = simulations.papers_bounds(tables["monte_carlo"], tables["bounds_map"], split_age)
    coverage = simulations.coverage(tables["coverage_by_method"])
    survey = on_surveys(surveys, bundled)
    if papers and (stand_in or not survey):
        papers = papers._replace(picture=PAPERS_BOUNDS)
    if survey and (bundled or not stand_in):
        found = [survey._replace(picture=SURVEY_BOUNDS), usual, papers, coverage]
    else:
        found = [usual, papers, coverage, survey]
    found.append(replication(tables["scorecard_claims"], tables["scorecard_summary"]))
    return list(filter(None, found))


def calibrated_opening(
    folder: Path, own: OwnSurvey, surveys: Sequence[SurveyBounds], bundled: Collection[str]
) -> list[Finding]:
    survey = on_surveys(surveys, bundled)
    return answers(folder, own) + ([survey._replace(picture=SURVEY_BOUNDS)] if survey else [])


def _saved(file: Path) -> pd.DataFrame:
    """An earlier release's results lack some tables."""
    return load_csv(file) if file.exists() else pd.DataFrame()
