"""Summarise each cell's estimates across runs."""

import pandas as pd

from eulerbounds.estimators.estimates import Estimates
from eulerbounds.files import load_json
from eulerbounds.pipeline import step
from eulerbounds.tabular import save_csv


def main() -> None:
    args = step.arguments(
        __doc__,
        estimates="from estimate.py...",
        settings="`cells`: the labels of each, in the same order (.json)",
        output="the summary (.csv)",
    ).parse_args()
    cells = zip(load_json(args.settings)["cells"], args.estimates, strict=True)
    rows = [labels | row for labels, path in cells for row in Estimates.load(path).summary()]
    save_csv(args.output, pd.DataFrame(rows))


if __name__ == "__main__":
    step.run(main)
