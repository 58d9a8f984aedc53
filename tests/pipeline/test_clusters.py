"""Other machines, as far as stand-ins allow. .ci/slurm has a real scheduler."""

import errno
import json
import os
import re
import subprocess
import sys
import sysconfig

import pytest
import yaml

from eulerbounds.pipeline import job_status
from eulerbounds.pipeline.results import Results

# Does what Snakemake asks of conda. Its environment has our packages, but not our library.
CONDA = f"""#!/usr/bin/env bash
home=$(dirname "$(dirname "$0")")
case "$*" in
    "info --json") echo '{{"conda_prefix": "'$home'", "platform": "linux-64"}}' ;;
    clean*) ;;
    --version) echo conda 25.1.0 ;;
    config*) echo '{{"get": {{"channel_priority": "strict"}}}}' ;;
    "env create"*)
        "{sys.executable}" -m venv --without-pip "${{@: -1}}"
        for packages in "${{@: -1}}"/lib/*/site-packages; do
            echo "{sysconfig.get_path("purelib")}" >"$packages/pinned.pth"
        done ;;
    *) exit 1 ;;
esac
"""
PBS_PRO_HISTORY = "[ $2 = -x ] && echo 'job_state = F Exit_status = -29' || echo Job has finished"


def commands(folder, monkeypatch, **scripts):
    (folder / "bin").mkdir()
    for name, text in scripts.items():
        (folder / "bin" / name).write_text(text if text[:2] == "#!" else f"#!/bin/sh\n{text}\n")
        (folder / "bin" / name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{folder / 'bin'}:{os.environ['PATH']}")


def test_the_conda_environment_stands_alone_with_the_same_pins(project):
    def pins(name):
        return re.findall("^[^#\n].*", (project / f"envs/{name}.txt").read_text(), re.MULTILINE)

    studies = [rules.stem for rules in project.glob("workflow/rules/*.smk")]
    lists = ["requirements", *(name for name in studies if (project / f"envs/{name}.txt").exists())]
    environment = yaml.safe_load((project / "envs/environment.yaml").read_text())
    expected = {pin for name in lists for pin in pins(name)}
    assert set(environment["dependencies"][-1]["pip"]) == expected


def test_a_conda_job_finds_the_library_and_is_recorded_with_its_pins(built, tmp_path, monkeypatch):
    workspace = built.without_results(tmp_path / "plain")  # see docs/clusters.md on spaces
    commands(tmp_path, monkeypatch, conda=CONDA, activate='PATH="$1/bin:$PATH"')
    script = workspace.folder / "scripts/calibrate.py"
    script.write_text(script.read_text() + "    print(sys.prefix, step.__file__)\n")
    file = workspace.folder / "envs/environment.yaml"
    file.write_text(re.sub(r"numpy==.*", "numpy==9.9", file.read_text()))
    workspace.own_run("results/calibration/mine.npz", "--software-deployment-method", "conda")
    prefix, library = (workspace.results / "logs/calibrate/mine.log").read_text().split()[-2:]
    assert prefix.startswith(f"{workspace.folder}/.snakemake/conda/")
    assert library.startswith(f"{workspace.folder}/workflow/lib/")
    assert workspace.read("calibration/*") == built.read("calibration/mine.npz")
    record = json.loads((workspace.results / "records/calibration/mine.npz.json").read_text())
    assert record["made_from"]["libraries"]["numpy"] == "9.9"


@pytest.mark.parametrize(
    ("qstat", "squeue", "at_once", "later"),
    [
        ("echo '  job_state = Q'", "exit 127", "running", "running"),
        ("echo 'job_state = C'; echo 'exit_status = 271'", "exit 127", "failed", "failed"),
        ("echo 'job_state = C'; echo 'exit_status = 0'", "exit 127", "success", "success"),
        ("echo 'job_state = C'; echo 'exit_status = 0'", "echo CANCELLED", "failed", "failed"),
        (PBS_PRO_HISTORY, "exit 127", "failed", "failed"),
        ("echo 'qstat: Unknown Job Id 7.head' >&2; exit 153", "exit 127", "running", "failed"),
        ("echo 'cannot connect to server' >&2; exit 1", "exit 127", "running", "running"),
        ("echo 'job_state = C'", "echo CANCELLED", "failed", "failed"),
        ("exit 127", "echo TIMEOUT", "failed", "failed"),
        ("exit 127", "echo PENDING", "running", "running"),
        ("exit 127", "echo Invalid job id specified >&2; exit 1", "running", "failed"),
    ],
)  # fmt: skip
def test_a_job_without_a_note_is_as_its_scheduler_says(
    tmp_path, monkeypatch, qstat, squeue, at_once, later
):
    commands(tmp_path, monkeypatch, qstat=qstat, squeue=squeue)
    monkeypatch.setenv(job_status.NOTES_VARIABLE, str(tmp_path / "notes"))
    assert job_status.job_status("7.head") == at_once
    monkeypatch.setattr(job_status, "LATENCY_SECONDS", -1)
    assert job_status.job_status("7.head") == later


@pytest.mark.parametrize(("job", "status"), [("true", "success"), ("false", "failed")])
def test_a_job_that_the_scheduler_forgot_is_known_by_its_note(
    project, tmp_path, monkeypatch, job, status
):
    commands(tmp_path, monkeypatch, qstat="echo Unknown Job Id")
    monkeypatch.setenv(job_status.NOTES_VARIABLE, str(tmp_path / "my notes"))
    template = (project / "workflow/profiles/generic/jobscript.sh").read_text()
    script = template.format(properties="{}", exec_job=f"cd / && {job} && exit 0 || exit 1")
    subprocess.run(["sh", "-c", script], env=os.environ | {"PBS_JOBID": "7.head"})
    assert job_status.job_status("7.head") == status
    assert not list((tmp_path / "my notes").iterdir())


def test_the_memory_check_knows_a_cluster_from_this_machine(workspace, monkeypatch):
    workspace.edit("pipeline/resources.py", "int(psutil.virtual_memory().total)", "10**9")
    large = ["monte_carlo", "--dry-run", "--config", "households=1e8"]
    assert "households: needs about 4 GB" in workspace.run(*large, fails=True)
    assert "mem_mb=45" in workspace.run(*large, "--profile", "workflow/profiles/slurm")


@pytest.mark.parametrize("profile", ["slurm", "generic"])
def test_a_missing_plugin_names_the_extra(project, tmp_path, profile):
    hiding = (
        "import pkgutil; every = pkgutil.iter_modules; pkgutil.iter_modules = lambda *given: "
        "[found for found in every(*given) if 'executor_plugin_' not in found.name]; "
        "from eulerbounds.cli import main; main()"
    )
    command = [sys.executable, "-c", hiding, "run", "--profile", f"workflow/profiles/{profile}"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert re.fullmatch(r"error: .* plugin is not installed.*\.\[cluster\].*\n", done.stderr)


@pytest.mark.filterwarnings("ignore:flock not supported")
def test_the_lock_holds_on_a_file_system_without_flock(tmp_path, monkeypatch):
    def no_flock(*_):
        raise OSError(errno.ENOSYS, "Function not implemented")

    monkeypatch.setattr("fcntl.flock", no_flock)
    Results(tmp_path).lock()
    monkeypatch.setattr("eulerbounds.pipeline.results._locks", {})
    with pytest.raises(ValueError, match="Another run is writing"):
        Results(tmp_path).lock()


def test_a_read_only_home_and_library(workspace, tmp_path):
    # A file where a folder should be stops even root.
    model = workspace.folder / "workflow/lib/eulerbounds/model"
    subprocess.run(["rm", "-rf", model / "__pycache__"], check=True)
    (model / "__pycache__").touch()
    kept = {key: value for key, value in os.environ.items() if not re.match("XDG_|MPL|NUMBA", key)}
    locked = kept | {"HOME": os.devnull, "TMPDIR": str(tmp_path)}
    printed = workspace.own_run("figure8", "--forcerun", "figure", env=locked)
    assert printed.startswith("Running 1 step.\nRan 1 step")
    assert "atplotlib" not in (workspace.results / "logs/figure/figure8.log").read_text()
    program = "from eulerbounds.model.egm import _invert_euler as k; print(k.stats.cache_path)"
    command = [sys.executable, "-c", program]
    done = subprocess.run(command, cwd=model.parents[1], env=locked, capture_output=True, text=True)
    assert done.stdout.startswith(f"{tmp_path}/eulerbounds-cache-{os.getuid()}/"), done.stderr
