"""Solve and simulate a variant of the model at several θ, for a few runs each."""

from eulerbounds.model.calibration import Calibration
from eulerbounds.model.settings import Theta
from eulerbounds.model.solver import solve
from eulerbounds.model.tastes import per_child
from eulerbounds.pipeline import step
from eulerbounds.settings import number
from eulerbounds.simulation.design import RunDesign
from eulerbounds.simulation.simulator import Simulator


def theta_as_typed(text: str) -> str:
    """It names a file."""
    number(Theta)(text)
    return text


def main() -> None:
    parser = step.arguments(
        __doc__,
        calibration="from calibrate.py",
        settings=RunDesign,
        output="a folder for theta_*.npz",
    )
    parser.add_argument("--thetas", nargs="+", type=theta_as_typed, required=True, metavar="THETA")
    parser.add_argument("--runs", type=step.run_range, required=True, metavar="FIRST-LAST")
    args = parser.parse_args()
    calibration, settings = Calibration.load(args.calibration), dict(args.settings)
    for theta in step.progress(args.thetas, str(args.output)):
        simulator = Simulator(solve(calibration, per_child(float(theta))), **settings)
        simulator.sums(args.runs).save(args.output / f"theta_{theta}.npz")


if __name__ == "__main__":
    step.run(main)
