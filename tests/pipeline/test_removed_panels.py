"""A panel that leaves the config leaves the results."""

import shutil

import pandas as pd

from workspace import HOSTILE

GROUP = b"=1+1"  # in the tiny survey's rows, and in every table made from them


def holders(workspace, text):
    return {name for name, content in workspace.read("**/*").items() if text in content}


def test_even_a_run_of_another_target_removes_its_rows_and_all_made_from_them(workspace):
    workspace.configure(structural={"panel": HOSTILE}, panels={HOSTILE: {"layout": {"trim": 0.01}}})
    workspace.run("results/tables/panel_bounds.csv", "results/tables/structural_first_stage.csv")
    (parquet,) = workspace.results.glob("panels/*.parquet")
    shutil.copy(parquet, parquet.with_name(f".partial-0123abcd-{parquet.name}"))
    assert {"tables/structural_first_stage.md", "report.html"} <= holders(workspace, GROUP)
    workspace.configure(structural={"panel": None}, panels={HOSTILE: None})
    assert "A real run would remove" in workspace.run("--dry-run", "monte_carlo")
    log = workspace.run("monte_carlo")
    assert "Removed" in log
    assert "Nothing to be done" in log
    assert holders(workspace, GROUP) == set()
    assert not list(workspace.results.glob("panels/*"))
    assert not (workspace.results / "figures/figure5.png").exists()
    assert (workspace.results / "figures/figure4.png").exists()


def test_the_rows_go_without_a_record_too_but_other_panels_and_the_user_s_files_stay(workspace):
    (removed,) = workspace.results.glob("panels/*.parquet")
    mine = workspace.results / "panels/my notes.parquet"
    pd.DataFrame({"note": ["keep"]}).to_parquet(mine)
    workspace.configure(panels={"other": {"path": "my $urvey.csv"}})
    workspace.run("results/panels/other.parquet")
    assert removed.exists()
    shutil.rmtree(workspace.results / "records")
    workspace.configure(panels={HOSTILE: None})
    workspace.run("results/tables/four_period.csv")
    assert {file.name for file in workspace.results.glob("panels/*")} == {
        "other.parquet", mine.name,
    }  # fmt: skip
