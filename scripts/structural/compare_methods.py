"""Apply the Euler estimators, the bounds and the structural estimator to the same panels."""

import pandas as pd
from pydantic import Field

from eulerbounds.model.calibration import Calibration
from eulerbounds.model.settings import Age, Theta
from eulerbounds.model.solver import solve
from eulerbounds.model.tastes import per_child
from eulerbounds.pipeline import step
from eulerbounds.settings import Runs, Settings, number
from eulerbounds.simulation.design import SPLIT_AGE, RunDesign
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.studies.structural.lattice import Lattice
from eulerbounds.studies.structural.monte_carlo import compared_run
from eulerbounds.studies.structural.settings import Comparison
from eulerbounds.tabular import save_csv

DEFAULT = Comparison()


class Experiment(Settings):
    sample: RunDesign = RunDesign()
    runs: Runs = DEFAULT.runs
    measurement_error: float = Field(default=DEFAULT.measurement_error, gt=0)
    split_age: Age = SPLIT_AGE


def main() -> None:
    parser = step.arguments(
        __doc__,
        calibration="the true model, from calibrate.py",
        wrong="the model with a mistaken κ, from calibrate.py",
        settings=Experiment,
        output="a row for each run and method (.csv)",
    )
    parser.add_argument(
        "--theta", type=number(Theta), required=True, help="the true effect of a child"
    )
    args = parser.parse_args()
    settings, wrong = args.settings, Calibration.load(args.wrong)
    policy = solve(Calibration.load(args.calibration), per_child(args.theta))
    simulator = Simulator(policy, **dict(settings.sample))
    error, split_age = settings.measurement_error, settings.split_age
    models = {"structural": Lattice(policy.calibration), "structural_wrong_kappa": Lattice(wrong)}
    rows = [
        {"theta": args.theta} | row
        for run in step.progress(range(settings.runs), str(args.output))
        for row in compared_run(simulator, run, error, models, split_age)
    ]
    save_csv(args.output, pd.DataFrame(rows))


if __name__ == "__main__":
    step.run(main)
