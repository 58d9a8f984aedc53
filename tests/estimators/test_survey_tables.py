"""A survey's tables as a reader gets them: fit for a paper, with groups that say what they are."""

import pytest

from eulerbounds.api.bounds import bounds
from eulerbounds.presentation import exports
from eulerbounds.presentation.collection import Origins, collect
from eulerbounds.presentation.tables import NAMES
from eulerbounds.studies.children.figures.surveys import figure5
from eulerbounds.studies.children.tables.surveys import (
    flow_table,
    inequality_table,
    intervals_table,
    savers_table,
)
from synthetic import grouped_panel
from typeset import HAS_LATEX, faults

GMM = {"rho": 2, "beta": 0.95, "interest": 1.03, "noise": "estimate"}
LONG = "Couples in the North & West whose head has 12+ years of school (50% sample)"


@pytest.fixture(scope="module")
def psid_like():
    """With the groups of the built-in PSID layouts."""
    names = {"household": "person", "age": "agew", "group": "educ"}
    groups = {"groups": {"low": "low", "high": "high"}, "college_groups": True}
    return bounds(grouped_panel().rename(columns=names), name="mine", **names, **groups, **GMM)


def rendered(result, form, table):
    return exports.one_table(result, table, form) if table else exports.whole(result, form, "flag")


def every_table(result):
    absent = {"gmm"} if result.gmm.empty else set()
    absent |= set() if result.cross_sections else {"cohorts"}
    absent |= {name for name in ("savers", "by_order", "by_savings") if getattr(result, name).empty}
    names = [name for name in (None, *NAMES) if name not in absent]
    return {f"{name}": rendered(result, "latex", name) for name in names}


@pytest.mark.slow
@pytest.mark.skipif(not HAS_LATEX, reason="needs pdflatex")
@pytest.mark.parametrize("options", [GMM, {"cross_sections": True, "rho": 2}])
def test_every_table_fits_with_long_names(options, tmp_path):
    rows = grouped_panel().replace({"low": LONG, "high": "NORTH_WEST_" * 8})
    rows = rows.assign(wealth=1, income=1)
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
        "savers": savers_table(saved["savers"], saved["notes"]),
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
        assert "low education" in rendered(psid_like, form, table)
    for form, table in (("csv", None), ("csv", "headline"), ("json", "cells")):
        assert "education" not in rendered(psid_like, form, table)
    saved = collect([psid_like], Origins())
    table = inequality_table(saved["inequality"], saved["notes"])
    assert set(table.cells["Group"]) == {"low education", "high education"}
    assert set(table.data["group"]) == {"low", "high"}
    titles = [panel.get_title() for panel in figure5(saved["bounds"], saved["notes"]).axes]
    assert "(a) mine: consumption, low education" in titles
