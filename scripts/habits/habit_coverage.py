"""Measure how often each interval for a child's effect holds θ, if households have a habit."""

from eulerbounds.model.calibration import Calibration
from eulerbounds.pipeline import step
from eulerbounds.studies.children.coverage import Surveys
from eulerbounds.studies.children.coverage_step import Experiment, measure
from eulerbounds.studies.habits.with_children import panels_with_habit


def surveys_at(calibration: Calibration, theta: float, given: Experiment) -> Surveys:
    panels = panels_with_habit(calibration, given.habit, theta, given.design, given.seed)
    return Surveys(calibration, given.seed, panels)


def main() -> None:
    measure(__doc__, surveys_at)


if __name__ == "__main__":
    step.run(main)
