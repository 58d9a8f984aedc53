"""A small synthetic survey to try the bounds on, as untidy as a real one."""

import numpy as np
import pandas as pd

from eulerbounds.model.calibrate import calibrate
from eulerbounds.model.settings import Model
from eulerbounds.model.solver import solve
from eulerbounds.model.tastes import per_child
from eulerbounds.simulation.design import SEED
from eulerbounds.simulation.panels import simulated_panel
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.synthetic import MARK

# Incomes are riskier than the paper's, so that households of every age save.
MODEL, THETA = Model(years_at_home=18, var_permanent=0.015, var_transitory=0.04), 0.5
TRUTH = THETA / MODEL.rho
HOUSEHOLDS, WAVES, FIRST_YEAR = 2500, 10, 2010
NOISE = 0.1  # the standard deviation of the error in log spending
# A grown child who stays on is no longer counted as a child, and adds this to log spending.
ADULT_EFFECT, STAYING_SHARE, STAYING_YEARS = 0.2, 0.5, 1
# Years before the survey, so that its first wave has grown children as any other does.
YEARS = STAYING_YEARS + WAVES
DOLLARS = 40_000  # a permanent income of 1
ATTRITION, SKIPPED, REFUSED, ENTERED_TWICE = 0.03, 0.03, 0.02, 12
NO_ANSWER = -9
TITLE = f"SYNTHETIC survey from eulerbounds. The true theta/rho is {TRUTH:g}."
LABELS = {
    "famid": "Family identifier",
    "year": "Survey year",
    "age_wife": "Age of wife",
    "age_husband": "Age of husband",
    "nkids": "Number of children under 18",
    "famsize": "Number of people in the family",
    "educ": "Education of wife",
    "spending": "Spending on non-durables, dollars a year",
    "income": "Income after tax, dollars a year",
    "wealth": "Wealth on 1 January, dollars",
    "youngest": "Age of youngest child",
    "source": "These data are synthetic",
}


def example_survey() -> pd.DataFrame:
    simulator = Simulator(solve(calibrate(MODEL), per_child(THETA)), HOUSEHOLDS, YEARS, SEED)
    # Unlike a Generator's, this stream is the same in every version of NumPy.
    random = np.random.RandomState(SEED)
    return _with_faults(_answers(simulated_panel(simulator, 0, NOISE), random), random)


def _answers(rows: pd.DataFrame, random: np.random.RandomState) -> pd.DataFrame:
    def by_household(values: np.ndarray) -> np.ndarray:
        return np.repeat(values, YEARS)

    came_of_age = rows.groupby("household")["kids"].diff().lt(0).astype(int)
    stays = came_of_age * (random.random_sample(len(rows)) < STAYING_SHARE)
    so_far = stays.groupby(rows["household"]).cumsum()
    grown = so_far - so_far.groupby(rows["household"]).shift(STAYING_YEARS, fill_value=0)
    education = ["high school", "college"]  # It changes nothing, so both have the same truth.
    spending = rows["consumption"] * np.exp(ADULT_EFFECT * grown)
    answers = {
        "famid": 10_000 + 7 * rows["household"],
        "year": FIRST_YEAR - 1 - STAYING_YEARS + rows["year"],
        "age_wife": rows["age"],
        "age_husband": rows["age"] + by_household(random.randint(-2, 7, HOUSEHOLDS)),
        "nkids": rows["kids"],
        "famsize": 2 + rows["kids"] + grown,
        "educ": pd.Categorical(by_household(random.choice(education, HOUSEHOLDS)), education),
        "spending": (DOLLARS * spending).round(-1),
        "income": (DOLLARS * rows["income"]).round(-1),
        "wealth": (DOLLARS * rows["wealth"]).round(-1).clip(lower=0) + 0.0,
        "youngest": rows["youngest"],
    }
    counts = ["famid", "year", "age_wife", "age_husband", "nkids", "famsize"]
    survey = pd.DataFrame(answers | MARK).astype(dict.fromkeys(counts, "int32"))
    return survey[survey["year"] >= FIRST_YEAR]


def _with_faults(rows: pd.DataFrame, random: np.random.RandomState) -> pd.DataFrame:
    """Each strikes at random, so none biases the bounds."""
    waves_in = np.repeat(random.geometric(ATTRITION, HOUSEHOLDS), WAVES)
    is_seen = rows["year"] - FIRST_YEAR < waves_in
    rows = rows[is_seen & (random.random_sample(len(rows)) > SKIPPED)].copy()
    for column in ("spending", "income", "wealth"):
        rows.loc[random.random_sample(len(rows)) < REFUSED, column] = NO_ANSWER
    twice = rows.iloc[random.choice(len(rows), ENTERED_TWICE, replace=False)]
    return pd.concat([rows, twice]).sort_values(["famid", "year"], ignore_index=True)
