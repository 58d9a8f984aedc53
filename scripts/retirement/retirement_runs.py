"""Simulate a shard of the Monte Carlo's panels, and estimate on each."""

from eulerbounds.pipeline import step
from eulerbounds.studies.retirement.estimation.monte_carlo import estimate_runs
from eulerbounds.studies.retirement.settings import Experiment
from eulerbounds.tabular import save_csv


def main() -> None:
    parser = step.arguments(__doc__, settings=Experiment, output="the estimates (.csv)")
    parser.add_argument("--runs", type=step.run_range, required=True, metavar="FIRST-LAST")
    args = parser.parse_args()
    save_csv(args.output, estimate_runs(args.settings, step.progress(args.runs, "runs")))


if __name__ == "__main__":
    step.run(main)
