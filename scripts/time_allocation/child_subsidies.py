"""Compare a subsidy for young children with one for mothers' work, at the same cost."""

from eulerbounds.pipeline import step
from eulerbounds.studies.time_allocation.outcomes.subsidies import subsidies
from eulerbounds.studies.time_allocation.settings import Population, Subsidy
from eulerbounds.tabular import save_csv


class Experiment(Subsidy, Population):
    pass


def main() -> None:
    args = step.arguments(__doc__, settings=Experiment, output="a table").parse_args()
    save_csv(args.output, subsidies(args.settings, args.settings.subsidy))


if __name__ == "__main__":
    step.run(main)
