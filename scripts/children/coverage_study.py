"""Measure how often the 95% interval holds θ on synthetic panels with measurement error."""

import pandas as pd

from eulerbounds.files import load_json
from eulerbounds.model.calibration import Calibration
from eulerbounds.model.solver import solve
from eulerbounds.model.tastes import per_child
from eulerbounds.pipeline import step
from eulerbounds.simulation.design import SyntheticPanel
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.studies.children.coverage import coverage
from eulerbounds.tabular import save_csv


def main() -> None:
    args = step.arguments(
        __doc__,
        calibration="from calibrate.py",
        settings="thetas, split_ages, panels, seed, and `design`: the synthetic_panel keys (.json)",
        output="coverage by θ (.csv)",
    ).parse_args()
    calibration, settings = Calibration.load(args.calibration), load_json(args.settings)
    design, rows = SyntheticPanel.parse(settings["design"], str(args.settings)), []
    for theta in settings["thetas"]:
        policy = solve(calibration, per_child(theta))
        simulator = Simulator(policy, design.households, design.window, settings["seed"])
        runs = step.progress(range(settings["panels"]), f"coverage at θ = {theta}")
        rows.append(coverage(simulator, theta, design, settings["split_ages"], runs))
    save_csv(
        args.output,
        pd.concat(rows).sort_values("split_age", kind="stable").assign(data="synthetic"),
    )


if __name__ == "__main__":
    step.run(main)
