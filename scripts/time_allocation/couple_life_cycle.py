"""Solve and simulate couples with and without children, and change their wages."""

import sys

from eulerbounds.pipeline import step
from eulerbounds.studies.time_allocation.model.tolerances import doubt
from eulerbounds.studies.time_allocation.outcomes.life_cycle import life_cycle
from eulerbounds.studies.time_allocation.settings import Population, Shock
from eulerbounds.tabular import save_csv


class Experiment(Shock, Population):
    pass


def main() -> None:
    args = step.arguments(
        __doc__,
        settings=Experiment,
        folder="where to write profiles, responses, insurance, frisch and accuracy, as CSV",
        output="the responses alone",
    ).parse_args()
    tables = life_cycle(args.settings, args.settings)
    if warning := doubt(tables["accuracy"]):
        print(f"warning: {warning}", file=sys.stderr)
    for name, table in tables.items():
        save_csv(args.folder / f"{name}.csv", table)
    columns = ["shock", "earner", "children", "outcome", "elasticity"]
    save_csv(args.output, tables["responses"][columns])


if __name__ == "__main__":
    step.run(main)
