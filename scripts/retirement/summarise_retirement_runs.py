"""Summarise the retirement Monte Carlo across runs."""

import pandas as pd

from eulerbounds.pipeline import step
from eulerbounds.studies.retirement.estimation.run_summary import summary
from eulerbounds.tabular import load_csv, save_csv


def main() -> None:
    args = step.arguments(
        __doc__, estimates="each shard's estimates...", output="bias and coverage (.csv)"
    ).parse_args()
    save_csv(args.output, summary(pd.concat(map(load_csv, args.estimates), ignore_index=True)))


if __name__ == "__main__":
    step.run(main)
