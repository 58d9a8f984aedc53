"""Try every method on synthetic surveys like the user's, at one θ and one size."""

from eulerbounds.model.calibration import Calibration
from eulerbounds.pipeline import step
from eulerbounds.studies.children.own_survey.jobs import Trial
from eulerbounds.studies.children.own_survey.trial import records
from eulerbounds.synthetic import RESULT_MARK
from eulerbounds.tabular import save_csv


def main() -> None:
    args = step.arguments(
        __doc__,
        calibration="from calibrate.py",
        settings=Trial,
        output="each method's record (.csv)",
    ).parse_args()
    runs = step.progress(range(args.settings.surveys), "surveys like yours")
    table = records(Calibration.load(args.calibration), args.settings, runs)
    save_csv(args.output, table.assign(**RESULT_MARK))


if __name__ == "__main__":
    step.run(main)
