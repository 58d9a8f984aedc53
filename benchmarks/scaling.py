"""How the cost of solving and simulating changes with ρ, households and cores, as ratios."""

import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import eulerbounds as eb
from eulerbounds.pipeline import step
from eulerbounds.tabular import save_csv

HOUSEHOLD_YEARS = 50_000 * 29  # in a run: a household stops at the end of its window


def seconds(*works: Callable[[], object], repeats: int = 9) -> list[float]:
    """Median wall-clock times. The works take turns, as a shared machine's speed drifts."""
    times = np.empty((repeats, len(works)))
    for repeat, column in np.ndindex(times.shape):
        started = time.perf_counter()
        works[column]()
        times[repeat, column] = time.perf_counter() - started
    return list(np.median(times, axis=0))


def shard(first: int) -> None:
    eb.simulate(eb.solve(0.5), range(first, first + 100))


def shards_on(cores: int) -> None:
    with ProcessPoolExecutor(cores) as pool:
        list(pool.map(shard, range(0, 400, 100)))


def main() -> None:
    parser = step.arguments(__doc__)
    parser.add_argument("--output", type=Path, default=Path("results/benchmarks/scaling.csv"))
    args = parser.parse_args()
    usual, other = eb.solve(0.5), eb.solve(0.5, rho=3.3)
    # With no births, one small policy serves everyone and never leaves the fastest cache.
    small = eb.solve(0.5, hazard={"log_odds_shift": -50})
    runs, generator = partial(eb.simulate, usual, 50), np.random.default_rng(0)

    def normals() -> None:
        for _ in range(50):
            generator.standard_normal(2 * HOUSEHOLD_YEARS, dtype=np.float32)

    pairs: dict[str, tuple[Callable[[], object], Callable[[], object]]] = {
        "solve: ρ = 3.3 over ρ = 2": (partial(eb.solve, 0.5, rho=3.3), partial(eb.solve, 0.5)),
        "simulate: ρ = 3.3 over ρ = 2": (partial(eb.simulate, other, 50), runs),
        "simulate: ten times the households": (partial(runs, households=500_000), runs),
        "simulate: one core over two": (partial(shards_on, 1), partial(shards_on, 2)),
        "simulate over NumPy's drawing of the normals alone": (runs, normals),
        "simulate over the same with one birth schedule": (runs, partial(eb.simulate, small, 50)),
    }
    rows = [(name, *seconds(*pairs[name])) for name in step.progress(list(pairs), "comparisons")]
    table = pd.DataFrame(rows, columns=["comparison", "seconds", "against_seconds"])
    table["ratio"] = table["seconds"] / table["against_seconds"]
    save_csv(args.output, table)
    print(table.round(3).to_string(index=False))
    print(f"A household-year takes {seconds(runs)[0] / 50 / HOUSEHOLD_YEARS * 1e9:.1f} ns.")


if __name__ == "__main__":
    step.run(main)
