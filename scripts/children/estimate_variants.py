"""Estimate and summarise variants of the model, for the bounds map or the sensitivity table."""

import pandas as pd

from eulerbounds.estimators.euler import estimate
from eulerbounds.pipeline import step
from eulerbounds.simulation.sums import Sums
from eulerbounds.studies.children.cell_lists import VariantCells
from eulerbounds.tabular import save_csv


def main() -> None:
    args = step.arguments(__doc__, settings=VariantCells, output="the summary (.csv)").parse_args()
    rows = [
        cell.labels | row
        for cell in args.settings.cells
        for row in estimate(Sums.load(cell.sums), cell.split_age).summary()
    ]
    save_csv(args.output, pd.DataFrame(rows))


if __name__ == "__main__":
    step.run(main)
