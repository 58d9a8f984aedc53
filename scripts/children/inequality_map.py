"""Summarise the inequality bounds on the map's variants, and both methods on its false ones."""

import pandas as pd

from eulerbounds.pipeline import step
from eulerbounds.simulation.sums import Sums
from eulerbounds.studies.children.cell_lists import VariantCells
from eulerbounds.studies.children.inequality_map import map_rows
from eulerbounds.tabular import save_csv


def main() -> None:
    parser = step.arguments(__doc__, settings=VariantCells, output="the summary (.csv)")
    note = "If the label `setting` is drift_error or taste_fall, `value` is its size."
    parser.epilog = f"{parser.epilog}\n{note}"
    args = parser.parse_args()
    rows = []
    for cell in args.settings.cells:
        setting, value = cell.labels.get("setting", ""), cell.labels.get("value", 0.0)
        found = map_rows(Sums.load(cell.sums), cell.split_age, setting, value)
        rows += [cell.labels | row for row in found]
    save_csv(args.output, pd.DataFrame(rows))


if __name__ == "__main__":
    step.run(main)
