"""A Snakemake whose private parts have changed is refused before any step runs."""

import os
import shutil
from importlib import metadata
from pathlib import Path

import pytest
import snakemake


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("self._reason", "self._reasons", "_reason"),
        ("register_running", "mark_running", "dag.register_running("),
        ("check_output_mtime(", "check_times(", "check_output_mtime"),
        ("def incomplete_external", "async def incomplete_external", "is called in another way"),
        ("_dag = DAG(", "_dag = snakemake.dag.DAG(", "_dag = DAG("),
        ("PathModifier", "PathChanger", "PathModifier"),
        # Every name is still there, but Snakemake asks for no reason of ours.
        ("reason = self.reason(job)\n", "reason = self._reason[job]\n", "would not make results/"),
    ],
)
def test_a_stale_result_never_passes_as_fresh(workspace, tmp_path, old, new, cause):
    copy = shutil.copytree(Path(snakemake.__file__).parent, tmp_path / "other/snakemake")
    for file in (file for file in copy.rglob("*.py") if old in file.read_text()):
        file.write_text(file.read_text().replace(old, new))
    workspace.configure(four_period={"growth": 1.2})
    before, other = workspace.snapshot(), os.environ | {"PYTHONPATH": str(copy.parent)}
    printed = workspace.own_run("results/tables/four_period.csv", fails=True, env=other)
    (line,) = printed.splitlines()
    assert cause in line
    assert line.endswith(f"pip install snakemake=={metadata.version('snakemake')}")
    assert workspace.snapshot() == before
