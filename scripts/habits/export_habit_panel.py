"""Write one run of a design as a synthetic panel."""

from eulerbounds.pipeline import step
from eulerbounds.studies.habits.designs import synthetic_panel
from eulerbounds.studies.habits.settings import OnePanel
from eulerbounds.tabular import save_csv


def main() -> None:
    args = step.arguments(__doc__, settings=OnePanel, output="the panel (.csv)").parse_args()
    save_csv(args.output, synthetic_panel(args.settings))


if __name__ == "__main__":
    step.run(main)
