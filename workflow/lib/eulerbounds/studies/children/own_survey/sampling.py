"""Whom a survey sees: measured on the user's, and copied in synthetic ones."""

from dataclasses import replace

import numpy as np
import pandas as pd

from eulerbounds.estimators.first_stage.weighted import mean, weights, years_since
from eulerbounds.estimators.panel.inequality.simulated import as_panel
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.model.policy import Policy
from eulerbounds.simulation.design import SyntheticPanel
from eulerbounds.simulation.panels import observed
from eulerbounds.simulation.seeds import fault_generator
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.studies.children.own_survey.profiles import band_of
from eulerbounds.studies.children.own_survey.settings import BAND_YEARS, Extra, Sampling
from eulerbounds.surveys.panel import Panel


def spells_of(rows: pd.DataFrame, panel: Panel) -> pd.DataFrame:
    """The first `age` and the `waves` of each unbroken run of two waves or more.

    In cross-sections, each row is one.
    """
    rows = rows.dropna(subset=["log_consumption", "kids"])
    if panel.cross_sections:
        return rows.loc[weights(rows) > 0, ["age"]].assign(waves=1)
    spell = years_since(rows, panel.wave_gaps).isna().cumsum()
    spells = rows.groupby(spell)["age"].agg(age="first", waves="size")
    return spells[spells["waves"] > 1]


def sampling_of(
    rows: pd.DataFrame, spells: pd.DataFrame, panel: Panel, most_waves: int
) -> Sampling:
    shares = band_of(spells["age"]).value_counts(normalize=True).sort_index()
    weight = weights(rows)[weights(rows) > 0]
    known: dict[Extra, pd.Series] = {"wealth": rows["savings"], "youngest": rows["youngest"]}
    seen = round(min(spells["waves"].mean(), most_waves), 2)
    return Sampling(
        cross_sections=panel.cross_sections,
        waves_seen=None if panel.cross_sections else seen,
        first_ages=shares.round(3).to_dict(),
        oldest=int(rows["age"].max()),
        weight_spread=min(round(weight.std() / weight.mean(), 2), 10),
        lacks=tuple(name for name, values in known.items() if values.isna().all()),
    )


def share_of_savers(rows: pd.DataFrame) -> float:
    """Of the rows that have wealth and a positive income, or NaN."""
    if "wealth" not in rows:
        return np.nan
    savings = rows["wealth"] / rows["income"].where(rows["income"] > 0)
    return mean(rows, (savings >= BoundsOptions().savings).where(savings.notna())).value


def survey_like(
    policy: Policy, size: SyntheticPanel, sampling: Sampling, seed: int, run: int
) -> Panel:
    model, count, gap = policy.calibration, size.households, size.wave_gap
    random = fault_generator(seed, run)
    waves = np.full(count, 1 if sampling.cross_sections else size.waves)
    if sampling.waves_seen and size.waves > 2:
        waves = 2 + random.binomial(
            size.waves - 2, (sampling.waves_seen - 2) / (size.waves - 2), count
        )
    first_wave = random.integers(size.waves - waves + 1)
    ages = model.entry_age + np.arange(model.working_years)
    first_year = random.choice(len(ages), count, p=_chances(ages, sampling.first_ages))
    last_year = min(sampling.oldest or ages[-1], ages[-1]) - model.entry_age
    first_year = np.maximum(np.minimum(first_year, last_year - gap * (waves - 1)), 0)

    household = np.repeat(np.arange(count), waves)
    wave = np.arange(len(household)) - (waves.cumsum() - waves)[household]
    simulator = Simulator(policy, count, model.working_years, seed)
    life_year = first_year[household] + gap * wave
    rows = observed(
        simulator, run, simulator.paths(run), household, life_year, size.measurement_error
    )
    rows["year"] = 1 + gap * (first_wave[household] + wave)
    if spread := sampling.weight_spread:
        rows["weight"] = np.maximum(random.gamma(spread**-2, spread**2, count), 1e-6)[household]
    panel = as_panel(rows.drop(columns=list(sampling.lacks)), gap)
    return replace(panel, cross_sections=sampling.cross_sections)


def _chances(ages: np.ndarray, shares: dict[int, float]) -> np.ndarray:
    """Each band's share is spread evenly over those of its ages that the model has."""
    chances = np.zeros(len(ages))
    for first, share in shares.items():
        inside = (first <= ages) & (ages < first + BAND_YEARS)
        chances += share * inside / max(inside.sum(), 1)
    return chances / chances.sum() if shares else np.full(len(ages), 1 / len(ages))
