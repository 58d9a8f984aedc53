"""Time whole runs, and the first install, in turns with those of an earlier commit."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.pipeline import step
from eulerbounds.pipeline.project import ROOT
from eulerbounds.settings import Count, number
from eulerbounds.tabular import save_csv

COMMAND = [sys.executable, "-c", "from eulerbounds.cli import main; main()"]
RUN = [*COMMAND, "run"]
WORKS = {
    "install": ["bash", "run", "--version"],
    "quick": [*RUN, "--configfile", "config/quick.yaml"],
    "warm": RUN,  # the default run, once the quick config has compiled the code
    "exhibits": RUN,  # today's code makes those that the earlier commit has
}
STUDIES = ("structural", "habits", "time_fit", "retirement")


def unpack(commit: str, folder: Path) -> None:
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True)
    if archive.returncode:
        raise InputError(f"{ROOT} has no commit {commit}. Use a full git clone.")
    folder.mkdir()
    subprocess.run(["tar", "-x"], cwd=folder, input=archive.stdout, check=True)


def seconds(command: list[str], folder: Path) -> float:
    """A new folder has no results, no compiled code and no downloaded packages."""
    caches = {name: str(folder / "cache") for name in ("UV_CACHE_DIR", "PIP_CACHE_DIR")}
    environment = os.environ | caches | {"PYTHONPATH": str(folder / "workflow" / "lib")}
    started = time.perf_counter()
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    if done.returncode:
        raise InputError(f"A run failed, with these last words:\n{done.stderr[-1000:]}")
    return time.perf_counter() - started


def one_turn(work: str, commit: str, config: Path | None) -> tuple[float, float]:
    command = WORKS.get(work) or [*RUN, work, *(["--configfile", str(config)] if config else [])]
    with tempfile.TemporaryDirectory() as scratch:
        before, now = Path(scratch, "before"), Path(scratch, "now")
        unpack(commit, before)
        unpack("HEAD", now)
        for folder in (before, now) if work == "warm" else ():
            seconds([*WORKS["quick"], "--config", "results=first"], folder)
        earlier = seconds(command, before)
        made = [*before.glob("results/tables/*.tex"), *before.glob("results/figures/*.pdf")]
        targets = [file.stem for file in made] if work == "exhibits" else []
        shutil.rmtree(before)
        return seconds([*command, *targets], now), earlier


def main() -> None:
    parser = step.arguments(f"{__doc__} Today's code is the last commit.")
    parser.add_argument("--output", type=Path, default=Path("results/benchmarks/whole_runs.csv"))
    parser.add_argument("--against", default="64578ea", help="default: the first release")
    parser.add_argument("--works", nargs="+", choices=[*WORKS, *STUDIES], default=list(WORKS))
    parser.add_argument("--turns", type=number(Count), default=2)
    parser.add_argument("--configfile", type=Path, help="for the studies; use absolute paths in it")
    args = parser.parse_args()
    if args.configfile and not {*args.works} <= {*STUDIES}:
        raise InputError(f"--configfile is for the works {', '.join(STUDIES)}. Give only those.")
    config = args.configfile and args.configfile.resolve()
    turns = [work for work in args.works for _ in range(args.turns)]
    rows = [(work, *one_turn(work, args.against, config)) for work in step.progress(turns, "turns")]
    table = pd.DataFrame(rows, columns=["work", "seconds", "earlier_seconds"])
    table["ratio"] = table["seconds"] / table["earlier_seconds"]
    save_csv(args.output, table)
    print(table.round(2).to_string(index=False))


if __name__ == "__main__":
    step.run(main)
