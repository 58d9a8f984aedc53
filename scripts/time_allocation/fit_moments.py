"""Fit the model's second-step parameters to the moments of a panel of couples."""

import sys
from pathlib import Path

import yaml

from eulerbounds.files import FORMAT_VERSION, write_text
from eulerbounds.pipeline import step
from eulerbounds.studies.time_allocation.fit.panel_fit import PanelFit, fit_panel
from eulerbounds.surveys.panel import Panel
from eulerbounds.tabular import save_csv


def main() -> None:
    parser = step.arguments(
        __doc__,
        panel="from clean_panel.py --couple",
        settings=PanelFit,
        folder="where to write parameters.csv, moments.csv, outcome.csv and fitted.yaml",
    )
    parser.add_argument("--time-use", type=Path, nargs="?", metavar="PATH", help="a time-use file")
    args = parser.parse_args()
    model, tables = fit_panel(Panel.load(args.panel), args.time_use, args.settings)
    doubts = tables["outcome"]["doubts"].item()
    if doubts:
        print(f"warning: the fit to {args.settings.name}: {doubts}", file=sys.stderr)
    for name, table in tables.items():
        save_csv(args.folder / f"{name}.csv", table)
    config = {
        "format_version": FORMAT_VERSION,
        "time_allocation": {"model": model.model_dump(mode="json")},
    }
    heading = f"# The fit to {' '.join(args.settings.name.split())}. {doubts}".strip()
    write_text(args.folder / "fitted.yaml", f"{heading}\n{yaml.safe_dump(config, sort_keys=False)}")


if __name__ == "__main__":
    step.run(main)
