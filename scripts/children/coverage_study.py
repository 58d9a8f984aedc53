"""Measure how often each method's 95% interval holds θ, on synthetic panels."""

from pathlib import Path

import pandas as pd

from eulerbounds.files import load_json
from eulerbounds.model.calibration import Calibration
from eulerbounds.model.solver import solve
from eulerbounds.model.tastes import per_child
from eulerbounds.pipeline import step
from eulerbounds.simulation.design import SyntheticPanel
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.studies.children.coverage import coverage_by_method, intervals, papers_coverage
from eulerbounds.tabular import save_csv


def main() -> None:
    parser = step.arguments(
        __doc__,
        calibration="from calibrate.py",
        settings="thetas, split_ages, panels, seed, and `design`: the synthetic_panel keys; "
        "optionally name, drift_error and taste_fall (.json)",
        output="the paper's interval, by split age and θ (.csv)",
    )
    parser.add_argument("--methods", type=Path, metavar="PATH", help="every method, by θ (.csv)")
    args = parser.parse_args()
    calibration, settings = Calibration.load(args.calibration), load_json(args.settings)
    design, papers, methods = SyntheticPanel.parse(settings["design"], str(args.settings)), [], []
    errors = [settings.get(name, 0.0) for name in ("drift_error", "taste_fall")]
    for theta in settings["thetas"]:
        policy = solve(calibration, per_child(theta))
        simulator = Simulator(policy, design.households, design.window, settings["seed"])
        runs = step.progress(range(settings["panels"]), f"coverage at θ = {theta}")
        found = intervals(simulator, design, settings["split_ages"], runs, *errors)
        papers.append(papers_coverage(found, theta))
        methods.append(coverage_by_method(found, theta))
    table = pd.concat(papers).sort_values("split_age", kind="stable")
    save_csv(args.output, table.assign(data="synthetic"))
    if args.methods:
        table = pd.concat(methods).assign(data="synthetic")
        table.insert(0, "design", settings.get("name", "baseline"))
        save_csv(args.methods, table)


if __name__ == "__main__":
    step.run(main)
