"""One design of the coverage study as a step, whichever model its households come from."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd
from pydantic import Field

from eulerbounds.model.calibration import Calibration
from eulerbounds.model.settings import Age, Thetas
from eulerbounds.pipeline import step
from eulerbounds.settings import Runs
from eulerbounds.simulation.design import SEED, Seed, SyntheticPanel
from eulerbounds.studies.children.coverage import (
    Surveys,
    coverage_by_method,
    intervals,
    papers_coverage,
)
from eulerbounds.studies.children.settings import Coverage, World
from eulerbounds.synthetic import RESULT_MARK
from eulerbounds.tabular import save_csv

DEFAULT = Coverage()


class Experiment(World):
    name: str = "baseline"
    thetas: Thetas = DEFAULT.thetas
    split_ages: list[Age] = Field(default=list(DEFAULT.split_ages), min_length=1)
    panels: Runs = DEFAULT.panels
    seed: Seed = SEED
    design: SyntheticPanel = Field(default=SyntheticPanel(), description="`thetas` replace its θ")


def measure(summary: str, surveys_at: Callable[[Calibration, float, Experiment], Surveys]) -> None:
    """`surveys_at` solves the model at one θ."""
    parser = step.arguments(
        summary,
        calibration="from calibrate.py",
        settings=Experiment,
        output="the paper's interval, by split age and θ (.csv)",
    )
    parser.add_argument("--methods", type=Path, metavar="PATH", help="every method, by θ (.csv)")
    args = parser.parse_args()
    calibration, settings = Calibration.load(args.calibration), args.settings
    gap, papers, methods = settings.design.wave_gap, [], []
    for theta in settings.thetas:
        surveys = surveys_at(calibration, theta, settings)
        runs = step.progress(range(settings.panels), f"coverage at θ = {theta}")
        found = intervals(surveys, theta, gap, settings.split_ages, runs, settings)
        papers.append(papers_coverage(found, theta))
        methods.append(coverage_by_method(found, theta))
    table = pd.concat(papers).sort_values("split_age", kind="stable")
    save_csv(args.output, table.assign(**RESULT_MARK))
    if args.methods:
        table = pd.concat(methods).assign(**RESULT_MARK)
        table.insert(0, "design", settings.name)
        save_csv(args.methods, table)
