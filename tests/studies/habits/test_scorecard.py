"""Verdicts follow the results."""

import pandas as pd
import pytest

from eulerbounds.pipeline.project import ROOT
from eulerbounds.studies.habits.exhibits.scorecard import claims_table
from eulerbounds.tabular import load_csv

PUBLISHED = {file.stem: load_csv(file) for file in (ROOT / "data/published/habits").glob("*.csv")}


@pytest.fixture
def results():
    """As they would be if all that is published were right."""
    estimates = PUBLISHED["published_table1"].query("estimator != 'nonparametric'")
    estimates = estimates.assign(mean=estimates["median"], runs=100, failed=0, unreliable=0)
    estimates.loc[estimates["parameter"] == "sigma2", "mean"] = 0.04
    others = [
        ("source", "simulated", "mean_ies", 0.072),
        ("source", "bounds_at_truth", "rra_lower", 12),
        ("source_noisy", "residual", "appendix", 0.001),
    ]
    columns = ["design", "topic", "quantity", "mean"]
    statistics = pd.concat(
        [PUBLISHED["published_table2"][columns], pd.DataFrame(others, columns=columns)]
    )
    bounds = pd.DataFrame({"bound": ["lower", "upper"], "mean": [0.4, 0.6]})
    return {
        "habits_monte_carlo": estimates.drop(columns=["median", "column"]),
        "habits_coverage": estimates.drop(
            columns=["mean", "sd", "runs", "failed", "unreliable"]
        ).assign(coverage=0.95),
        "habits_statistics": statistics.reset_index(drop=True).assign(sd=0.1, runs=100),
        "bounds": bounds.assign(
            estimator="inequality",
            alpha=0.5,
            theta=0.5,
            long_run=0.7,
            sd=0,
            runs=4,
            failed=0,
            rejected=0,
        ),
    }


def verdicts(results):
    return claims_table(**results, **PUBLISHED).data.set_index("claim")["verdict"]


def test_the_published_numbers_would_pass(results):
    found = verdicts(results)
    assert set(found[~found.index.str.startswith("Ours")]) == {"holds"}


@pytest.mark.parametrize(
    ("table", "column", "value", "claims"),
    [
        ("habits_monte_carlo", "mean", 3, ["recovers its parameters"]),
        ("habits_monte_carlo", "sd", 9, ["as precise"]),
        ("habits_coverage", "median", 2, ["Ignoring"]),
        ("habits_statistics", "mean", 36, ["below α", "appendix's A1", "mean IES", "mean RRA"]),
        ("bounds", "rejected", 1, ["inequality bounds"]),
    ],
)
def test_other_numbers_fail(results, table, column, value, claims):
    found = verdicts(results | {table: results[table].assign(**{column: value})})
    assert list(found == "fails") == list(found.index.str.contains("|".join(claims)))


def test_a_changed_design_is_not_compared_with_the_source(results):
    changed = results["habits_monte_carlo"].replace({"truth": {5: 4}})
    found = verdicts(results | {"habits_monte_carlo": changed})
    assert set(found[~found.index.str.startswith("Ours")]) == {"not compared"}


def test_the_published_numbers_are_those_of_the_source(shared):
    for name in ("table1", "table2"):
        theirs = pd.read_csv(shared / f"published/habits/{name}.csv")[["mean", "median", "se"]]
        assert (
            PUBLISHED[f"published_{name}"][["mean", "median", "sd"]].values == theirs.values
        ).all()
