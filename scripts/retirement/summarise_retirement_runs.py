"""Summarise the retirement Monte Carlo across runs."""

import sys

import pandas as pd

from eulerbounds.pipeline import step
from eulerbounds.studies.retirement.estimation.run_summary import summary
from eulerbounds.tabular import load_csv, save_csv


def main() -> None:
    args = step.arguments(
        __doc__, estimates="each shard's estimates...", output="bias and coverage (.csv)"
    ).parse_args()
    table = summary(pd.concat(map(load_csv, args.estimates), ignore_index=True))
    if failed := table["failed"].max():
        print(
            f"warning: {failed} of {table['runs'].max()} runs did not converge, or did not "
            "identify a parameter. Check free, households and max_steps in retirement.monte_carlo.",
            file=sys.stderr,
        )
    save_csv(args.output, table)


if __name__ == "__main__":
    step.run(main)
