"""Estimate the retirement model's preferences on a panel, by maximum likelihood."""

import sys

import numpy as np

from eulerbounds.pipeline import step
from eulerbounds.studies.retirement.estimation.panel_fit import fit_panel
from eulerbounds.studies.retirement.settings import PanelFit
from eulerbounds.tabular import save_csv


def report(steps: int, by_row: np.ndarray) -> None:
    print(f"step {steps}: log likelihood {by_row.sum():,.3f}", file=sys.stderr, flush=True)


def main() -> None:
    args = step.arguments(
        __doc__, settings=PanelFit, folder="where to write retirement_{estimates,fit}.csv"
    ).parse_args()
    tables = fit_panel(args.settings, report)
    if warnings := tables["fit"]["warnings"][0]:
        print(f"warning: {args.settings.panel.path}: {warnings}", file=sys.stderr)
    for name, table in tables.items():
        save_csv(args.folder / f"retirement_{name}.csv", table)


if __name__ == "__main__":
    step.run(main)
