"""Tabulate wealth by age, and regress both spouses' retiring in one year, as the chapter does."""

from eulerbounds.pipeline import step
from eulerbounds.studies.retirement.registers import register_tables
from eulerbounds.studies.retirement.settings import Population
from eulerbounds.tabular import save_csv


def main() -> None:
    args = step.arguments(
        __doc__, settings=Population, folder="where to write wealth.csv and same_year.csv"
    ).parse_args()
    for name, table in register_tables(args.settings).items():
        table.insert(0, "scenario", args.settings.scenario)
        save_csv(args.folder / f"{name}.csv", table)


if __name__ == "__main__":
    step.run(main)
