"""Estimate the habit model on a panel, or record why the panel cannot identify it."""

import sys

import pandas as pd
from pydantic import Field

from eulerbounds.errors import InputError
from eulerbounds.pipeline import step
from eulerbounds.presentation.notices.sentences import on_the_panel
from eulerbounds.settings import Settings
from eulerbounds.studies.habits.estimator.result import HabitResult, fit_text
from eulerbounds.studies.habits.estimator.survey import estimate_habits
from eulerbounds.studies.habits.settings import HabitOptions
from eulerbounds.surveys.panel import Panel
from eulerbounds.tabular import save_csv


class Estimation(Settings):
    name: str = Field(description="the panel's label, which should say if it is synthetic")
    options: HabitOptions = HabitOptions()
    truth: str = Field(default="", description="a note on a synthetic panel's parameters")


def main() -> None:
    args = step.arguments(
        __doc__,
        panel="from clean_panel.py",
        settings=Estimation,
        folder="where to write parameters.csv, fits.csv and notes.csv",
    ).parse_args()
    given, panel = args.settings, Panel.load(args.panel)
    try:
        with on_the_panel(panel, "layout") as on_the_data:
            result = estimate_habits(panel, given.options, given.name, False, on_the_data)
    except InputError as error:
        # The simulations and the other panels are still worth having.
        reasons = " ".join(str(error).split())
        print(f"warning: {reasons}", file=sys.stderr)
        result = HabitResult.of(given.name, panel.columns, [], [], [reasons])
    for fit in result.fits[result.fits["unreliable"].astype(bool)].itertuples():
        print(f"warning: {given.name}, {fit_text(fit)}", file=sys.stderr)
    notes = pd.DataFrame(
        {"panel": given.name, "note": " ".join([given.truth, *result.warnings]).strip()}, [0]
    )
    for name, table in (("parameters", result.estimates), ("fits", result.fits), ("notes", notes)):
        save_csv(args.folder / f"{name}.csv", table)


if __name__ == "__main__":
    step.run(main)
