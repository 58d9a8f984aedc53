"""Each verdict follows the results, both ways."""

import numpy as np
import pandas as pd
import pytest

from eulerbounds.pipeline.project import ROOT
from eulerbounds.studies.retirement.exhibits import figures, tables
from eulerbounds.studies.retirement.exhibits.scorecard import claims_table
from eulerbounds.studies.retirement.gains import gains
from eulerbounds.studies.retirement.settings import Reforms
from eulerbounds.tabular import load_csv, save_csv

PUBLISHED = {file.stem: load_csv(file) for file in (ROOT / "data/published/retirement").iterdir()}


def as_published():
    ages = PUBLISHED["published_ages"].rename(columns={"predicted": "share"}).drop(columns="actual")
    ages = pd.concat(ages.assign(scenario=name) for name in ("baseline", "no_wealth_test"))
    single = ages["who"].str.startswith("single")
    table8 = PUBLISHED["published_preferences"].set_axis(["parameter", "truth", "se", "_"], axis=1)
    found = {
        "ages": ages[~single].rename(columns={"who": "spouse"}),
        "single_ages": ages[single].rename(columns={"who": "household"}),
        "joint": {"scenario": ["baseline"], "husband": 0.089, "wife": 0.08},
        "gains": {
            "years_later": [1, 3, 4],
            "households": "all",
            "extra": 0.5,
            "no_test_extra": 0.5,
            "billion_dollars": [2, 5, 7.25],
            "without_billion_dollars": [1, 3.75, 5],
        },
        "policies": {"chance": [0.5], "fine_chance": 0.5, "consumption": 4, "fine_consumption": 4},
        "monte_carlo": {
            "truth": [1], "bias": 0.05, "bias_se": 0.02, "runs": 300, "failed": 0, "coverage": 0.94,
        },
        "estimates": table8.assign(estimate=table8["truth"], converged=True, identified=True),
        "fit": {"rows": [684_211]},
    }  # fmt: skip
    same_year = PUBLISHED["published_same_year"][["term", "estimate"]].assign(scenario="baseline")
    results = {f"retirement_{name}": pd.DataFrame(table) for name, table in found.items()}
    return results | {"same_year": same_year}


def verdicts(results):
    return list(claims_table(**results, **PUBLISHED).data["verdict"])


def test_the_chapter_s_own_numbers_meet_every_claim():
    assert verdicts(as_published()) == ["holds"] * 14


@pytest.mark.parametrize(
    ("name", "column", "value", "claims"),
    [
        ("ages", "share", 0.5, [0, 1, 2]),
        ("joint", "husband", 0.02, [3]),
        ("gains", "extra", 0.39, [6]),
        ("gains", "no_test_extra", 0.89, [7]),
        ("same_year", "estimate", 0.1, [4, 5]),
        ("gains", "billion_dollars", 20, [8]),
        ("fit", "rows", 100_000, [9]),
        ("estimates", "estimate", 9, [10]),
        ("estimates", "converged", False, [9, 10]),
        ("monte_carlo", "bias_se", 0.01, [11]),
        ("monte_carlo", "coverage", 0.9, [12]),
        ("policies", "chance", 0.45, [13]),
    ],
)
def test_a_miss_changes_its_own_verdict(name, column, value, claims):
    results = as_published()
    results[name if name in results else f"retirement_{name}"][column] = value
    assert [place for place, word in enumerate(verdicts(results)) if word != "holds"] == claims


def test_a_run_with_no_reform_says_so(tmp_path):
    save_csv(tmp_path / "gains.csv", gains({}, Reforms()))
    none, published = load_csv(tmp_path / "gains.csv"), PUBLISHED["published_gains"]
    assert "has no reform" in tables.gains(none, published).html()
    assert figures.gains(none, published).axes[0].texts[0].get_text() == "years_later is empty"
    assert verdicts(as_published() | {"retirement_gains": none})[6:9] == ["not compared"] * 3


def test_a_user_s_panel_is_not_judged_and_its_doubts_show_in_its_table():
    results = as_published()
    estimates = results["retirement_estimates"].assign(truth=np.nan, converged=False)
    assert verdicts(results | {"retirement_estimates": estimates})[9:11] == ["not compared"] * 2
    estimates.loc[0, "identified"] = False
    fit = {"panel": "mine.csv", "synthetic": False, "converged": False, "warnings": "It stopped."}
    fit |= dict.fromkeys(["rows", "steps", "log_likelihood", "noise", "unseen_offers"], 1)
    table = tables.preferences(estimates, pd.DataFrame([fit]), PUBLISHED["published_preferences"])
    assert table.cells["Last value, NOT CONVERGED"][0] == "not identified"
    assert table.note.endswith("Warning: It stopped.")
