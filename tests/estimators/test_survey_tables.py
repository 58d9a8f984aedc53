"""A survey's tables as a reader gets them: fit for a paper, with groups that say what they are."""

import pytest

from eulerbounds.api.bounds import bounds
from eulerbounds.api.rendering import TABLES, rendered
from eulerbounds.estimators.panel.collection import Origins, collect
from eulerbounds.estimators.panel.tables import OURS, PAPERS
from eulerbounds.studies.children.figures.surveys import figure5
from eulerbounds.studies.children.tables.beyond import flow_table, intervals_table
from eulerbounds.studies.children.tables.inequality import inequality_table
from synthetic import grouped_panel
from typeset import HAS_LATEX, faults

GMM = {"rho": 2, "beta": 0.95, "interest": 1.03, "noise": "estimate"}
LONG = "Couples in the North & West whose head has 12+ years of school (50% sample)"


@pytest.fixture(scope="module")
def psid_like():
    """With the columns that the built-in PSID layouts name."""
    names = {"household": "person", "age": "agew", "group": "educ"}
    return bounds(grouped_panel().rename(columns=names), name="mine", **names, **GMM)


def every_table(result):
    absent = {"gmm"} if result.gmm.empty else set()
    absent |= set() if result.cross_sections else {"cohorts"}
    names = [name for name in (None, *TABLES) if name not in absent]
    return {f"{name}": rendered(result, "latex", name, False) for name in names}


@pytest.mark.skipif(not HAS_LATEX, reason="needs pdflatex")
@pytest.mark.parametrize("options", [GMM, {"cross_sections": True, "rho": 2}])
def test_every_table_fits_with_long_names(options, tmp_path):
    rows = grouped_panel().replace({"low": LONG, "high": "NORTH_WEST_" * 8})
    result = bounds(
        rows,
        name=LONG * 2,
        synthetic=True,
        truth=0.25,
        consumption=dict.fromkeys([LONG, "W" * 60], "consumption"),
        controls={"adults_" * 12: {"columns": "w", "effect": [-0.01, 0.01]}},
        common_shock=0.01,
        **options,
    )
    tables, saved = every_table(result), collect([result], Origins())
    for text in tables.values():
        assert text.count("(synthetic)") >= text.count(r"\begin{table}") > 0
    in_the_report = {
        "ours": inequality_table(saved["inequality"], saved["notes"]),
        "theirs": intervals_table(saved["intervals"], saved["notes"]),
        "rows": flow_table(saved["flow"]),
    }
    for name, table in in_the_report.items():
        table.save(tmp_path / name, "Title")
        tables[name] = (tmp_path / f"{name}.tex").read_text(encoding="utf-8")
    assert faults(tables) == []


@pytest.mark.skipif(not HAS_LATEX, reason="needs pdflatex")
@pytest.mark.parametrize(("file", "layout"), [("psid_1998_2008", "bps2016"), ("cexall", "cex")])
def test_every_table_of_a_real_survey_fits(shared, file, layout):
    tables = every_table(bounds(shared / f"data/{file}.dta", layout))
    assert faults(tables) == []
    assert ("low education" in tables["headline"]) == (layout == "bps2016")


def test_education_groups_say_so_on_display_and_keep_their_values_in_files(psid_like):
    for form, table in (("table", None), ("latex", None), ("html", "cells"), ("table", "gmm")):
        assert "low education" in rendered(psid_like, form, table, False)
    for form, table in (("csv", None), ("csv", "headline"), ("json", None)):
        assert "education" not in rendered(psid_like, form, table, False)
    saved = collect([psid_like], Origins())
    table = inequality_table(saved["inequality"], saved["notes"])
    assert set(table.cells["Group"]) == {"low education", "high education"}
    assert set(table.data["group"]) == {"low", "high"}
    titles = [panel.get_title() for panel in figure5(saved["bounds"], saved["notes"]).axes]
    assert "(b) mine: consumption, low education" in titles


def test_a_user_s_own_low_and_high_are_left_alone():
    result = bounds(grouped_panel().rename(columns={"group": "educ"}), group="educ")
    saved = collect([result], Origins())
    table = inequality_table(saved["inequality"], saved["notes"])
    assert "education" not in str(result) + result.details() + table.html()


def test_the_two_methods_notes_have_every_warning_between_them():
    result = bounds(grouped_panel(), synthetic=True, truth=0.25, **GMM)
    saved = collect([result], Origins())
    ours = inequality_table(saved["inequality"], saved["notes"])
    papers = intervals_table(saved["intervals"], saved["notes"])
    assert {text.partition(":")[0] for text in result.warnings} >= {OURS, PAPERS}
    for warning in result.warnings:
        text = warning.removeprefix(f"{OURS}: ").removeprefix(f"{PAPERS}: ")[1:]
        assert (text in ours.note) == (not warning.startswith(PAPERS))
        assert (text in papers.note + papers.details) == (not warning.startswith(OURS))
    assert "The true θ/ρ of this synthetic panel is 0.250." in ours.note
    assert "confidence the effect" not in ours.note
    assert "Columns: household = household" in ours.details
    assert rendered(result, "latex", None, False).count("\n% warning: ") == len(result.warnings)
