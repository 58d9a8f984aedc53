"""Estimate and summarise variants of the model, for the bounds map or the sensitivity table."""

from pathlib import Path

import pandas as pd

from eulerbounds.estimators.euler import estimate
from eulerbounds.files import load_json
from eulerbounds.pipeline import step
from eulerbounds.simulation.sums import Sums
from eulerbounds.tabular import save_csv


def main() -> None:
    args = step.arguments(
        __doc__,
        settings="`cells`: for each, its `sums` file, `split_age` and `labels` (.json)",
        output="the summary (.csv)",
    ).parse_args()
    rows = [
        cell["labels"] | row
        for cell in load_json(args.settings)["cells"]
        for row in estimate(Sums.load(Path(cell["sums"])), cell["split_age"]).summary()
    ]
    save_csv(args.output, pd.DataFrame(rows))


if __name__ == "__main__":
    step.run(main)
