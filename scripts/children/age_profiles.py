"""Tabulate the calibration, and simulated income, consumption and wealth, by age."""

import pandas as pd

from eulerbounds.model.calibration import Calibration
from eulerbounds.model.settings import Thetas
from eulerbounds.model.solver import solve
from eulerbounds.model.tastes import per_child
from eulerbounds.pipeline import step
from eulerbounds.settings import Count, Settings
from eulerbounds.simulation.design import HOUSEHOLDS, SEED, Seed
from eulerbounds.simulation.profiles import age_profiles, calibration_profiles
from eulerbounds.tabular import save_csv


class Households(Settings):
    households: Count = HOUSEHOLDS
    seed: Seed = SEED


class Profiles(Settings):
    thetas: Thetas = (0, 0.5)
    sample: Households = Households()


def main() -> None:
    args = step.arguments(
        __doc__,
        calibration="from calibrate.py",
        settings=Profiles,
        inputs="where to write income growth and birth hazards by age (.csv)",
        output="simulated means by θ and age (.csv)",
    ).parse_args()
    calibration, settings = Calibration.load(args.calibration), args.settings
    tables = {
        theta: age_profiles(solve(calibration, per_child(theta)), **dict(settings.sample))
        for theta in settings.thetas
    }
    save_csv(args.inputs, calibration_profiles(calibration))
    save_csv(args.output, pd.concat(tables, names=["theta"]).reset_index("theta"))


if __name__ == "__main__":
    step.run(main)
