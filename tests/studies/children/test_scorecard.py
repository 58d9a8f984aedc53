from itertools import product

import numpy as np
import pandas as pd
import pytest

from eulerbounds.estimators.estimates import SPECIFICATIONS
from eulerbounds.studies.children.claims import CLAIMS, Results
from eulerbounds.studies.children.four_period.tables import estimate_table
from eulerbounds.studies.children.settings import FourPeriod
from eulerbounds.studies.children.tables.scorecard import claims_table, published_numbers
from eulerbounds.tabular import load_csv

SCENARIOS = {
    "baseline": 1, "beta975": 0.8, "beta99": 0.6, "zero_income": 1, "zero_income_probabilistic": 1,
}  # fmt: skip
MONTE_CARLO, FOUR_PERIOD, BOUNDS = "monte_carlo", "four_period", "panel_bounds"


def as_the_paper_says(scenario, theta, sample, estimator, instrument):
    if estimator == "gmm" and scenario.startswith("zero"):
        surprised = scenario.endswith("probabilistic") and (sample, instrument) == ("young", "own")
        return theta / 2 if surprised else theta
    bias = {"all": 0.1 - 0.6 * theta, "young": 0.1, "old": -0.7 * theta}[sample]
    return theta + SCENARIOS[scenario] * bias


@pytest.fixture(scope="module")
def world():
    """Made-up results in which every claim is true."""
    rows = [
        {"scenario": scenario, "theta": theta, **words, "sd": 0.001, "runs": 20, "failed": 0}
        | {"mean": as_the_paper_says(scenario, theta, **words)}
        for scenario, theta, words in product(SCENARIOS, [0.0, 0.5, 1.0], SPECIFICATIONS)
    ]
    names = {"panel": ["bpp", "mine"]}
    bounds = {
        "measure": "food",
        "group": "low",
        "bound": "upper",
        "estimate": 0.12,
        "se": 0.05,
        "n": 9,
    }
    return Results(
        pd.DataFrame(rows),
        pd.DataFrame(rows).query("scenario == 'baseline'").assign(setting="split_age", value=45),
        estimate_table(FourPeriod()),
        pd.DataFrame(names | bounds),
        pd.DataFrame(names | {"paper": [True, False], "synthetic": False}),
    )


def verdicts(results):
    return claims_table(**results._asdict()).data.set_index("claim")["verdict"].to_dict()


BREAKS = {
    "overstate": (MONTE_CARLO, "sample == 'all'", -0.2),
    "understate θ when": (MONTE_CARLO, "sample == 'all'", 0.6),
    "lower bound is at most": (MONTE_CARLO, "sample == 'old'", 1),
    "upper bound is at least": (MONTE_CARLO, "sample == 'young'", -0.11),
    "GMM bounds contain": (MONTE_CARLO, "sample == 'young' and estimator == 'gmm'", -0.2),
    "other scenarios": (MONTE_CARLO, "sample == 'young' and scenario != 'baseline'", -0.2),
    "split age of 45": ("bounds_map", "sample == 'young'", -0.2),
    "lower bound equals": (MONTE_CARLO, "sample == 'old'", -0.03),
    "closer one": (MONTE_CARLO, "sample == 'young'", 1),
    "almost identical": (MONTE_CARLO, "estimator == 'gmm'", 0.06),
    "tighten": (MONTE_CARLO, "sample == 'young' and scenario == 'beta99'", 0.5),
    "pooled GMM recovers": (MONTE_CARLO, "scenario == 'zero_income'", 0.03),
    "still understates": (MONTE_CARLO, "scenario == 'zero_income'", 0.6),
    "by chance": (MONTE_CARLO, "sample == 'young'", 0.6),
    "four-period": (FOUR_PERIOD, "sample == 'old'", 2),
    "paper's PSID": (BOUNDS, "panel == 'bpp'", 0.1),
    "other real panels": (BOUNDS, "panel == 'mine'", 0.1),
}


def shifted(world, table, rows, amount):
    frame = getattr(world, table).copy()
    frame.loc[frame.eval(rows), "mean" if "mean" in frame else "estimate"] += amount
    return world._replace(**{table: frame})


@pytest.mark.parametrize("claim", CLAIMS)
def test_each_verdict_turns_when_its_numbers_do(world, claim):
    (change,) = [change for words, change in BREAKS.items() if words in claim]
    assert verdicts(world)[claim] == "holds"
    assert verdicts(shifted(world, *change))[claim] == "fails"


@pytest.mark.parametrize(
    ("shift", "verdict"),
    [(-0.1005, "holds"), (-0.102, "partly holds"), (-0.19, "partly holds"), (-0.21, "fails")],
)
def test_a_miss_counts_only_beyond_noise_and_one_large_miss_fails(world, shift, verdict):
    changed = shifted(world, MONTE_CARLO, "sample == 'young' and theta == 1", shift)
    assert (
        verdicts(changed)["In the baseline, the log-linear upper bound is at least θ."] == verdict
    )


def test_a_claim_without_its_results_is_not_compared(world):
    notes = world.panel_notes.assign(paper=False, synthetic=True)
    only_one = world.monte_carlo.query("scenario == 'beta99'")
    found = verdicts(world._replace(monte_carlo=only_one, panel_notes=notes))
    assert list(found.values()).count("not compared") == len(CLAIMS) - 3


@pytest.mark.parametrize(("gap", "verdict"), [(0.009, "close"), (-0.03, "near"), (0.06, "far")])
@pytest.mark.parametrize("supplied", [True, False])
def test_each_published_number_is_graded_by_its_gap(project, gap, verdict, supplied):
    runs = load_csv(project / "data/published/children/published_monte_carlo.csv")
    survey = load_csv(project / "data/published/children/published_psid_bounds.csv")
    graded = published_numbers(
        runs.drop(columns="table").assign(mean=runs["mean"] + gap, runs=9, failed=0),
        runs,
        survey.assign(panel="p", estimate=survey.estimate + gap),
        pd.DataFrame({"panel": ["p"], "paper": supplied}),
        survey,
    )
    assert len(graded) == 2 * len(runs) + 3 * len(survey)
    means = graded[graded.statistic == "mean"]
    np.testing.assert_allclose(means.gap, gap)
    assert set(means.verdict) == {verdict}
    table3 = graded[graded.statistic == "estimate"]
    assert set(table3.verdict) == {verdict if supplied else "not compared"}
