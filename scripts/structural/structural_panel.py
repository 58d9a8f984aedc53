"""Estimate the first stage and one structural specification, for each group of a panel."""

import sys

from pydantic import Field

from eulerbounds.model.settings import Model
from eulerbounds.pipeline import step
from eulerbounds.settings import Settings
from eulerbounds.studies.structural.panel_study import caveats, study_panel
from eulerbounds.studies.structural.settings import Specification, StructuralSelection
from eulerbounds.surveys.panel import Panel
from eulerbounds.tabular import save_csv


class Estimation(Settings):
    panel: str = Field(description="its label, which should say if it is synthetic")
    name: str = Field(default="per child", description="the specification's label")
    model: Model = Model()
    sample: StructuralSelection = StructuralSelection()
    specification: Specification = Specification()


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def main() -> None:
    args = step.arguments(
        __doc__,
        panel="from clean_panel.py",
        settings=Estimation,
        folder="where to write estimates.csv, first_stage.csv and profiles.csv",
    ).parse_args()
    given, panel = args.settings, Panel.load(args.panel)
    for text in caveats(panel, given.panel):
        say(f"warning: {text}")
    tables = study_panel(panel, given.panel, given.model, given.sample, given.specification, say)
    for name, table in tables.items():
        table.insert(3, "specification", given.name)
        save_csv(args.folder / f"{name}.csv", table)


if __name__ == "__main__":
    step.run(main)
