"""Apply the bounds on children to couples whose work changes with a birth."""

from eulerbounds.pipeline import step
from eulerbounds.studies.time_allocation.outcomes.bounds import BoundsDesign, bounds_on_couples
from eulerbounds.tabular import save_csv


def main() -> None:
    args = step.arguments(__doc__, settings=BoundsDesign, output="a table").parse_args()
    save_csv(args.output, bounds_on_couples(args.settings))


if __name__ == "__main__":
    step.run(main)
