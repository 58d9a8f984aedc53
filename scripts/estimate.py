"""Estimate θ by log-linear OLS and IV, and by GMM, for each run and sample of one cell."""

from eulerbounds.estimators.euler import estimate
from eulerbounds.files import load_json
from eulerbounds.pipeline import step
from eulerbounds.simulation.sums import Sums


def main() -> None:
    args = step.arguments(
        __doc__,
        sums="the cell's shards, from simulate.py...",
        settings="split_age (.json)",
        output="the estimates (.npz)",
    ).parse_args()
    sums = Sums.join([Sums.load(path) for path in args.sums])
    estimate(sums, load_json(args.settings)["split_age"]).save(args.output)


if __name__ == "__main__":
    step.run(main)
