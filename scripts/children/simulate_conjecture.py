"""Simulate and estimate one case of Tables 2 and 4, with a conjectured fault of timing."""

import pandas as pd

from eulerbounds.estimators.euler import estimate
from eulerbounds.pipeline import step
from eulerbounds.settings import Runs, Settings
from eulerbounds.simulation.design import SPLIT_AGE, RunDesign
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.studies.children.cell_lists import Label
from eulerbounds.studies.children.conjecture import MistimedPolicy
from eulerbounds.tabular import save_csv


class Conjecture(Settings):
    case: Label
    runs: Runs = 1000
    sample: RunDesign = RunDesign()


def main() -> None:
    args = step.arguments(
        __doc__, policy="from solve.py", settings=Conjecture, output="the summary (.csv)"
    ).parse_args()
    given = args.settings
    simulator = Simulator(MistimedPolicy.load(args.policy), **dict(given.sample))
    sums = simulator.sums(step.progress(range(given.runs), str(args.output)))
    summary = pd.DataFrame(dict(given.case) | row for row in estimate(sums, SPLIT_AGE).summary())
    save_csv(args.output, summary)


if __name__ == "__main__":
    step.run(main)
