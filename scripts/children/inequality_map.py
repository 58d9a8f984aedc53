"""Summarise the inequality bounds on the map's variants, and both methods on its false ones."""

from pathlib import Path

import pandas as pd

from eulerbounds.files import load_json
from eulerbounds.pipeline import step
from eulerbounds.simulation.sums import Sums
from eulerbounds.studies.children.inequality_map import map_rows
from eulerbounds.tabular import save_csv


def main() -> None:
    args = step.arguments(
        __doc__,
        settings="`cells`: for each, its `sums` file, `split_age` and `labels` (.json)",
        output="the summary (.csv)",
    ).parse_args()
    rows = []
    for cell in load_json(args.settings)["cells"]:
        sums, labels = Sums.load(Path(cell["sums"])), cell["labels"]
        found = map_rows(sums, cell["split_age"], labels["setting"], labels["value"])
        rows += [labels | row for row in found]
    save_csv(args.output, pd.DataFrame(rows))


if __name__ == "__main__":
    step.run(main)
