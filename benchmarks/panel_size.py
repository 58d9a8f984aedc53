"""Time and peak memory of the bounds on synthetic panels of growing size. Needs Linux or macOS."""

import argparse
import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

WAVES = 10


def write_panel(path: Path, rows: int) -> None:
    """Two groups and one measure, with the rows in random order."""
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
        "group": household % 2,
    }
    order = rng.permutation(shape[0] * WAVES)
    table = pa.table(
        {name: np.broadcast_to(v, shape).ravel()[order] for name, v in columns.items()}
    )
    write = pyarrow.csv.write_csv if path.suffix == ".csv" else pyarrow.parquet.write_table
    write(table, path)


def measure(path: Path) -> tuple[float, float, str]:
    """Seconds (with imports), peak gigabytes, and the outcome."""
    start = time.perf_counter()
    from eulerbounds.api.bounds import bounds
    from eulerbounds.errors import InputError

    try:
        outcome = f"{bounds(path, synthetic=True).flow['remaining'].iloc[-1]:,} pairs"
    except InputError as error:
        outcome = f"refused: {str(error).replace(str(path), path.name)}"
    return time.perf_counter() - start, peak_gigabytes(), outcome


def peak_gigabytes() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e9


def in_fresh_process(function: Callable[..., Any], *arguments: Any) -> Any:
    """So that each peak is that of one run alone."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[1_000_000, 10_000_000])
    args = parser.parse_args()
    print("| Rows | Format | Seconds | Peak GB | Outcome |\n|--:|:--|--:|--:|:--|")
    for rows in args.rows:
        for form in ("csv", "parquet"):
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, f"synthetic.{form}")
                in_fresh_process(write_panel, path, rows)
                seconds, peak, outcome = in_fresh_process(measure, path)
            print(f"| {rows:,} | {form} | {seconds:.1f} | {peak:.2f} | {outcome} |", flush=True)


if __name__ == "__main__":
    main()
