import re
from itertools import product

import numpy as np
import pandas as pd
import pytest

from eulerbounds.estimators.estimates import SPECIFICATIONS
from eulerbounds.studies.children.claims.checks import Results
from eulerbounds.studies.children.claims.further import TESTS
from eulerbounds.studies.children.four_period.tables import estimate_table
from eulerbounds.studies.children.settings import FourPeriod
from eulerbounds.studies.children.tables.scorecard import CLAIMS, claims_table, published_numbers
from eulerbounds.studies.children.tables.scorecard import tests_table as further_table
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
    baseline = pd.DataFrame(rows).query("scenario == 'baseline'")
    settings = {"split_age": 45, "beta": 0.9}
    four_period = estimate_table(FourPeriod()).set_index("variant")
    for case in ("probabilistic", "deterministic_cancelling"):  # Both readings become the true one.
        four_period.loc[f"{case}_income_cost"] = four_period.loc[f"{case}_scaling_cost"].to_numpy()
    profiles = pd.DataFrame(product([0.0, 1.0], range(22, 60)), columns=["theta", "age"])
    return Results(
        pd.DataFrame(rows),
        pd.concat(
            [baseline.assign(setting=key, value=value) for key, value in settings.items()],
            ignore_index=True,
        ),
        four_period.reset_index(),
        pd.DataFrame(names | bounds),
        pd.DataFrame(names | {"paper": [True, False], "synthetic": False}),
        profiles.assign(consumption=-abs(profiles["age"] - 45)),
    )


def verdicts(results):
    tables = (table(**results._asdict()).data for table in (claims_table, further_table))
    return pd.concat(tables).set_index("claim")["verdict"].to_dict()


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
    "arrive by chance": (MONTE_CARLO, "sample == 'young'", 0.6),
    "four-period": (FOUR_PERIOD, "sample == 'old'", 2),
    "up to all of its growth": (FOUR_PERIOD, "sample == 'young'", -0.2),
    "cost cancels": (FOUR_PERIOD, "sample == 'young'", 0.03),
    "can be below": (FOUR_PERIOD, "sample == 'young'", 0.03),
    "mid-40s": ("age_profiles", "age == 42", 4),
    "as we vary": ("bounds_map", "sample == 'young' and setting == 'beta'", -0.3),
    "paper's PSID": (BOUNDS, "panel == 'bpp'", 0.1),
}


def shifted(world, table, rows, amount):
    frame = getattr(world, table).copy()
    (column,) = frame.columns.intersection(["mean", "estimate", "consumption"])
    frame.loc[frame.eval(rows), column] += amount
    return world._replace(**{table: frame})


@pytest.mark.slow
@pytest.mark.parametrize("claim", [one.text for one in (*CLAIMS, *TESTS)])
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
    released = world.four_period.query("variant in ('deterministic', 'probabilistic_income_cost')")
    few = Results(only_one, world.bounds_map, released, world.panel_bounds, notes)
    found = claims_table(**few._asdict()).data
    assert list(found["verdict"]).count("not compared") == len(CLAIMS) - 2


def test_our_tests_and_a_user_s_own_results_cannot_count_against_the_paper(world):
    mine = world.monte_carlo.query("scenario == 'baseline'").assign(scenario="mine", mean=9.0)
    changed = shifted(world, BOUNDS, "panel == 'mine'", 1)
    changed = changed._replace(monte_carlo=pd.concat([world.monte_carlo, mine], ignore_index=True))
    changed = shifted(changed, "bounds_map", "setting == 'split_age'", 1)
    assert set(claims_table(**changed._asdict()).data["verdict"]) == {"holds"}
    assert set(further_table(**changed._asdict()).data["verdict"]) == {"fails"}


def test_a_claim_that_is_true_under_one_reading_of_the_cost_partly_holds(world):
    found = verdicts(world._replace(four_period=estimate_table(FourPeriod())))
    partly = [claim for claim, verdict in found.items() if verdict == "partly holds"]
    assert len(partly) == 2
    assert all("cost" in claim for claim in partly)


def test_each_source_starts_one_sentence_of_its_section_of_the_paper(shared):
    paper = (shared / "papers/jorgensen-2014-euler-equation-estimation.txt").read_text("utf-8")
    _, *parts = re.split(r"^(\d(?:\.\d)?) [A-Z].*$", paper, flags=re.MULTILINE)
    sections = dict(zip(parts[::2], parts[1::2], strict=True))
    for section, opening in {one.source for one in (*CLAIMS, *TESTS)}:
        starts = re.findall(rf"(?:^|\. ){re.escape(opening)}", sections[section], re.MULTILINE)
        assert len(starts) == 1, opening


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
