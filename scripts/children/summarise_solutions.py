"""Gather the Euler errors that each solve step reported."""

from pathlib import Path

import pandas as pd

from eulerbounds.files import load_json
from eulerbounds.pipeline import step
from eulerbounds.studies.children.cell_lists import LabelledCells
from eulerbounds.tabular import save_csv


def main() -> None:
    parser = step.arguments(__doc__, settings=LabelledCells, output="the table (.csv)")
    parser.add_argument("--errors", type=Path, nargs="*", required=True, help="from solve.py")
    args = parser.parse_args()
    rows = [labels | load_json(path) for labels, path in args.settings.beside(args.errors)]
    save_csv(args.output, pd.DataFrame(rows, columns=["scenario", "theta", "mean", "max"]))


if __name__ == "__main__":
    step.run(main)
