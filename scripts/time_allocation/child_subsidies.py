"""Compare a subsidy for young children with one for mothers' work, at the same cost."""

from pathlib import Path

from eulerbounds.pipeline import step
from eulerbounds.studies.time_allocation.outcomes.subsidies import subsidies
from eulerbounds.studies.time_allocation.settings import Population, Subsidy
from eulerbounds.tabular import save_csv


class Experiment(Subsidy, Population):
    pass


def main() -> None:
    parser = step.arguments(__doc__, settings=Experiment, output="a table")
    parser.add_argument("--sizes", type=Path, help="also write the second at several sizes here")
    args = parser.parse_args()
    equal_cost, sizes = subsidies(args.settings, args.settings.subsidy)
    save_csv(args.output, equal_cost)
    if args.sizes:
        save_csv(args.sizes, sizes)


if __name__ == "__main__":
    step.run(main)
