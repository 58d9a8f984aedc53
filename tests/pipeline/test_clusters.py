"""Other machines, as far as stand-ins allow. .ci/slurm and .ci/conda have the real programs."""

import errno
import json
import os
import re
import subprocess
import sys

import pytest
import yaml

from eulerbounds.pipeline import job_status
from eulerbounds.pipeline.results import Results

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


def test_a_submitted_job_gets_no_warm_server_and_is_recorded_as_it_ran(workspace, tmp_path):
    # This node has another numpy than the machine that submits.
    (node := tmp_path / "node/numpy-9.9.dist-info").mkdir(parents=True)
    (node / "METADATA").write_text("Name: numpy\nVersion: 9.9\n")
    submit = tmp_path / "submit"
    submit.write_text(
        f'#!/bin/sh\necho "$PATH" >{tmp_path}/path\n'
        f'PYTHONPATH="$PYTHONPATH:{node.parent}" sh "$1" >/dev/null 2>&1; echo 1\n'
    )
    submit.chmod(0o755)
    cluster = ["--executor", "cluster-generic", "--cluster-generic-submit-cmd", submit, "-j1"]
    target = "results/sums/baseline/theta_0.5/runs_0-1.npz"
    (workspace.folder / target).unlink()
    printed = workspace.run(
        target, *cluster, "--seconds-between-status-checks", "1", env=os.environ
    )
    assert "/eulerbounds-" not in (tmp_path / "path").read_text()
    assert "warning: steps ran with numpy 9.9, where this run expects" in printed
    record = json.loads((workspace.results / f"records/{target[8:]}.json").read_text())
    assert record["made_from"]["libraries"]["numpy"] == "9.9"
    assert "Changed libraries: numpy" in workspace.run(target, "--dry-run")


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
        ("echo 'job_state = U'", "echo OUT_OF_MEMORY", "failed", "failed"),
        ("echo 'job_state = U'", "echo DEADLINE", "failed", "failed"),
        ("echo 'job_state = U'", "exit 127", "running", "running"),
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


@pytest.mark.slow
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
