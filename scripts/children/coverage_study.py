"""Measure how often each method's 95% interval holds θ, on synthetic surveys."""

from pathlib import Path

import pandas as pd
from pydantic import Field

from eulerbounds.model.calibration import Calibration
from eulerbounds.model.settings import Age, Thetas
from eulerbounds.model.solver import solve
from eulerbounds.model.tastes import per_child
from eulerbounds.pipeline import step
from eulerbounds.settings import Runs, Settings
from eulerbounds.simulation.design import SEED, Seed, SyntheticPanel
from eulerbounds.studies.children.coverage import (
    coverage_by_method,
    intervals,
    papers_coverage,
    survey_simulator,
)
from eulerbounds.studies.children.settings import Coverage, Design, Error, Faults, Remedy
from eulerbounds.synthetic import RESULT_MARK
from eulerbounds.tabular import save_csv

DEFAULT = Coverage()


class Experiment(Settings):
    name: str = "baseline"
    thetas: Thetas = DEFAULT.thetas
    split_ages: list[Age] = Field(default=list(DEFAULT.split_ages), min_length=1)
    panels: Runs = DEFAULT.panels
    seed: Seed = SEED
    design: SyntheticPanel = Field(default=SyntheticPanel(), description="`thetas` replace its θ")
    drift_error: Error = 0.0
    taste_fall: Error = 0.0
    faults: Faults = Faults()
    remedy: Remedy | None = None
    cross_sections: bool = False


def main() -> None:
    parser = step.arguments(
        __doc__,
        calibration="from calibrate.py",
        settings=Experiment,
        output="the paper's interval, by split age and θ (.csv)",
    )
    parser.add_argument("--methods", type=Path, metavar="PATH", help="every method, by θ (.csv)")
    args = parser.parse_args()
    calibration, settings = Calibration.load(args.calibration), args.settings
    design, papers, methods = settings.design, [], []
    keys = {"drift_error", "taste_fall", "faults", "remedy", "cross_sections"}
    world = Design.parse(settings.model_dump(include=keys), "the settings")
    for theta in settings.thetas:
        policy = solve(calibration, per_child(theta))
        simulator = survey_simulator(policy, design, world, settings.seed)
        runs = step.progress(range(settings.panels), f"coverage at θ = {theta}")
        found = intervals(simulator, theta, design, settings.split_ages, runs, world)
        papers.append(papers_coverage(found, theta))
        methods.append(coverage_by_method(found, theta))
    table = pd.concat(papers).sort_values("split_age", kind="stable")
    save_csv(args.output, table.assign(**RESULT_MARK))
    if args.methods:
        table = pd.concat(methods).assign(**RESULT_MARK)
        table.insert(0, "design", settings.name)
        save_csv(args.methods, table)


if __name__ == "__main__":
    step.run(main)
