"""Time and peak memory of `eulerbounds bounds`, in turns with an earlier commit's."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd
import yaml
from panel_size import RSS_BYTES, in_fresh_process, write_panel
from roster_size import MEMBERS, write_wave
from whole_runs import COMMAND, unpack

from eulerbounds.errors import InputError
from eulerbounds.pipeline import step
from eulerbounds.pipeline.project import ROOT
from eulerbounds.settings import Count, number

WORKS = ("rows", "groups", "roster")
IMPORTS = [sys.executable, "-c", "import pandas, scipy.special"]


def synthetic_survey(work: str, folder: Path) -> list[str]:
    """Write it, and give the command's arguments."""
    if work == "roster":
        for wave in range(3):
            write_wave(folder, 4 * 600_000, "parquet", wave)
        (layout := folder / "roster.yaml").write_text(yaml.safe_dump({"members": MEMBERS}))
        return [str(folder / "*.parquet"), "--layout", str(layout)]
    rows, groups = (3_000_000, 2) if work == "rows" else (300_000, 100)
    write_panel(folder / "panel.parquet", rows, groups=groups)
    return [str(folder / "panel.parquet")]


def cost(command: list[str], project: Path) -> dict[str, float]:
    environment = os.environ | {"PYTHONPATH": str(project / "workflow" / "lib")}
    with tempfile.TemporaryFile("w+") as printed:
        started = time.perf_counter()
        child = subprocess.Popen(command, env=environment, stdout=printed, stderr=printed)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - started
        if status:
            printed.seek(0)
            raise InputError(f"A command failed, with these last words:\n{printed.read()[-1000:]}")
    return {
        "seconds": seconds,
        "processor seconds": usage.ru_utime + usage.ru_stime,
        "peak GB": usage.ru_maxrss * RSS_BYTES / 1e9,
    }


def compared(arguments: list[str], earlier: Path, turns: int) -> pd.DataFrame:
    """Medians, after a first turn that warms the caches."""
    bounds = [*COMMAND, "bounds", *arguments]
    programs = {"now": (bounds, ROOT), "earlier": (bounds, earlier), "imports": (IMPORTS, ROOT)}
    rows = [
        {"program": name, "turn": turn} | cost(*program)
        for turn in range(turns + 1)
        for name, program in programs.items()
    ]
    table = pd.DataFrame(rows).query("turn > 0").drop(columns="turn").groupby("program").median().T
    return table.assign(
        over_earlier=table["now"] / table["earlier"], over_imports=table["now"] / table["imports"]
    )


def main() -> None:
    parser = step.arguments(f"{__doc__} `imports` is the cost of pandas and scipy.special alone.")
    parser.add_argument("--against", required=True, metavar="COMMIT")
    parser.add_argument("--works", nargs="*", choices=WORKS, default=WORKS)
    parser.add_argument("--psid", metavar="FILE", help="also time the PSID's data4estimation.dta")
    parser.add_argument("--turns", type=number(Count), default=3)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        unpack(args.against, earlier := Path(scratch, "earlier"))
        surveys = {"PSID": [args.psid, "--layout", "bps2016"]} if args.psid else {}
        for work in args.works:
            (folder := Path(scratch, work)).mkdir()
            surveys[f"{work} (synthetic)"] = in_fresh_process(synthetic_survey, work, folder)
        for name, arguments in surveys.items():
            print(f"\n{name}\n{compared(arguments, earlier, args.turns).round(2)}", flush=True)


if __name__ == "__main__":
    step.run(main)
