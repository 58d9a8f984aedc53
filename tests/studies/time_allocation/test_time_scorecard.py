"""Each verdict follows the results, both ways."""

import numpy as np
import pandas as pd
import pytest

from eulerbounds.pipeline.project import ROOT
from eulerbounds.studies.time_allocation.exhibits.scorecard import claims_table, fit_claims
from eulerbounds.studies.time_allocation.settings import ONE_TYPE, TWO_TYPES
from eulerbounds.tabular import load_csv

PUBLISHED = {
    file.stem: load_csv(file) for file in (ROOT / "data/published/time_allocation").iterdir()
}
PARAMETERS = PUBLISHED.pop("published_parameters")


def sizes():
    rows = PUBLISHED["published_subsidies"].query("experiment == 'employment'")
    return pd.concat(rows.assign(amount=size, percent=size * rows["percent"]) for size in (0.5, 2))


def as_published():
    table3 = PUBLISHED["published_mrs"].query("source == 'Table 3'")
    table3 = table3.assign(specification="exact", admissible=True, identified=True)
    estimates = pd.concat(
        table3.assign(panel=panel, truth=np.nan if panel == "mine" else table3["estimate"])
        for panel in ("mine", ONE_TYPE, TWO_TYPES)
    ).reset_index(drop=True)
    fits = estimates[["panel", "specification", "block"]].drop_duplicates()
    bounds = {"measure": ["net", "reported"], "method": "inequality", "scenario": "x", "truth": 0.1}
    return {
        "responses": PUBLISHED["published_responses"],
        "insurance": PUBLISHED["published_insurance"].assign(size=0.1),
        "subsidies": PUBLISHED["published_subsidies"],
        "subsidy_sizes": sizes(),
        "accuracy": pd.DataFrame({"mean_error": [0.001], "hours_error": 0.1}),
        "bounds": pd.DataFrame(bounds | {"ci_low": 0.0, "ci_high": 0.2}),
        "estimates": estimates,
        "fits": fits.assign(form="exact", estimator="sequential", weak=False),
        "wages": PUBLISHED["published_wages"].assign(panel="mine", truth=np.nan, admissible=True),
    }


def verdicts(**changed):
    return claims_table(**as_published() | changed, **PUBLISHED).data.set_index("claim")["verdict"]


def test_the_published_numbers_pass_every_claim():
    assert set(verdicts()) == {"holds"}


@pytest.mark.parametrize(
    ("table", "change", "failing"),
    [
        ("responses", "elasticity = -elasticity", 3),
        ("insurance", "percent = 1.2 * percent", 1),
        ("subsidies", "percent = -percent", 2),
        ("subsidy_sizes", "percent = percent + 0.5", 1),
        ("subsidy_sizes", "percent = percent / 3", 1),
        ("accuracy", "mean_error = 0.004", 1),
        ("bounds", "ci_low = 0.11", 2),
        ("estimates", "estimate = 3 * estimate", 3),
        ("estimates", "admissible = False", 1),
        ("wages", "estimate = 4 * estimate", 1),
    ],
)
def test_other_numbers_fail(table, change, failing):
    assert (verdicts(**{table: as_published()[table].eval(change)}) == "fails").sum() == failing


def test_what_was_not_run_is_not_compared():
    given = as_published()
    found = verdicts(
        insurance=given["insurance"].assign(size=0.2),
        fits=given["fits"].assign(form="linear"),
        wages=given["wages"].assign(truth=0.0),
    )
    assert (found == "not compared").sum() == 5


@pytest.mark.parametrize(("miss", "verdict"), [(1, "holds"), (4, "fails")])
def test_the_fit_s_verdicts(miss, verdict):
    moved = PARAMETERS.assign(estimate=PARAMETERS["estimate"] + miss * PARAMETERS["se"])
    moved = moved.assign(at_table_3a=True)
    both = [moved.assign(panel="own", truth=PARAMETERS["estimate"]), moved.assign(panel="mine")]
    care = {"panel": ["mine"], "parameter": "child_care", "estimate": miss, "se": 1}
    parameters = pd.concat([*both, pd.DataFrame(care)])
    moments = pd.DataFrame({"panel": ["mine"] * 12, "target": 0, "fitted": miss, "se": 1})

    def judged(parameters, moments):
        return list(fit_claims(parameters, moments, PARAMETERS).data["verdict"])

    assert judged(parameters, moments) == [verdict] * 4
    assert judged(parameters.assign(at_table_3a=False), moments)[-1] == "not compared"
    assert judged(parameters, moments[:11])[1] == "not compared"
