"""Write a synthetic panel of the model's couples."""

from eulerbounds.pipeline import step
from eulerbounds.studies.time_allocation.survey.synthetic import Survey, synthetic_panel
from eulerbounds.synthetic import MARK
from eulerbounds.tabular import save_csv


def main() -> None:
    args = step.arguments(__doc__, settings=Survey, output="the panel (.csv)").parse_args()
    save_csv(args.output, synthetic_panel(args.settings).assign(**MARK))


if __name__ == "__main__":
    step.run(main)
