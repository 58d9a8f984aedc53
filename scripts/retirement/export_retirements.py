"""Write a synthetic panel of the retirement model's households."""

from eulerbounds.pipeline import step
from eulerbounds.studies.retirement.estimation.synthetic import as_file, synthetic_panel
from eulerbounds.studies.retirement.settings import Survey
from eulerbounds.tabular import save_csv


def main() -> None:
    args = step.arguments(__doc__, settings=Survey, output="the panel (.csv)").parse_args()
    save_csv(args.output, as_file(synthetic_panel(args.settings, 0)))


if __name__ == "__main__":
    step.run(main)
