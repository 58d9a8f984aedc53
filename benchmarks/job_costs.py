"""The time and memory of each rule in a finished run, from its logs."""

import re
from pathlib import Path

import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.pipeline import step

COST = re.compile(r"([\d.]+) s of processor time, (\d+) MB at most")


def main() -> None:
    parser = step.arguments(__doc__)
    parser.add_argument("--logs", type=Path, default=Path("results/logs"))
    folder = parser.parse_args().logs
    jobs = [
        (Path(log.relative_to(folder).parts[0]).stem, float(cost[1]), int(cost[2]))
        for log in folder.rglob("*.log")
        if (cost := COST.search(log.read_text(encoding="utf-8")))
    ]
    if not jobs:
        raise InputError(f"{folder} has no logs. Run the pipeline first, or give --logs.")
    rules = pd.DataFrame(jobs, columns=["rule", "seconds", "megabytes"]).groupby("rule")
    table = rules.agg(
        jobs=("seconds", "size"),
        seconds=("seconds", "sum"),
        longest=("seconds", "max"),
        megabytes=("megabytes", "max"),
    )
    print(table.sort_values("seconds", ascending=False).to_markdown())


if __name__ == "__main__":
    step.run(main)
