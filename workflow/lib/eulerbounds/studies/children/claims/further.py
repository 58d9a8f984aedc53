"""Our tests of the paper's bounds, in cases that it does not simulate."""

import pandas as pd

from eulerbounds.estimators.containment import containment
from eulerbounds.exhibits.inputs import select
from eulerbounds.studies.children.claims.checks import (
    Check,
    Results,
    Sentence,
    Statements,
    contained,
)
from eulerbounds.studies.children.from_the_paper import PAPERS_SCENARIOS, PAPERS_SURVEY_SPLIT

TESTS = Statements()


def _on_the_map(results: Results) -> pd.DataFrame:
    rows = select(containment(results.bounds_map, ["setting", "value"]), estimator="loglinear")
    return rows.assign(scenario=[f"{row.setting} {row.value:g}" for row in rows.itertuples()])


@TESTS.add(
    f"The log-linear bounds contain θ at the split age of {PAPERS_SURVEY_SPLIT}, which the paper "
    "uses on the PSID but does not simulate.",
    Sentence("4", "Table 3 reports the estimated"),
)
def _late_split(results: Results) -> Check:
    check = contained(select(_on_the_map(results), setting="split_age", value=PAPERS_SURVEY_SPLIT))
    caveat = " Its size depends on the birth hazard." * (not check.holds.all())
    return check._replace(evidence=check.evidence + caveat)


@TESTS.add(
    "The log-linear bounds contain θ as we vary income growth, patience or the borrowing limit, "
    "and in any scenario that you added.",
    Sentence("5", "The bounds are robust to changing"),
)
def _other_values(results: Results) -> Check:
    scenarios = results.bounds(estimator="loglinear")
    added = scenarios[~scenarios["scenario"].isin(PAPERS_SCENARIOS)]
    varied = _on_the_map(results).query("setting != 'split_age'")
    return contained(pd.concat([varied, added], ignore_index=True))
