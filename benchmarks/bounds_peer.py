"""All of `bounds`, against just the paper's two regressions in pandas and pyfixest.

Both read the same synthetic Parquet file, in a fresh process, and their imports count.
"""

import argparse
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from panel_size import in_fresh_process, peak_gigabytes, write_panel

SPLIT_AGE, AGREEMENT = 45, 1e-9


def ours(path: Path) -> list[float]:
    from eulerbounds.api.bounds import bounds

    return list(bounds(path, synthetic=True).estimates["estimate"])


def with_pyfixest(path: Path) -> list[float]:
    """The lower and the upper bound of each group, with errors clustered by household."""
    import numpy as np
    import pandas as pd
    import pyfixest

    rows = pd.read_parquet(path).sort_values(["household", "year"])
    rows["growth"] = np.log(rows["consumption"])
    steps = rows.groupby("household")[["growth", "kids", "year"]].diff()
    pairs = rows.assign(growth=steps["growth"], change=steps["kids"])
    pairs = pairs[(steps["year"] == 1) & rows["age"].between(20, 59)]
    pairs["cohort_mean"] = pairs.groupby(["year", "age"])["change"].transform("mean")
    return [
        float(pyfixest.feols(formula, group[ages], vcov={"CRV1": "household"}).coef().iloc[0])
        for _, group in pairs.groupby("group")
        for formula, ages in (
            ("growth ~ change | year", group["age"] >= SPLIT_AGE),
            ("growth ~ 1 | year | change ~ cohort_mean", group["age"] <= SPLIT_AGE),
        )
    ]


def measured(
    program: Callable[[Path], list[float]], path: Path
) -> tuple[float, float, list[float]]:
    """Seconds, peak gigabytes, and the estimates."""
    start = time.perf_counter()
    estimates = program(path)
    return time.perf_counter() - start, peak_gigabytes(), estimates


def require_agreement(first: list[float], second: list[float]) -> None:
    gap = max(abs(one - other) for one, other in zip(first, second, strict=True))
    if not gap <= AGREEMENT:
        raise SystemExit(f"error: the estimates differ by {gap:.2g}, so the times do not compare.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=3_000_000)
    parser.add_argument("--repeats", type=int, default=5)
    args = parser.parse_args()
    programs = {"eulerbounds": ours, "pandas and pyfixest": with_pyfixest}
    runs: dict[str, list[tuple[float, float, list[float]]]] = {name: [] for name in programs}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "synthetic.parquet")
        in_fresh_process(write_panel, path, args.rows)
        for _ in range(args.repeats):
            for name, program in programs.items():
                runs[name].append(in_fresh_process(measured, program, path))
            require_agreement(*(found[-1][2] for found in runs.values()))
    seconds = {name: median(time for time, _, _ in found) for name, found in runs.items()}
    peaks = {name: max(peak for _, peak, _ in found) for name, found in runs.items()}
    print("| Program | Seconds | To the peer | Peak GB | To the peer |\n|:--|--:|--:|--:|--:|")
    for name in programs:
        cells = [
            f"{one[name]:.2f} | {one[name] / one['pandas and pyfixest']:.2f}"
            for one in (seconds, peaks)
        ]
        print(f"| {name} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
