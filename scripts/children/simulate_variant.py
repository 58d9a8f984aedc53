"""Solve and simulate a variant of the model at several θ, for a few runs each."""

from eulerbounds.files import load_json
from eulerbounds.model.calibration import Calibration
from eulerbounds.model.solver import solve
from eulerbounds.model.tastes import per_child
from eulerbounds.pipeline import step
from eulerbounds.simulation.simulator import Simulator


def main() -> None:
    parser = step.arguments(
        __doc__,
        calibration="from calibrate.py",
        settings="households, window and seed (.json)",
        output="a folder for theta_*.npz",
    )
    parser.add_argument("--thetas", nargs="+", required=True, metavar="THETA")
    parser.add_argument("--runs", type=step.run_range, required=True, metavar="FIRST-LAST")
    args = parser.parse_args()
    calibration, settings = Calibration.load(args.calibration), load_json(args.settings)
    for theta in step.progress(args.thetas, str(args.output)):
        simulator = Simulator(solve(calibration, per_child(float(theta))), **settings)
        simulator.sums(args.runs).save(args.output / f"theta_{theta}.npz")


if __name__ == "__main__":
    step.run(main)
