"""Time and peak memory of the bounds on a synthetic roster in ten files, with ten of spending."""

import argparse
import tempfile
from functools import partial
from itertools import product
from pathlib import Path

from panel_size import WAVES, in_fresh_process, measure

MEMBERS = {"age": "years", "wife": {"sex": [2], "relation": [1, 2]}}
FORMATS = ["csv", "dta", "parquet"]


def write_wave(folder: Path, people: int, form: str, wave: int) -> None:
    """Two adults and on average two children in each household, in random order."""
    import numpy as np
    import pandas as pd

    households = people // 4
    age = np.random.default_rng(0).integers(20, 51, households) + wave
    rng = np.random.default_rng([0, wave])
    kids = rng.multinomial(2 * households, (share := np.exp(-np.abs(age - 38) / 10)) / share.sum())
    ids = np.arange(households)
    roster = {
        "household": np.concatenate([ids, ids, ids.repeat(kids)]),
        "years": np.concatenate([age + 2, age, rng.integers(0, 18, kids.sum())]),
        "sex": np.concatenate([np.repeat([1, 2], households), rng.integers(1, 3, kids.sum())]),
        "relation": np.repeat([1, 2, 3], [households, households, kids.sum()]),
    }
    spent = np.exp(10 + 0.1 * kids + rng.normal(0, 0.3, households)).round(2)
    for name, table in (("people", roster), ("spending", {"household": ids, "consumption": spent})):
        rows = pd.DataFrame(table).sample(frac=1, random_state=wave)
        path = folder / f"{name}{2000 + wave}.{form}"
        if form == "dta":
            rows.to_stata(path, write_index=False)
        else:
            getattr(rows, f"to_{form}")(path, index=False)


def write_survey(folder: Path, people: int, form: str) -> None:
    for wave in range(WAVES):
        write_wave(folder, people // WAVES, form, wave)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, nargs="+", default=[2_500_000, 5_000_000, 10_000_000])
    parser.add_argument("--formats", nargs="+", choices=FORMATS, default=FORMATS)
    args = parser.parse_args()
    print("| People | Format | Seconds | Peak GB | Outcome |\n|--:|:--|--:|--:|:--|")
    for people, form in product(args.people, args.formats):
        with tempfile.TemporaryDirectory() as folder:
            in_fresh_process(write_survey, Path(folder), people, form)
            bounds = partial(measure, Path(folder, "*"), False, members=MEMBERS)
            seconds, peak, outcome = in_fresh_process(bounds)
        print(f"| {people:,} | {form} | {seconds:.1f} | {peak:.2f} | {outcome} |", flush=True)


if __name__ == "__main__":
    main()
