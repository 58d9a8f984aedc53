"""Time and peak memory of the bounds on synthetic panels of growing size. Needs Linux or macOS."""

import argparse
import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path
from typing import Any

WAVES = 10
RSS_BYTES = 1 if sys.platform == "darwin" else 1024
FORMATS = ["csv", "parquet"]
PANEL, WITHOUT_IDS, WITH_IDS = "a panel", "cross-sections", "cross-sections with ids"


def write_panel(
    path: Path, rows: int, ids: bool = True, wealth: bool = False, groups: int = 2
) -> None:
    """One measure, with the rows in random order. With `wealth`, half save."""
    import numpy as np
    import pyarrow as pa
    import pyarrow.csv
    import pyarrow.parquet

    rng = np.random.default_rng(0)
    shape = (rows // WAVES, WAVES)
    household = np.arange(shape[0])[:, None]
    age = rng.integers(20, 51, (shape[0], 1)) + np.arange(WAVES)
    kids = rng.binomial(3, np.clip(0.7 - np.abs(age - 38) / 30, 0.05, 1))
    columns = {
        "household": household,
        "year": 2000 + np.arange(WAVES),
        "age": age,
        "kids": kids,
        "consumption": np.exp(10 + 0.1 * kids + rng.normal(0, 0.3, shape)).round(2),
        "group": household % groups,
    }
    if wealth:
        columns["income"] = np.full(shape, 30_000)
        columns["wealth"] = rng.lognormal(np.log(15_000), 1, shape).round()
    if not ids:
        del columns["household"]
    order = rng.permutation(shape[0] * WAVES)
    table = pa.table(
        {name: np.broadcast_to(v, shape).ravel()[order] for name, v in columns.items()}
    )
    write = pyarrow.csv.write_csv if path.suffix == ".csv" else pyarrow.parquet.write_table
    write(table, path)


def measure(path: Path, cross_sections: bool, **layout: Any) -> tuple[float, float, str]:
    """Seconds (with imports), peak gigabytes, and the outcome."""
    start = time.perf_counter()
    from eulerbounds.api.bounds import bounds
    from eulerbounds.errors import InputError

    try:
        flow = bounds(path, synthetic=True, cross_sections=cross_sections, **layout).flow
        outcome = f"{flow['remaining'].iloc[-1]:,} {flow['step'].iloc[-1]}"
    except InputError as error:
        outcome = f"refused: {str(error).replace(str(path), path.name)}"
    return time.perf_counter() - start, peak_gigabytes(), outcome


def peak_gigabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * RSS_BYTES / 1e9


def in_fresh_process(function: Callable[..., Any], *arguments: Any) -> Any:
    """So that each peak is that of one run alone."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def fastest(
    rows: int, form: str, turns: int, kinds: list[str], wealth: bool
) -> list[tuple[float, float, str]]:
    """Each kind's best run. They take turns, so that a busy machine slows them alike."""
    with tempfile.TemporaryDirectory() as folder:
        runs = [(Path(folder, f"{kind}.{form}"), kind != PANEL) for kind in kinds]
        for kind, (path, _) in zip(kinds, runs, strict=True):
            in_fresh_process(write_panel, path, rows, kind != WITHOUT_IDS, wealth)
        found = [[in_fresh_process(measure, *run) for run in runs] for _ in range(turns)]
    return [min(of_a_kind) for of_a_kind in zip(*found, strict=True)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[1_000_000, 10_000_000])
    parser.add_argument("--formats", nargs="+", choices=FORMATS, default=FORMATS)
    parser.add_argument("--turns", type=int, default=1, help="runs, of which the fastest counts")
    parser.add_argument(
        "--cross-sections", action="store_true", help="also read the rows as cross-sections"
    )
    parser.add_argument("--wealth", action="store_true", help="with the savers' estimate too")
    args = parser.parse_args()
    kinds = [PANEL, WITHOUT_IDS, WITH_IDS] if args.cross_sections else [PANEL]
    print("| Rows | Format | Read as | Seconds | Peak GB | Over the panel's | Outcome |")
    print("|--:|:--|:--|--:|--:|:--|:--|")
    for rows, form in product(args.rows, args.formats):
        found = fastest(rows, form, args.turns, kinds, args.wealth)
        panel_seconds, panel_peak, _ = found[0]
        for kind, (seconds, peak, outcome) in zip(kinds, found, strict=True):
            print(
                f"| {rows:,} | {form} | {kind} | {seconds:.1f} | {peak:.2f} | "
                f"time {seconds / panel_seconds:.2f}, memory {peak / panel_peak:.2f} | {outcome} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
