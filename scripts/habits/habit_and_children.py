"""Bound the effect of children on the main paper's households, when they also have a habit."""

import pandas as pd

from eulerbounds.model.calibration import Calibration
from eulerbounds.model.settings import Theta
from eulerbounds.pipeline import step
from eulerbounds.settings import number
from eulerbounds.studies.habits.settings import Alpha
from eulerbounds.studies.habits.with_children import HabitCase, bounds_with_habit
from eulerbounds.tabular import save_csv


def main() -> None:
    parser = step.arguments(
        __doc__, calibration="from calibrate.py", settings=HabitCase, output="the bounds (.csv)"
    )
    parser.add_argument("--alpha", type=number(Alpha), required=True, help="the habit's strength")
    parser.add_argument("--theta", type=number(Theta), required=True, help="the effect of a child")
    args = parser.parse_args()
    calibration = Calibration.load(args.calibration)
    rows = bounds_with_habit(calibration, args.alpha, args.theta, args.settings)
    save_csv(args.output, pd.DataFrame(rows))


if __name__ == "__main__":
    step.run(main)
