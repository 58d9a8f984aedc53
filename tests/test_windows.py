"""As much of Windows as Linux can show: its encoding, and the modules that it lacks."""

import os
import subprocess
import sys

import pytest

from synthetic import synthetic_panel

PROGRAM = """
import sys
sys.modules.update(resource=None)
import eulerbounds as eb
from eulerbounds.cli import main
result = eb.bounds("hh.csv")
print(result, result.details())
sys.argv[1:] = ["bounds", "hh.csv", "--output", "result.csv"]
main()
sys.platform, sys.argv[1:] = "win32", ["run"]
main()
"""


@pytest.mark.slow
def test_bounds_print_in_cp1252_and_the_pipeline_is_refused(tmp_path):
    synthetic_panel(households=100).to_csv(tmp_path / "hh.csv", index=False)
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    command = [sys.executable, "-c", PROGRAM]
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
    assert "theta/rho" in run.stdout.decode("cp1252")
    assert "θ/ρ" in run.stderr.decode()
    assert run.stderr.decode().splitlines()[-1].startswith("error: the pipeline")
    assert sorted(file.name for file in tmp_path.iterdir()) == ["hh.csv", "result.csv"]
