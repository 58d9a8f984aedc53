"""Income, consumption, children and wealth by age, measured alike in a survey and a model."""

import numpy as np
import pandas as pd

from eulerbounds.estimators.first_stage.weighted import Slopes, median, regression, within
from eulerbounds.model.policy import Policy
from eulerbounds.simulation.panels import simulated_panel
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.studies.children.own_survey.settings import BAND_YEARS, PROFILES, Band

# A band with fewer is left out: it says little, and could give away a household's answers.
LEAST_HOUSEHOLDS = 30
SIMULATED_HOUSEHOLDS = 20_000
# The model parts from the survey by more than this, and by more than three standard errors.
TOLERANCES = {"income": 0.1, "consumption": 0.1, "children": 0.25, "wealth": 0.1}
SHARE_OF_WEALTH = 0.25  # Its tolerance is at least this share of the survey's value.


def band_of(ages: pd.Series) -> pd.Series:
    return (ages // BAND_YEARS * BAND_YEARS).astype(int)


def in_large_bands(rows: pd.DataFrame, column: str) -> pd.DataFrame:
    """The rows that have `column`, in the bands where enough households do."""
    rows = rows.dropna(subset=column)
    households = rows.groupby(band_of(rows["age"]))["household"].transform("nunique")
    return rows[households >= LEAST_HOUSEHOLDS]


def along_ages(
    rows: pd.DataFrame, values: np.ndarray, knots: np.ndarray, unit: str | None
) -> Slopes:
    """A line that is straight between the ages `knots`, and beyond the outer ones.

    With a `unit` it rests only on changes within each, so it has no level.
    """
    age = rows["age"].to_numpy(float)
    left = np.clip(np.searchsorted(knots, age) - 1, 0, len(knots) - 2)
    part = ((age - knots[left]) / np.diff(knots)[left])[:, None]
    ends = np.eye(len(knots))
    columns = np.column_stack([(1 - part) * ends[left] + part * ends[left + 1], values])
    if unit:
        columns = within(rows, rows[unit].to_numpy(), columns)
    return regression(rows, columns[:, :-1], columns[:, -1])


def profiles(rows: pd.DataFrame, unit: str | None) -> pd.DataFrame:
    """A row for each profile and band, with the `value` at its middle age and an `se`.

    The two in logs follow each `unit`, as richer cohorts would pass for a fall with age.
    """
    found = []
    for profile, column in (("income", "log_income"), ("consumption", "log_consumption")):
        found += _line(in_large_bands(rows, column), profile, column, unit)
    found += _line(in_large_bands(rows, "kids"), "children", "kids", None)
    known = in_large_bands(rows, "savings")
    for age, band in known.groupby(band_of(known["age"])):
        found.append(("wealth", age, *median(band, band["savings"].to_numpy())))
    return pd.DataFrame(found, columns=["profile", "age", "value", "se"])


def _line(rows: pd.DataFrame, profile: str, column: str, unit: str | None) -> list[tuple]:
    counts = band_of(rows["age"]).value_counts().sort_index()
    if len(counts) < 2:
        return []
    line = along_ages(
        rows, rows[column].to_numpy(), counts.index.to_numpy() + BAND_YEARS // 2, unit
    )
    if profile != "children":
        line = line.combined(np.eye(len(counts)) - counts.to_numpy() / counts.sum())
    return [(profile, *numbers) for numbers in zip(counts.index, line.values, line.se, strict=True)]


def with_ratios(rows: pd.DataFrame) -> pd.DataFrame:
    """With the columns that the profiles are of. Each is NaN where it has no meaning."""
    income, consumption = (rows[name].where(rows[name] > 0) for name in ("income", "consumption"))
    return rows.assign(
        log_income=np.log(income),
        log_consumption=np.log(consumption),
        savings=rows["wealth"] / income,
    )


def whole_lives(policy: Policy, seed: int) -> pd.DataFrame:
    simulator = Simulator(policy, SIMULATED_HOUSEHOLDS, policy.calibration.working_years, seed)
    return with_ratios(simulated_panel(simulator, run=0))


def beside_the_model(bands: tuple[Band, ...], policy: Policy, seed: int) -> pd.DataFrame:
    """A row for each of the survey's values, with the `model`'s, and whether the two `part`."""
    table = pd.DataFrame(
        [
            (profile, band.age, band.rows, *numbers)
            for profile in PROFILES
            for band in bands
            if (numbers := getattr(band, profile))
        ],
        columns=["profile", "age", "rows", "survey", "se"],
    )
    simulated = profiles(whole_lives(policy, seed), None).rename(columns={"value": "model"})
    table = table.merge(simulated.drop(columns="se"), on=["profile", "age"])
    for profile in ("income", "consumption"):
        # The model has no currency, so only the shapes can be compared.
        if len(these := table[table["profile"] == profile]):
            shift = np.average(these["survey"] - these["model"], weights=these["rows"])
            table.loc[these.index, "model"] += shift
    allowed = np.maximum(table["profile"].map(TOLERANCES), 3 * table["se"])
    allowed = allowed.clip(lower=SHARE_OF_WEALTH * table["survey"] * (table["profile"] == "wealth"))
    return table.assign(part=(table["model"] - table["survey"]).abs() > allowed)
