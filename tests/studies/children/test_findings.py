"""The report's findings say what the tables say, whatever that is."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import eulerbounds as eb
from eulerbounds.notices import warning
from eulerbounds.studies.children.findings import simulations
from eulerbounds.studies.children.findings.opening import opening
from eulerbounds.studies.children.findings.replication import replication
from eulerbounds.studies.children.findings.surveys import on_surveys
from eulerbounds.tabular import save_csv
from synthetic import cross_sections, euler_panel

NOTHING = pd.DataFrame()
SAMPLES = [("all", "own"), ("all", "cohort"), ("old", "own"), ("young", "cohort")]


def summary(means, **labels):
    """For each θ, the means of the two pooled estimates, the lower bound and the upper one."""
    rows = [
        {"theta": theta, "sample": sample, "instrument": instrument, "mean": mean}
        for theta, values in means.items()
        for (sample, instrument), mean in zip(SAMPLES, values, strict=True)
    ]
    fixed = {"estimator": "loglinear", "sd": 0.01, "runs": 100, "failed": 0}
    return pd.DataFrame(rows).assign(**fixed, **(labels or {"scenario": "baseline"}))


def methods(*rows):
    columns = ["design", "theta", "method", "split_age", "coverage", "median_width"]
    return pd.DataFrame(rows, columns=columns).assign(panels=1500)


def scorecard(verdicts, gaps):
    columns = ["table", "mean_gap", "largest_gap"]
    return pd.DataFrame({"verdict": verdicts}), pd.DataFrame(gaps, columns=columns)


def words(finding):
    return " ".join([finding.headline, *finding.paragraphs])


@pytest.fixture(scope="module")
def survey():
    return with_interval(replace(eb.bounds(euler_panel()), name="mine"), 0.1, 0.3)


def with_interval(result, low, high, **changes):
    return replace(result, inequality=result.inequality.assign(ci_low=low, ci_high=high, **changes))


def test_the_usual_regression_is_said_to_miss_only_if_it_does():
    biased = summary({0: (0.02, 0.12, 0, 1), 0.5: (0.3, 0.3, 0, 1), 2: (0.9, 0.7, 0, 3)})
    text = words(simulations.usual_regression(biased))
    assert "misses the true θ by as much as 1.300." in text
    assert "is 0.020 when θ is 0 and 0.900 when θ is 2." in text
    assert "instrument, it is 0.120 and 0.700." in text

    found = simulations.usual_regression(summary({-0.3: (-0.301, -0.296, -1, 1)}, scenario="free"))
    assert "is off by no more than 0.004." in found.headline
    assert "“free”, its mean estimate is −0.301 when θ is −0.3." in words(found)
    assert not found.exhibit  # Table 2 shows only the baseline.


@pytest.mark.parametrize(
    ("uppers", "expected"),
    [
        ({0.5: 0.6}, "contain the one value of θ tried."),
        ({0.5: 0.499}, "contain the one value of θ tried."),  # one standard error
        ({0.5: 0.4}, "miss the one value of θ tried by 0.100."),
        ({0.5: 0.6, 1: 1.1}, "contain each of the 2 values of θ tried."),
        ({0.5: 0.4, 1: 0.7}, "miss each of the 2 values of θ tried, by up to 0.300."),
        ({0.5: 0.6, 1: 0.8}, "contain 1 of the 2 values of θ tried, and miss the other by 0.200."),
        ({0: 1, 0.5: 0.4, 1: 0.8}, "3 values of θ tried, and miss the others by up to 0.200."),
        ({0.5: 0.6, 1: np.nan}, "contain the one value of θ tried."),
    ],
)  # fmt: skip
def test_the_paper_s_bounds_are_counted(uppers, expected):
    table = summary({theta: (0, 0, 0, upper) for theta, upper in uppers.items()})
    other = summary({0.5: (0, 0, 9, 9)}, scenario="other")
    found = simulations.papers_bounds(pd.concat([other, table]), NOTHING, 38)
    assert found.headline.endswith(expected)
    assert "split at age 38" in words(found)


def test_the_split_of_the_paper_s_survey_is_reported_only_if_it_was_run():
    table = summary({1: (0, 0, 0, 2)})
    for age, said in ((45, True), (50, False)):
        by_split = summary({1: (0, 0, 0, 0.4)}, setting="split_age", value=age)
        text = words(simulations.papers_bounds(table, by_split, 40))
        assert ("miss the one value of θ tried by 0.600" in text) == said


def test_coverage_is_quoted_as_it_is_even_where_ours_is_the_worse():
    table = methods(
        ("baseline", 0, "inequality", np.nan, 0.5, 0.3),
        ("baseline", 1, "inequality", np.nan, 0.996, 0.7),
        ("baseline", 0, "paper", 42, 1, 0.2),
        ("baseline", 1, "paper", 42, np.nan, np.nan),
        ("mild", 1, "inequality", np.nan, 0.9, 0.1),
        ("harsh", 1, "inequality", np.nan, 0, np.nan),
    )
    text = words(simulations.coverage(table))
    assert "contains θ in 50% to 99.6% of synthetic surveys." in text
    assert "1,500 surveys at each of θ = 0 and 1" in text
    assert "median width is 0.30 to 0.70" in text
    assert "Split at age 42, the paper's interval contains θ in 100%, and is 0.20 wide." in text
    assert "lowest rate is 0% (“harsh”, at θ = 1)" in text
    assert "other designs" not in words(simulations.coverage(table.head(4)))
    assert simulations.coverage(table.assign(coverage=np.nan)) is None


def test_the_scorecard_is_summed_up():
    verdicts = ["fails", "holds", "fails", "not compared"]
    text = words(replication(*scorecard(verdicts, [(2, 0.02, 0.1), (3, np.nan, np.nan)])))
    assert "4 main claims, 1 holds, 2 fail and 1 was not tested." in text
    assert text.endswith("Table 2 by 0.020 on average and 0.100 at most.")
    text = words(replication(*scorecard(["holds"] * 2, [(2, np.nan, np.nan)])))
    assert "2 main claims, 2 hold. This run has no estimate" in text


@pytest.mark.parametrize(
    ("low", "high", "expected"),
    [
        (np.log(1.1), np.log(1.5), "by between +10.0% and +50.0%."),
        (np.log(0.8), np.log(1.5), "by between −20.0% and +50.0%, so the sign is open."),
        (np.log(1.1), np.inf, "by +10.0% or more."),
        (-np.inf, np.log(0.9), "by −10.0% or less."),
        (-np.inf, np.inf, "the data set no limit on a child's effect."),
        (np.nan, np.nan, "no effect of children fits the data, so an assumption is false."),
    ],
)
def test_a_survey_s_headline_is_its_interval(survey, low, high, expected):
    headline = on_surveys([with_interval(survey, low, high)]).headline
    assert headline.startswith("In the survey “mine”, ")
    assert headline.endswith(expected)


def test_a_survey_with_no_usable_cell_is_not_said_to_reject_anything(survey):
    assert "too few" in on_surveys([with_interval(survey, np.nan, np.nan, cells=0)]).headline


def test_real_surveys_come_first_and_each_keeps_its_label_conditions_and_warnings(survey):
    budget = replace(eb.bounds(cross_sections(4000), cross_sections=True), name="budget")
    made_up = replace(survey, name="made up", synthetic=True, truth=np.log(1.2))
    doubted = replace(survey, notices=[warning("saved_as_text", text="A limit is -0.1.")])
    found = on_surveys([made_up, budget, doubted, made_up])
    assert "“budget”" in found.headline
    first, second, third, last = found.paragraphs
    assert "same population" in first
    assert second.startswith("mine: If the drift log(Rβ)/ρ is at least −0.0109")
    assert third.startswith("made up (synthetic): ")
    assert "1 more" in last
    assert "mine: A limit is -0.1." in found.warnings
    alone = on_surveys([made_up]).headline
    assert "“made up (synthetic)”" in alone
    assert alone.endswith("The truth is +20.0%.")


def test_a_survey_of_one_s_own_comes_first_and_has_the_picture(survey, tmp_path):
    claims, gaps = scorecard(["holds"], [(2, 0.02, 0.1)])
    save_csv(tmp_path / "monte_carlo.csv", summary({1: (0, 0, 0, 2)}))
    save_csv(tmp_path / "scorecard_claims.csv", claims)
    save_csv(tmp_path / "scorecard_summary.csv", gaps)

    def outline(surveys, stand_in, bundled=()):
        found = opening(tmp_path, surveys, stand_in, 40, bundled)
        return [one.exhibit for one in found], [one.picture.exhibit for one in found if one.picture]

    simulated, last = ["table2", "bounds_map"], "scorecard_claims"
    assert outline([survey], False) == (["inequality", *simulated, last], ["inequality_drifts"])
    assert outline([survey], True) == ([*simulated, "inequality", last], ["figure4"])
    both = ["inequality_drifts", "figure4"]
    assert outline([survey], True, ["mine"]) == (["inequality", *simulated, last], both)
    assert outline([], False) == ([*simulated, last], ["figure4"])
