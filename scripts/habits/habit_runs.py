"""Simulate a shard of one design's runs, and apply every estimator with and without noise."""

from eulerbounds.pipeline import step
from eulerbounds.studies.habits.monte_carlo import run_design
from eulerbounds.studies.habits.settings import Experiment
from eulerbounds.tabular import save_csv


def main() -> None:
    parser = step.arguments(
        __doc__, settings=Experiment, folder="where to write estimates.csv and statistics.csv"
    )
    parser.add_argument("--runs", type=step.run_range, required=True, metavar="FIRST-LAST")
    args = parser.parse_args()
    for name, table in run_design(args.settings, step.progress(args.runs, "runs")).items():
        save_csv(args.folder / f"{name}.csv", table)


if __name__ == "__main__":
    step.run(main)
