"""A job that the server forks behaves as `python SCRIPT` would."""

import os
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import eulerbounds as eb
from eulerbounds.pipeline.warm.launch import start_server, stop_server

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the server runs on Linux alone")
ECHO = """
import os, sys
print(sys.argv[1:], os.getcwd(), os.environ["WORD"], sys.stdin.read())
sys.exit(int(sys.argv[1]) if sys.argv[1].isdigit() else sys.argv[1])
"""
FORKED = "import sys; print(sys._getframe().f_back is not None)"


@pytest.fixture
def python(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", os.environ["PATH"])
    monkeypatch.setenv("EULERBOUNDS_SCRIPTS", str(tmp_path))
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    monkeypatch.delenv("EULERBOUNDS_WARM", raising=False)

    def start(text, *arguments, command="python", **variables):
        (tmp_path / "a script.py").write_text(text)
        return subprocess.Popen(
            [command, tmp_path / "a script.py", *arguments], cwd=tmp_path, text=True,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
            env=os.environ | variables,
        )  # fmt: skip

    yield start
    stop_server()


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.01)
    return condition()


@pytest.mark.parametrize("status", ["0", "3", "error: θ is $wrong"])
def test_arguments_streams_folder_and_status_pass_through(python, status):
    start_server()
    both = [
        python(ECHO, status, "a b", "", command=c, WORD="é") for c in ("python", sys.executable)
    ]
    forked, plain = [(*job.communicate("typed"), job.returncode) for job in both]
    assert forked == plain
    assert python(FORKED).communicate()[0] == "True\n"


@pytest.mark.slow
def test_compiled_code_is_loaded_once_for_all_jobs(python):
    eb.solve(0.5, grid_points=10)
    start_server()
    script = "from eulerbounds.model import egm; print(len(egm._invert_euler.signatures) > 0)"
    assert python(script).communicate()[0] == "True\n"
    assert python(script, command=sys.executable).communicate()[0] == "False\n"


def test_jobs_start_in_the_usual_way_when_the_server_cannot_help(python, monkeypatch):
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}:{os.environ['PATH']}")
    monkeypatch.setenv("EULERBOUNDS_WARM", "0")
    start_server()
    assert python(FORKED).communicate()[0] == "False\n"
    monkeypatch.setenv("EULERBOUNDS_WARM", "off")
    with pytest.raises(eb.InputError, match="Set it to 0 or 1"):
        start_server()
    monkeypatch.delenv("EULERBOUNDS_WARM")
    start_server()
    assert python(FORKED, OMP_NUM_THREADS="2").communicate()[0] == "False\n"


def test_an_edit_in_mid_run_ends_the_forking(python, project, tmp_path, monkeypatch):
    library = tmp_path / "lib"
    subprocess.run(["cp", "-r", project / "workflow/lib", library], check=True)
    monkeypatch.setenv("PYTHONPATH", str(library))
    start_server()
    script = f"from eulerbounds import files; print(files.FORMAT_VERSION); {FORKED}"
    assert python(script).communicate()[0] == "1\nTrue\n"
    file = library / "eulerbounds/files.py"
    file.write_text(file.read_text().replace("FORMAT_VERSION = 1", "FORMAT_VERSION = 77"))
    assert python(script).communicate()[0] == "77\nFalse\n"


@pytest.mark.parametrize("ended", ["client", "run"])
def test_nothing_outlives_the_run(python, ended):
    start_server()
    folder = Path(os.environ["PATH"].partition(":")[0])
    client = python("import os, time; print(os.getpid(), flush=True); time.sleep(600)")
    job = psutil.Process(int(client.stdout.readline()))
    client.kill() if ended == "client" else stop_server()
    assert client.communicate(timeout=60)[0] == ""  # the job has closed its output
    assert eventually(lambda: not job.is_running() or job.status() == psutil.STATUS_ZOMBIE)
    stop_server()
    assert eventually(lambda: not folder.exists())
