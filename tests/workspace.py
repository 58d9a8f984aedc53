"""A copy of the project in a temporary folder, to run and to edit."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import yaml

from eulerbounds.settings.base import merged

PARTS = ("Snakefile", "config", "data/published", "envs", "profiles", "scripts", "workflow")
OTHER_SCENARIOS = (
    "probabilistic", "beta975", "beta975_probabilistic", "beta99", "beta99_probabilistic",
    "zero_income", "zero_income_probabilistic",
)  # fmt: skip
HOSTILE = "<b>&_%$=1+1"
TINY = {
    "households": 500,
    "table_scenarios": ["baseline"],
    "thetas": [0.5],
    "runs": 4,
    "shard_runs": 2,
    "figure_thetas": [0.5],
    "figure_runs": 2,
    "model": {"grid_points": 20, "quadrature_nodes": 3},
    "scenarios": dict.fromkeys(OTHER_SCENARIOS) | {"mine": {"beta": 0.96, "gamma": 0.97}},
    "panels": {HOSTILE: {"path": "my $urvey.csv", "synthetic": True}},
    "coverage": {"panels": 2, "thetas": [0.5]},
    "bounds_map": {"thetas": [0.5], "growth_scale": [], "beta": [], "kappa": [], "split_age": [40]},
    "style": {"dpi": 40},
}


class Workspace:
    def __init__(self, folder):
        self.folder, self.results = folder, folder / "results"

    @classmethod
    def create(cls, project, folder):
        for part in PARTS:
            (folder / part).parent.mkdir(parents=True, exist_ok=True)
            copy = shutil.copytree if (project / part).is_dir() else shutil.copy2
            copy(project / part, folder / part)
        defaults = yaml.safe_load((folder / "config/config.yaml").read_text())
        variants = dict.fromkeys(defaults["sensitivity"]["variants"])
        (folder / "tiny.yaml").write_text(
            yaml.safe_dump(TINY | {"sensitivity": {"variants": variants}})
        )
        return cls(folder)

    def copy_to(self, folder):
        shutil.copytree(self.folder, folder)
        return Workspace(folder)

    def configure(self, **changes):
        file = self.folder / "tiny.yaml"
        file.write_text(yaml.safe_dump(merged(yaml.safe_load(file.read_text()), changes)))

    def edit(self, module, old, new):
        file = self.folder / "workflow/lib/eulerbounds" / module
        assert old in file.read_text()
        file.write_text(file.read_text().replace(old, new))

    def command(self, *arguments):
        return [sys.executable, "-m", "snakemake", "--configfile", "tiny.yaml", "-c2", *arguments]

    def run(self, *arguments, fails=False, **options):
        done = subprocess.run(
            self.command(*arguments), cwd=self.folder, text=True,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, **options,
        )  # fmt: skip
        assert (done.returncode != 0) == fails, done.stdout[-4000:]
        return done.stdout

    def stale(self, *arguments):
        """The outputs, below results/, of every job that a run would start."""
        lines = re.findall(r"^ +output: (.*)$", self.run("--dry-run", *arguments), re.MULTILINE)
        return {
            Path(file).relative_to("results").as_posix()
            for line in lines
            for file in line.split(", ")
        }

    def read(self, *patterns):
        files = [
            file for pattern in patterns for file in self.results.glob(pattern) if file.is_file()
        ]
        assert files
        return {file.relative_to(self.results).as_posix(): file.read_bytes() for file in files}
