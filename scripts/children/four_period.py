"""Solve the four-period model and its variants."""

from eulerbounds.pipeline import step
from eulerbounds.studies.children.four_period.tables import estimate_table, path_table, policy_table
from eulerbounds.studies.children.settings import FourPeriod
from eulerbounds.tabular import save_csv


def main() -> None:
    args = step.arguments(
        __doc__,
        settings=FourPeriod,
        estimates="estimates by variant and θ (.csv)",
        paths="consumption and wealth by period (.csv)",
        policies="period-0 consumption functions (.csv)",
    ).parse_args()
    settings = args.settings
    save_csv(args.estimates, estimate_table(settings))
    save_csv(args.paths, path_table(settings))
    save_csv(args.policies, policy_table(settings))


if __name__ == "__main__":
    step.run(main)
