"""Tabulate retirement by age, joint retirement and the reforms' fiscal gains."""

from eulerbounds.pipeline import step
from eulerbounds.studies.retirement.gains import gains
from eulerbounds.studies.retirement.lives_file import load_lives
from eulerbounds.studies.retirement.outcomes import outcomes
from eulerbounds.studies.retirement.settings import Reforms
from eulerbounds.tabular import save_csv


def main() -> None:
    args = step.arguments(
        __doc__,
        lives="every shard of every scenario...",
        settings=Reforms,
        folder="where to write retirement_ages.csv and the other tables",
    ).parse_args()
    lives = load_lives(args.lives)
    tables = outcomes(lives, args.settings.only_for_gains) | {"gains": gains(lives, args.settings)}
    for name, table in tables.items():
        save_csv(args.folder / f"retirement_{name}.csv", table)


if __name__ == "__main__":
    step.run(main)
