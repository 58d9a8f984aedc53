"""What is due follows from what files hold, and never from their times or from .snakemake/."""

import random
import shutil
import subprocess

import pytest
from filelock import FileLock

from workspace import Workspace, outputs_in, rewrite_in_secret

FOUR_PERIOD = "results/tables/four_period.csv"


def test_a_new_beta_survives_a_dry_run_and_a_copy(workspace, built, tmp_path):
    workspace.configure(scenarios={"mine": {"beta": 0.90}})
    due = workspace.stale()
    subprocess.run(["cp", "-r", workspace.folder, tmp_path / "copied"], check=True)
    copied = Workspace(tmp_path / "copied")
    assert outputs_in(copied.run()) == due
    clean = copied.without_results(tmp_path / "clean")
    clean.run("monte_carlo")
    assert copied.read("tables/monte_carlo.csv") == clean.read("tables/monte_carlo.csv")
    assert copied.read("tables/monte_carlo.csv") != built.read("tables/monte_carlo.csv")
    assert copied.reported_settings()["scenarios"]["mine"]["beta"] == 0.90


def test_no_time_and_no_loss_of_metadata_reruns_a_fresh_result(workspace):
    workspace.scramble_times(random.Random(1))
    assert workspace.stale() == set()
    shutil.rmtree(workspace.folder / ".snakemake")
    log = workspace.run("--dry-run")
    assert "Nothing to be done" in log
    assert "provenance" not in log


def test_results_stay_fresh_under_another_name_and_away_from_the_project(workspace, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    for name in ("tiny.yaml", "my $urvey.csv"):
        shutil.copy(workspace.folder / name, tmp_path / "elsewhere")
    workspace.results.rename(tmp_path / "kept")
    elsewhere = Workspace(tmp_path / "elsewhere")
    elsewhere.configure(results=str(tmp_path / "kept"))
    assert "Nothing to be done" in elsewhere.run("--snakefile", workspace.folder / "Snakefile")


def test_an_input_from_the_future_fails_no_job(workspace, built):
    (workspace.results / "tables/monte_carlo.csv").unlink()
    workspace.scramble_times(random.Random(2))
    workspace.run("monte_carlo")
    assert workspace.differences_from(built) == set()


def test_a_dry_run_writes_nothing_and_needs_no_lock(workspace, tmp_path):
    workspace.configure(split_age=35, panels=None)
    with FileLock(workspace.results / ".lock"):
        before = workspace.snapshot()
        assert "Changed settings: settings/estimate/mine/0.5.json" in workspace.run("--dry-run")
        workspace.run("--summary")
        assert workspace.snapshot() == before
    new = workspace.without_results(tmp_path / "new")
    assert "report.html" in new.stale()
    assert not new.results.exists()


def test_deleted_outputs_are_made_again(workspace, built):
    patterns = ["tables/panel_bounds.csv", "tables/four_period.csv", "variants/*/theta_*.npz"]
    patterns += ["tables/panel_gmm.csv", "panels/*.parquet", "settings/sample.json"]
    for name in workspace.read(*patterns):
        (workspace.results / name).unlink()
    tables = {f"tables/{name}.csv" for name in ("panel_bounds", "four_period", "bounds_map")}
    tables.add("tables/sensitivity.csv")
    assert tables <= workspace.stale()
    workspace.run(*(f"results/{name}" for name in tables))
    assert workspace.differences_from(built) == set()
    assert workspace.stale() == set()  # the same bytes came back, so the exhibits still hold


def test_an_output_or_record_that_was_changed_is_not_trusted(workspace):
    table = workspace.results / "tables/table2.tex"
    rewrite_in_secret(table, table.read_text().replace("0", "1"))
    (workspace.results / "records/tables/table4.csv.json").write_text('{"format_version": 1, "ma')
    assert workspace.stale() == {"report.html", *workspace.read("tables/table[24].*")}


def test_code_edited_to_the_same_size_and_time_is_the_code_that_runs(workspace, monkeypatch):
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
    file = workspace.folder / "workflow/lib/eulerbounds/studies/children/four_period/tables.py"
    speaking = "\npath_table = lambda given, old=path_table: print('version', 1) or old(given)\n"
    file.write_text(file.read_text() + speaking)
    workspace.run(FOUR_PERIOD)
    rewrite_in_secret(file, file.read_text().replace("'version', 1", "'version', 2"))
    workspace.run(FOUR_PERIOD)
    assert b"version 2" in workspace.read("logs/four_period.log")["logs/four_period.log"]


def test_a_step_whose_code_changes_under_it_is_not_recorded(workspace):
    script = workspace.folder / "scripts/children/four_period.py"
    editing = script.read_text() + "    open(__file__, 'a').write('# edited in mid run')\n"
    script.write_text(editing)
    assert "four_period.py changed during this run" in workspace.run(FOUR_PERIOD)
    script.write_text(editing)
    assert "tables/four_period.csv" in workspace.stale(FOUR_PERIOD)


@pytest.mark.parametrize("flags", [["--touch"], ["--touch", "--forceall"]], ids=" ".join)
def test_snakemake_s_touch_passes_nothing_off_as_fresh(workspace, flags):
    workspace.configure(four_period={"growth": 1.1})
    assert "--touch leaves 1 step" in workspace.run(FOUR_PERIOD, *flags)
    assert "tables/four_period.csv" in workspace.stale(FOUR_PERIOD)


def test_rerun_triggers_are_said_to_have_no_effect(workspace):
    workspace.configure(four_period={"growth": 1.1})
    assert "no effect" not in workspace.run("--dry-run", FOUR_PERIOD)
    log = workspace.run("--dry-run", FOUR_PERIOD, "--rerun-triggers", "mtime")
    assert "--rerun-triggers has no effect" in log
    assert "tables/four_period.csv" in outputs_in(log)


def test_a_forced_step_runs_with_all_that_follows_it(workspace):
    assert {"tables/four_period.csv", "figures/figure8.png", "report.html"} <= workspace.stale(
        "--forcerun", "four_period"
    )
