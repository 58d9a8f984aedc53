"""The files that a script depends on, against what Python really imports."""

import subprocess
import sys

import pytest

from eulerbounds.sources import PACKAGE, source_files

LOADED = (
    "import runpy, sys; runpy.run_path(sys.argv[1]); print(*(module.__file__ for name, module in "
    "sys.modules.items() if name.startswith('eulerbounds.')), sep='\\n')"
)


@pytest.mark.parametrize("script", ["simulate", "clean_panel", "structural/structural_panel"])
def test_every_module_that_a_script_loads_is_followed(project, script):
    path = project / f"scripts/{script}.py"
    done = subprocess.run([sys.executable, "-c", LOADED, path], capture_output=True, text=True)
    assert set(done.stdout.splitlines()) <= set(map(str, source_files(path).values()))
    assert done.stdout, done.stderr


def test_the_whole_api_counts_only_for_a_script_that_uses_it(tmp_path):
    (tmp_path / "api.py").write_text("import eulerbounds as eb")
    (tmp_path / "part.py").write_text("from eulerbounds import files")
    assert PACKAGE / "model/egm.py" in source_files(tmp_path / "api.py").values()
    assert set(source_files(tmp_path / "part.py")) == {"script part.py", "files.py", "errors.py"}
