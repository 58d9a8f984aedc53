"""Gather the Euler errors that each solve step reported."""

import pandas as pd

from eulerbounds.files import load_json
from eulerbounds.pipeline import step
from eulerbounds.tabular import save_csv


def main() -> None:
    args = step.arguments(
        __doc__,
        errors="from solve.py...",
        settings="`cells`: the labels of each, in the same order (.json)",
        output="the table (.csv)",
    ).parse_args()
    cells = zip(load_json(args.settings)["cells"], args.errors, strict=True)
    rows = [labels | load_json(path) for labels, path in cells]
    save_csv(args.output, pd.DataFrame(rows, columns=["scenario", "theta", "mean", "max"]))


if __name__ == "__main__":
    step.run(main)
