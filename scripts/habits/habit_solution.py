"""Solve one design, and save its Euler errors and a slice of its consumption function."""

from itertools import product

import numpy as np
import pandas as pd

from eulerbounds.pipeline import step
from eulerbounds.settings import Settings
from eulerbounds.simulation.design import SEED, Seed
from eulerbounds.studies.habits.designs import draw_shocks, economy_of
from eulerbounds.studies.habits.model.euler_errors import errors_on_paths
from eulerbounds.studies.habits.model.solver import solve
from eulerbounds.studies.habits.settings import RETURN_STATES, Design
from eulerbounds.tabular import save_csv

# Each error takes 30,000 evaluations of the policy.
HOUSEHOLDS = 8
HABITS, CASH = (0.6, 1.0, 1.4), np.linspace(0, 8, 41)


class Solving(Settings):
    name: str = "source"
    design: Design = Design()
    seed: Seed = SEED


def main() -> None:
    args = step.arguments(
        __doc__, settings=Solving, folder="where to write errors.csv and policies.csv"
    ).parse_args()
    name, design = args.settings.name, args.settings.design
    policy = solve(economy_of(design))
    shocks = draw_shocks(design, policy.economy, HOUSEHOLDS, args.settings.seed, 0)
    errors = errors_on_paths(policy, shocks)
    summary = {"design": name, "points": len(errors), "mean": errors.mean(), "max": errors.max()}
    save_csv(args.folder / "errors.csv", pd.DataFrame([summary]))

    period, (habit, cash) = design.periods // 2, np.array(list(product(HABITS, CASH))).T
    state = np.array(policy.economy.taste[period - 1].argmax() + RETURN_STATES // 2)
    consumption = policy.consume(period - 1, state, cash, habit)
    columns = {"design": name, "period": period, "habit": habit, "cash": cash}
    save_csv(args.folder / "policies.csv", pd.DataFrame(columns | {"consumption": consumption}))


if __name__ == "__main__":
    step.run(main)
