"""Every number of the config, in the order in which each needs the last."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from eulerbounds import progress
from eulerbounds.errors import InputError
from eulerbounds.model.calibrate import calibrate
from eulerbounds.model.settings import Model
from eulerbounds.model.solver import solve
from eulerbounds.model.tastes import per_child
from eulerbounds.simulation.design import SEED, SyntheticPanel
from eulerbounds.studies.children.own_survey.fit.children import children
from eulerbounds.studies.children.own_survey.fit.income import growth, variances
from eulerbounds.studies.children.own_survey.fit.noise import noise
from eulerbounds.studies.children.own_survey.fit.numbers import (
    Number,
    as_list,
    fitted,
    kept,
    model_of,
    nested,
)
from eulerbounds.studies.children.own_survey.fit.patience import patience
from eulerbounds.studies.children.own_survey.fit.sample import Sample
from eulerbounds.studies.children.own_survey.methods import widths_on
from eulerbounds.studies.children.own_survey.profiles import SIMULATED_HOUSEHOLDS, band_of, profiles
from eulerbounds.studies.children.own_survey.sampling import (
    sampling_of,
    share_of_savers,
    spells_of,
    survey_like,
)
from eulerbounds.studies.children.own_survey.settings import (
    DEFAULT_DRIFT,
    MOST_HOUSEHOLDS,
    CalibrationOptions,
    Sampling,
)
from eulerbounds.studies.children.settings import Coverage
from eulerbounds.surveys.layouts import OFFER_CROSS_SECTIONS
from eulerbounds.surveys.panel import Panel

ALWAYS_FITTED = ("growth", "growth_scale", "hazard")
# What moves β or the methods' record most, of all that no survey is asked.
ASSUMED = ("interest", "rho", "kappa", "arrival", "replacement_rate")
CANNOT_TELL = "cannot_tell"
LEAST_SPELLS = 100
# The simulated surveys have about this many households in all, which takes a minute or so.
HOUSEHOLDS_TO_SIMULATE, FEWEST_SURVEYS = 2_000_000, 50


def given_numbers(options: CalibrationOptions) -> list[Number]:
    """The keys of `model` that the user set, checked."""
    for key in (key for key in ALWAYS_FITTED if key in options.model):
        raise InputError(
            f"model.{key}: it is fitted to the survey. Leave it out, and edit the config."
        )
    model = Model.parse(options.model, "options", "model")
    return [_given(f"model.{key}", getattr(model, key)) for key in options.model]


def fit_survey(panel: Panel, name: str, options: CalibrationOptions) -> list[Number]:
    numbers = given_numbers(options)

    def add(*found: Number) -> None:
        numbers.extend(one for one in found if one.key.removeprefix("model.") not in options.model)

    add(*(kept(f"model.{key}", getattr(Model(), key), CANNOT_TELL) for key in ASSUMED))
    sample = Sample.of(panel, options, model_of(numbers))
    design, bands = list(_design(sample)), _bands(sample)
    progress.say("Fitting income and births")
    add(*variances(sample))
    se_of_variance = next(one.se for one in numbers if one.key == "model.var_permanent")
    add(*growth(sample, model_of(numbers), np.nan_to_num(se_of_variance)), *children(sample))
    if "beta" not in options.model:
        add(patience(sample, numbers, options.theta))

    progress.say("Fitting the error in consumption")
    policy, blocks = solve(calibrate(model_of(numbers)), per_child(options.theta)), nested(design)
    size = blocks["synthetic_panel"] | {"households": SIMULATED_HOUSEHOLDS, "measurement_error": 0}
    sampling = Sampling(**blocks["own_survey"]["sampling"])
    error = noise(sample, survey_like(policy, SyntheticPanel(**size), sampling, SEED, run=0))
    numbers += [_given("synthetic_panel.theta", options.theta), error]

    unfitted = [
        one
        for one in numbers
        if one.source == "paper" and one.basis not in (CANNOT_TELL, "thin_band")
    ]
    savers = share_of_savers(sample.working)
    widths = widths_on(sample.panel, DEFAULT_DRIFT, options.for_group)
    return [
        *numbers,
        _seen("own_survey.name", name),
        kept("own_survey.drift", round(DEFAULT_DRIFT, 6), CANNOT_TELL),
        *design,
        *([] if np.isnan(savers) else [_seen("own_survey.savers", round(savers, 3))]),
        _seen("own_survey.not_fitted", list(dict.fromkeys(one.path[1] for one in unfitted))),
        _seen(
            "own_survey.widths",
            {method: round(float(width), 3) for method, width in widths.items()},
        ),
        *as_list(_seen("own_survey.profiles", band) for band in bands),
    ]


def _given(key: str, value: object) -> Number:
    return fitted(key, value, "given")._replace(source="given")


def _seen(key: str, value: object) -> Number:
    return fitted(key, value, "seen")


def _design(sample: Sample) -> Iterator[Number]:
    panel, model = sample.panel, sample.model
    spells = spells_of(sample.working, panel)
    if (households := len(spells)) < LEAST_SPELLS:
        what = "rows" if panel.cross_sections else "households with two waves in a row"
        raise InputError(
            f"the survey has {households} {what} that give consumption and children at ages "
            f"{model.entry_age} to {model.retirement_age - 1}, and calibration needs "
            f"{LEAST_SPELLS}. Every number would be kept from the paper. "
            + ("Check the columns." if panel.cross_sections else OFFER_CROSS_SECTIONS)
        )
    waves = sample.working.dropna(subset="log_consumption")["year"].nunique()
    most_waves = (model.retirement_age - model.entry_age - 1) // panel.wave_gap + 1
    if waves < 2:
        raise InputError("consumption is known in one year only. Name the files of several years.")
    if waves > most_waves:
        yield fitted("synthetic_panel.waves", most_waves, "beyond_a_career", found=waves)
    else:
        yield _seen("synthetic_panel.waves", waves)
    yield _seen("synthetic_panel.wave_gap", int(panel.wave_gap))
    if households > MOST_HOUSEHOLDS:
        yield fitted("synthetic_panel.households", MOST_HOUSEHOLDS, "too_many", found=households)
    else:
        yield _seen("synthetic_panel.households", households)
    if (surveys := HOUSEHOLDS_TO_SIMULATE // households) < Coverage().panels:
        yield _seen("coverage.panels", max(surveys, FEWEST_SURVEYS))
    sampling = sampling_of(sample.working, spells, panel, most_waves).model_dump(
        exclude_defaults=True
    )
    for key, value in sampling.items():
        yield _seen(f"own_survey.sampling.{key}", list(value) if key == "lacks" else value)


def _bands(sample: Sample) -> list[dict[str, Any]]:
    counts, bands = band_of(sample.weighted["age"]).value_counts(), []
    for age, rows in profiles(sample.weighted, sample.unit).round(3).groupby("age"):
        values = {row.profile: [row.value + 0.0, row.se] for row in rows.itertuples()}
        bands.append({"age": int(age), "rows": int(counts[age])} | values)
    if len(bands) < 2:
        raise InputError(
            "the survey's wives are nearly all in one five-year band of age, so it has no life "
            "cycle to fit. Check the column of ages and any filter."
        )
    return bands
