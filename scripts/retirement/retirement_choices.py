"""Tabulate one couple's choices by wealth, on the model's grid and on a finer one."""

import sys

from eulerbounds.pipeline import step
from eulerbounds.studies.retirement.accuracy import LARGEST_GAP, grid_gaps
from eulerbounds.studies.retirement.policies import policies
from eulerbounds.studies.retirement.settings import ShownCouple
from eulerbounds.tabular import save_csv


def main() -> None:
    args = step.arguments(__doc__, settings=ShownCouple, output="the table (.csv)").parse_args()
    table = policies(args.settings)
    if not (gaps := grid_gaps(table)).max() <= LARGEST_GAP:
        print(
            f"warning: a finer grid moves a chance of retiring by {gaps['chance']:.3f}, and "
            f"consumption by {gaps['consumption']:.1%}. "
            "Raise points and nodes in retirement.model.grid.",
            file=sys.stderr,
        )
    save_csv(args.output, table)


if __name__ == "__main__":
    step.run(main)
