"""Solve and simulate some kinds of household in one scenario."""

from eulerbounds.errors import InputError
from eulerbounds.pipeline import step
from eulerbounds.studies.retirement.lives import lives
from eulerbounds.studies.retirement.lives_file import save_lives
from eulerbounds.studies.retirement.model.kinds import kinds
from eulerbounds.studies.retirement.settings import Population


def main() -> None:
    parser = step.arguments(__doc__, settings=Population, output="a row for each household (.npz)")
    parser.add_argument("--kinds", type=step.run_range, metavar="FIRST-LAST", help="all by default")
    args = parser.parse_args()
    every = range(len(kinds(args.settings.model.entry)))
    if (chosen := args.kinds or every)[-1] not in every:
        raise InputError(f"--kinds: this model has the kinds 0-{every[-1]}. Choose among them.")
    table = lives(args.settings, step.progress(chosen, "kinds"))
    save_lives(args.output, args.settings.scenario, table)


if __name__ == "__main__":
    step.run(main)
