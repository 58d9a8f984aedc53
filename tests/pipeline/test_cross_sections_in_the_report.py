"""Cross-sections in the pipeline, beside a panel and alone."""

import html

import pandas as pd
import pytest

import eulerbounds as eb
from eulerbounds.config import Config
from eulerbounds.presentation.sentences import NO_PAPERS
from synthetic import cross_sections
from workspace import HOSTILE

SURVEY = {"path": "budget.csv", "synthetic": True, "layout": {"cross_sections": True}}


def test_the_report_has_their_bounds_and_paths_and_says_why_the_paper_s_are_missing(workspace):
    assert not (workspace.results / "figures/cohort_paths.png").exists()
    cross_sections(4000).to_csv(workspace.folder / "budget.csv", index=False)
    expected = eb.bounds(workspace.folder / "budget.csv", cross_sections=True).inequality
    for panels, names in (({"budget": SURVEY}, 2), ({HOSTILE: None}, 1)):
        workspace.configure(panels=panels)
        workspace.run()
        table = pd.read_csv(workspace.results / "tables/panel_inequality.csv")
        assert table["panel"].nunique() == names
        assert table["ci_high"].iloc[-1] == pytest.approx(expected["ci_high"][0])
        page = html.unescape((workspace.results / "report.html").read_text())
        assert "Each cohort's consumption and children" in page
        assert NO_PAPERS in page
        assert f"{expected['ci_high'][0]:.3f}" in page


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ("options: {leavings: none}}}", "`leavings` needs a panel"),
        ("}}\nstructural: {panel: budget}", "structural.panel: needs a panel"),
    ],
)
def test_a_config_that_needs_a_panel_is_refused_before_any_work(
    tmp_path, monkeypatch, changes, message
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "budget.csv").touch()
    (tmp_path / "mine.yaml").write_text(
        "panels: {budget: {path: budget.csv, layout: cex, " + changes
    )
    with pytest.raises(eb.InputError, match=message):
        Config.load([tmp_path / "mine.yaml"])
