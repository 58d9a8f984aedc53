"""Measure how often each method's 95% interval holds θ, on synthetic surveys."""

from eulerbounds.errors import InputError
from eulerbounds.model.calibration import Calibration
from eulerbounds.model.solver import solve
from eulerbounds.pipeline import step
from eulerbounds.studies.children.coverage import Surveys, surveys_of
from eulerbounds.studies.children.coverage_step import Experiment, measure
from eulerbounds.studies.children.false_assumptions import unequal_children


def surveys_at(calibration: Calibration, theta: float, given: Experiment) -> Surveys:
    if given.habit:
        raise InputError("habit: this script's households have none. Use habit_coverage.py.")
    taste = unequal_children(theta, given.later_children, given.older_children)
    return surveys_of(solve(calibration, taste), given.design, given, given.seed)


def main() -> None:
    measure(__doc__, surveys_at)


if __name__ == "__main__":
    step.run(main)
