"""A copy of the project in a temporary folder, to run and to edit."""

import html
import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import yaml

import forked
from eulerbounds.settings import merged

PARTS = (
    "Snakefile", "config", "data/cex", "data/published", "envs", "profiles", "scripts", "workflow",
)  # fmt: skip
OTHER_SCENARIOS = (
    "probabilistic", "beta975", "beta975_probabilistic", "beta99", "beta99_probabilistic",
    "zero_income", "zero_income_probabilistic",
)  # fmt: skip
# `eulerbounds`, with the copy's library.
OWN_CLI = "import sys; sys.path.insert(0, 'workflow/lib'); import eulerbounds.cli as c; c.main()"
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
    "structural": {
        "monte_carlo": {"runs": 2, "thetas": [0.3], "households": [500], "periods": [5]},
        "comparison": {"runs": 2, "thetas": [0.3], "households": 500},
        "specifications": {"by order and age": None, "differenced": None},
    },
    "solvers": {"runs": 1, "betas": [0.7], "model": {"households": 200, "grid_points": 40}},
}


# Keys that the first release does not know.
NEWER = {
    "coverage": {"designs": {"drift too high": None, "tastes fall with age": {"panels": 2}}},
    "habits": {
        "runs": 2,
        "households": 300,
        "designs": {"weak": None, "easy": None, "easy_children": None},
        "with_children": {"alphas": [0.5], "thetas": [0.5], "households": 2000, "families": 5},
    },
    "time_allocation": {
        "households": 1000,
        "model": {"asset_points": 15, "wage_points": 7, "transitory_nodes": 2, "last_age": 45},
        "synthetic": {"households": 1000},
        "specifications": dict.fromkeys(["joint", "appendix 1", "appendix 2", "selection"]),
        "bounds": {
            "households": 900,
            "birth_ages": [27, 31],
            "cases": dict.fromkeys(
                [
                    "child care costs $2,200",
                    "no taste effect",
                    "no taste effect, and mothers pay to work",
                ]
            ),
        },
        "fit": {"free": ["a_t2"], "bootstrap": 50},
    },
}


class Workspace:
    def __init__(self, folder):
        self.folder, self.results = folder, folder / "results"

    @classmethod
    def create(cls, project, folder, more=NEWER):
        for part in PARTS:
            if not (project / part).exists():  # in an earlier release
                continue
            (folder / part).parent.mkdir(parents=True, exist_ok=True)
            copy = shutil.copytree if (project / part).is_dir() else shutil.copy2
            copy(project / part, folder / part)
        defaults = yaml.safe_load((folder / "config/config.yaml").read_text())
        variants = dict.fromkeys(defaults["sensitivity"]["variants"])
        (folder / "tiny.yaml").write_text(
            yaml.safe_dump(merged(TINY, more) | {"sensitivity": {"variants": variants}})
        )
        return cls(folder)

    def copy_to(self, folder):
        shutil.copytree(self.folder, folder)
        return Workspace(folder)

    def without_results(self, folder):
        shutil.copytree(self.folder, folder, ignore=shutil.ignore_patterns("results", ".snakemake"))
        return Workspace(folder)

    def scramble_times(self, generator):
        """Date every file anywhere from a year ago to a year ahead."""
        for file in sorted(self.folder.rglob("*")):
            # numba would compile again, which is harmless but slow.
            if not file.is_relative_to(self.folder / "workflow/lib"):
                os.utime(file, (time.time() + generator.uniform(-3e7, 3e7),) * 2)

    def configure(self, **changes):
        file = self.folder / "tiny.yaml"
        file.write_text(yaml.safe_dump(merged(yaml.safe_load(file.read_text()), changes)))

    def edit(self, module, old, new):
        file = self.folder / "workflow/lib/eulerbounds" / module
        assert old in file.read_text()
        file.write_text(file.read_text().replace(old, new, 1))

    def command(self, *arguments):
        return [sys.executable, "-m", "snakemake", "--configfile", "tiny.yaml", "-c2", *arguments]

    def run(self, *arguments, fails=False, **options):
        return self._finished(self.command(*arguments), fails, **options)

    def own_command(self, *arguments):
        return [
            sys.executable,
            "-c",
            OWN_CLI,
            "run",
            "--configfile",
            "tiny.yaml",
            "-c2",
            *arguments,
        ]

    def clean(self, *arguments):
        command = [sys.executable, "-c", OWN_CLI, "clean", "--configfile", "tiny.yaml", *arguments]
        return self._finished(command)

    def own_run(self, *arguments, **options):
        return self._finished(self.own_command(*arguments), **options)

    def _finished(self, command, fails=False, **options):
        """With options for `subprocess`, it is a new process, as a user's is."""
        if not options:
            command = [forked.python(), *command[1:]]
        done = subprocess.run(
            command, cwd=self.folder, text=True,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, **options,
        )  # fmt: skip
        assert (done.returncode != 0) == fails, done.stdout[-4000:]
        return done.stdout

    def stale(self, *arguments):
        """The outputs, below results/, of every job that a run would start."""
        return outputs_in(self.run("--dry-run", *arguments))

    def read(self, *patterns):
        files = [
            file for pattern in patterns for file in self.results.glob(pattern) if file.is_file()
        ]
        assert files
        return {file.relative_to(self.results).as_posix(): file.read_bytes() for file in files}

    def snapshot(self):
        """Changes if anything in results/ is added, removed, written or touched."""
        return {
            file: (file.stat().st_mtime_ns, file.is_file() and file.read_bytes())
            for file in (self.results, *self.results.rglob("*"))
            if file.exists()
        }

    def differences_from(self, clean):
        """Files that a run leaves from earlier settings do not count, nor do logs."""
        ours = self.read("**/*")
        return {
            name
            for name, content in clean.read("**/*").items()
            if ours.get(name) != content and not re.match(r"logs/|(.*/)?\.", name)
        }

    def reported_settings(self):
        page = (self.results / "report.html").read_text()
        return yaml.safe_load(html.unescape(re.search(r"<pre>(.*)</pre>", page, re.DOTALL)[1]))


def rewrite_in_secret(file, text):
    """The file keeps its time."""
    times = file.stat()
    file.write_text(text)
    os.utime(file, ns=(times.st_atime_ns, times.st_mtime_ns))


def outputs_in(log, results="results"):
    lines = re.findall(r"^ +output: (.*)$", log, re.MULTILINE)
    files = (file for line in lines for file in line.split(", "))
    return {Path(file).relative_to(results).as_posix() for file in files}
