"""We delete or replace only what we made, and only when asked or when making it again."""

import json
import re
import shutil

from eulerbounds.pipeline.names import slug
from workspace import HOSTILE

GROUP = b"=1+1"  # in the tiny survey's rows, and in every table made from them


def holders(workspace, text):
    return {name for name, content in workspace.read("**/*").items() if text in content}


def set_aside(workspace):
    return {name.split("/", 2)[2]: held for name, held in workspace.read("set_aside/**/*").items()}


def test_a_forgotten_panel_is_kept_and_named_and_left_out_of_the_report(workspace):
    (workspace.results / "panels/mine.bounds.json").write_text("saved by hand")
    (workspace.results / "panels/.partial-notes").write_text("saved by hand")
    before = workspace.read("**/*")
    workspace.configure(panels={HOSTILE: None})
    printed = workspace.own_run("table2")
    assert len(re.findall(f"results/ also holds results of .*: {slug(HOSTILE)}", printed)) == 1
    assert workspace.read("**/*") == before
    workspace.run()
    assert "report.html" not in holders(workspace, GROUP)
    assert all(workspace.read("**/*")[name] == before[name] for name in before if "panels/" in name)


def test_clean_lists_and_then_removes_all_that_was_made_from_a_panel(workspace):
    workspace.configure(structural={"panel": HOSTILE}, panels={HOSTILE: {"layout": {"trim": 0.01}}})
    workspace.run("results/tables/panel_bounds.csv", "results/tables/structural_first_stage.csv")
    assert "no recorded result" in workspace.clean("--yes")
    assert {"tables/structural_first_stage.md", "report.html"} <= holders(workspace, GROUP)
    (rows,) = workspace.results.glob("panels/*.parquet")
    shutil.copy(rows, rows.with_name("my copy.parquet"))
    with (workspace.results / "tables/table3.tex").open("a") as table:
        table.write("% =1+1 is my group")
    workspace.configure(structural={"panel": None}, panels={HOSTILE: None})
    before, listing = workspace.snapshot(), workspace.clean()
    assert workspace.snapshot() == before
    assert "Nothing was removed" in listing
    listed, changed, unrecorded = (
        set(re.findall("^  results/(.*)", part, re.MULTILINE)) for part in listing.split("These ")
    )
    assert (changed, unrecorded) == ({"tables/table3.tex"}, {"panels/my copy.parquet"})
    files = set(workspace.read("**/*"))
    workspace.clean("--yes")
    gone = files - set(workspace.read("**/*"))
    assert {name for name in gone if not re.match("logs/|settings/|records/", name)} == listed
    assert holders(workspace, GROUP) == changed | unrecorded
    assert workspace.stale("table2", "figure4") == set()
    assert "also holds" not in workspace.run("table2")


def test_clean_removes_an_old_scenario_and_nothing_that_a_run_needs(workspace, tmp_path):
    outside = tmp_path / "outside.txt"
    shutil.copy(workspace.results / "calibration/mine.npz", outside)
    record = workspace.results / "records/calibration/mine.npz.json"
    content = json.loads(record.read_text())
    content["outputs"]["../../outside.txt"] = content["outputs"]["calibration/mine.npz"]
    record.write_text(json.dumps(content))
    workspace.configure(scenarios={"mine": None})
    workspace.run()
    assert "results/calibration/mine.npz" in workspace.clean("--yes")
    assert not list(workspace.results.rglob("mine*"))
    assert outside.exists()
    assert workspace.stale() == set()


def test_an_edited_output_is_set_aside_even_if_its_step_then_fails(workspace):
    table = workspace.results / "tables/table3.tex"
    made = table.read_bytes()
    table.write_text("my edit")
    workspace.run("table3", "--dry-run")
    assert not (workspace.results / "set_aside").exists()
    workspace.edit("studies/children/tables/paper.py", "\ndef table3", "\n1 / 0\ndef table3")
    printed = workspace.own_run("table3", fails=True)
    place = re.search(r"warning: results/tables/table3.tex is not .* moved to (\S+)", printed)[1]
    assert (workspace.folder / place).read_text() == "my edit"
    workspace.edit("studies/children/tables/paper.py", "\n1 / 0", "")
    table.write_text("my second edit")
    workspace.run("table3")
    assert table.read_bytes() == made
    kept = workspace.read("set_aside/**/*").values()
    assert sorted(kept) == [b"my edit", b"my second edit"]


def test_without_records_only_the_files_that_come_out_differently_are_kept(workspace):
    variant = min(workspace.results.glob("variants/*"))
    (variant / ".notes").write_text("my notes")
    (workspace.results / "tables/four_period.csv").write_text("my table")
    shutil.rmtree(workspace.results / "records")
    printed = workspace.run("results/tables/four_period.csv", f"results/variants/{variant.name}")
    assert printed.count("there is no record that eulerbounds wrote") == 1
    assert set_aside(workspace) == {
        f"variants/{variant.name}/.notes": b"my notes", "tables/four_period.csv": b"my table",
    }  # fmt: skip
