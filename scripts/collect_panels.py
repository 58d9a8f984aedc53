"""Gather the results of every panel into tables."""

from eulerbounds.estimators.panel.collection import collect
from eulerbounds.estimators.panel.result import BoundsResult
from eulerbounds.files import load_json
from eulerbounds.pipeline import step
from eulerbounds.tabular import save_csv


def main() -> None:
    args = step.arguments(
        __doc__,
        results="from panel_bounds.py...",
        settings="`paper`: the names of the panels that are the paper's own (.json)",
        folder="where to write panel_*.csv",
    ).parse_args()
    results = [BoundsResult.load(path) for path in args.results]
    for name, table in collect(results, load_json(args.settings)["paper"]).items():
        save_csv(args.folder / f"panel_{name}.csv", table)


if __name__ == "__main__":
    step.run(main)
