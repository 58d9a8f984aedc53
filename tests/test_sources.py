"""The files that a script depends on, against what Python really imports."""

import subprocess
import sys

import pytest
from packaging.requirements import Requirement

from eulerbounds.sources import PACKAGE, pins_in, source_files

LOADED = (
    "import runpy, sys; runpy.run_path(sys.argv[1]); print(*(module.__file__ for name, module in "
    "sys.modules.items() if name.startswith('eulerbounds.')), sep='\\n')"
)


@pytest.mark.slow
@pytest.mark.parametrize("script", ["simulate", "clean_panel", "structural/structural_panel"])
def test_every_module_that_a_script_loads_is_followed(project, script):
    path = project / f"scripts/{script}.py"
    done = subprocess.run([sys.executable, "-c", LOADED, path], capture_output=True, text=True)
    assert set(done.stdout.splitlines()) <= set(map(str, source_files(path).values()))
    assert done.stdout, done.stderr


@pytest.mark.parametrize(
    "text",
    [
        "def f():\n    try:\n        pass\n    except OSError:\n        IMPORT\ndef g(): pass",
        "class A:\n    match 1:\n        case 1: IMPORT\n@property\ndef g(): pass",
        "IMPORT\nTEXT = '''import\ndef f():\n'''",
        "IMPORT\n@important\ndef f(): pass",
    ],
)
def test_an_import_is_found_wherever_it_stands(tmp_path, text):
    (tmp_path / "part.py").write_text(text.replace("IMPORT", "from eulerbounds import errors"))
    assert set(source_files(tmp_path / "part.py")) == {"script part.py", "errors.py"}


def test_the_whole_api_counts_only_for_a_script_that_uses_it(tmp_path):
    (tmp_path / "api.py").write_text("import eulerbounds as eb")
    (tmp_path / "part.py").write_text("from eulerbounds import files")
    assert PACKAGE / "model/egm.py" in source_files(tmp_path / "api.py").values()
    assert set(source_files(tmp_path / "part.py")) == {"script part.py", "files.py", "errors.py"}


@pytest.mark.parametrize("system", [("linux", "x86_64"), ("darwin", "x86_64"), ("darwin", "arm64")])
def test_the_pins_are_those_that_pip_would_take(project, monkeypatch, system):
    lines = (project / "envs/requirements.txt").read_text().splitlines()
    machine = dict(zip(("sys_platform", "platform_machine"), system, strict=True))
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    expected = {
        pin.name: str(pin.specifier)[2:]
        for pin in pins
        if not pin.marker or pin.marker.evaluate(machine)
    }
    monkeypatch.setattr("sys.platform", system[0])
    monkeypatch.setattr("platform.machine", lambda: system[1])
    assert pins_in(project / "envs/requirements.txt") == expected
    assert expected.items() <= pins_in(project / "envs/environment.yaml").items()
