"""Estimate the first stage and one structural specification, for each group of a panel."""

from eulerbounds.files import load_json
from eulerbounds.model.settings import Model
from eulerbounds.pipeline import step
from eulerbounds.studies.structural.panel_study import study_panel
from eulerbounds.studies.structural.settings import Sample, Specification
from eulerbounds.surveys.panel import Panel
from eulerbounds.tabular import save_csv


def main() -> None:
    args = step.arguments(
        __doc__,
        panel="from clean_panel.py",
        settings="panel and name (labels), model, sample and specification (.json)",
        folder="where to write estimates.csv, first_stage.csv and profiles.csv",
    ).parse_args()
    settings, source = load_json(args.settings), str(args.settings)
    tables = study_panel(
        Panel.load(args.panel),
        settings["panel"],
        Model.parse(settings["model"], source),
        Sample.parse(settings["sample"], source),
        Specification.parse(settings["specification"], source),
    )
    for name, table in tables.items():
        table.insert(3, "specification", settings["name"])
        save_csv(args.folder / f"{name}.csv", table)


if __name__ == "__main__":
    step.run(main)
