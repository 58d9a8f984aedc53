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
        folder="where to write retirement_{ages,single_ages,years_apart,joint,gains}.csv",
    ).parse_args()
    lives = load_lives(args.lives)
    for name, table in (outcomes(lives) | {"gains": gains(lives, args.settings)}).items():
        save_csv(args.folder / f"retirement_{name}.csv", table)


if __name__ == "__main__":
    step.run(main)
