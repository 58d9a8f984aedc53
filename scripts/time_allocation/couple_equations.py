"""Estimate the wage process and the MRS equations on a panel of couples."""

import sys

from eulerbounds.pipeline import step
from eulerbounds.presentation.notices.sentences import on_the_panel
from eulerbounds.studies.time_allocation.survey.estimates import Estimation, estimate_couples
from eulerbounds.surveys.panel import Panel
from eulerbounds.tabular import save_csv


def main() -> None:
    args = step.arguments(
        __doc__,
        panel="from clean_panel.py --couple",
        settings=Estimation,
        folder="where to write wages, estimates, fits, first_stages and notes, as CSV",
    ).parse_args()
    panel = Panel.load(args.panel)
    with on_the_panel(panel, "layout") as on_the_data:
        tables = estimate_couples(args.settings.couples(panel), args.settings, on_the_data)
    if not args.settings.is_the_models:
        for fit in tables["fits"].query("faults != ''").itertuples():
            place = f"{fit.panel}, {fit.specification}, {fit.block}"
            print(f"warning: {place}: {fit.faults}.", file=sys.stderr)
    for name, table in tables.items():
        save_csv(args.folder / f"{name}.csv", table)


if __name__ == "__main__":
    step.run(main)
