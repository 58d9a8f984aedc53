"""Summarise the habit Monte Carlo across runs."""

import pandas as pd

from eulerbounds.pipeline import step
from eulerbounds.studies.habits.summary import summaries
from eulerbounds.tabular import load_csv, save_csv


def main() -> None:
    args = step.arguments(
        __doc__,
        estimates="each shard's estimates.csv...",
        statistics="each shard's statistics.csv...",
        folder="where to write habits_{monte_carlo,coverage,statistics}.csv",
    ).parse_args()
    estimates, statistics = (
        pd.concat(map(load_csv, files), ignore_index=True)
        for files in (args.estimates, args.statistics)
    )
    for name, table in summaries(estimates, statistics).items():
        save_csv(args.folder / f"habits_{name}.csv", table)


if __name__ == "__main__":
    step.run(main)
