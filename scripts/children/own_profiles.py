"""Put the model's profiles by age beside those of the survey that it was calibrated to."""

from eulerbounds.model.calibration import Calibration
from eulerbounds.model.solver import solve
from eulerbounds.model.tastes import per_child
from eulerbounds.pipeline import step
from eulerbounds.studies.children.own_survey.jobs import Comparison
from eulerbounds.studies.children.own_survey.profiles import beside_the_model
from eulerbounds.tabular import save_csv


def main() -> None:
    args = step.arguments(
        __doc__, calibration="from calibrate.py", settings=Comparison, output="the profiles (.csv)"
    ).parse_args()
    given = args.settings
    policy = solve(Calibration.load(args.calibration), per_child(given.theta))
    save_csv(args.output, beside_the_model(given.profiles, policy, given.seed))


if __name__ == "__main__":
    step.run(main)
