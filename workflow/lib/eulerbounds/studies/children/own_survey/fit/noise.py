"""The error in log consumption: the variation that the survey has beyond the model's own."""

from dataclasses import replace

import numpy as np
import pandas as pd

from eulerbounds.estimators.first_stage.weighted import Estimate, mean, regression, weights, within
from eulerbounds.estimators.panel.noise import estimate_noise
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.pairs import form_pairs
from eulerbounds.estimators.panel.regression import WithinYear
from eulerbounds.simulation.design import SyntheticPanel
from eulerbounds.studies.children.own_survey.fit.numbers import Number, fitted, kept, rounded
from eulerbounds.studies.children.own_survey.fit.sample import Sample
from eulerbounds.studies.children.own_survey.profiles import band_of
from eulerbounds.surveys.panel import Panel, logs

KEY, LARGEST = "synthetic_panel.measurement_error", 3


def noise(sample: Sample, simulated: Panel) -> Number:
    """`simulated` is a survey like this one, from the fitted model and with no error.

    A household at its borrowing limit spends a transitory shock, which looks like an error.
    """
    survey, own = _variances(replace(sample.panel, rows=sample.working)), _variances(simulated)
    basis = next(name for name in survey if name in own)
    variance, se = survey[basis].value - own[basis].value, survey[basis].se
    facts = {"survey": survey[basis].value, "model": own[basis].value}
    if variance <= 0:
        return fitted(KEY, 0.0, "no_room_for_noise", **facts)
    if variance > LARGEST**2:
        return kept(
            KEY, SyntheticPanel().measurement_error, "noise_too_large", estimate=variance**0.5
        )
    return fitted(KEY, rounded(variance**0.5), basis, se / (2 * variance**0.5), **facts)


def _variances(survey: Panel) -> dict[str, Estimate]:
    """Each statistic that an error raises by its own variance, with the most telling one first."""
    rows = survey.rows
    if survey.cross_sections:
        rows = rows[weights(rows) > 0]
        cell = rows.groupby(["year", band_of(rows["age"])]).ngroup().to_numpy()
        return {
            "level": _unexplained(rows, cell, rows["kids"].to_numpy(), logs(rows["consumption"]))
        }
    pairs = form_pairs(survey, BoundsOptions(min_age=0, max_age=120))[0]
    growth = pairs.log_change(rows["consumption"])
    known = ~np.isnan(growth)
    growth[known] = WithinYear(pairs.year[known], pairs.weight[known])(growth[known])
    found = {}
    if reversal := estimate_noise(pairs, np.arange(len(growth)), growth):
        found["reversal"] = Estimate(reversal.variance, reversal.se)
    # A change has two errors in it.
    return found | {
        "growth": _unexplained(rows.iloc[pairs.row], pairs.year, pairs.kid_change, growth / 2**0.5)
    }


def _unexplained(
    rows: pd.DataFrame, cell: np.ndarray, kids: np.ndarray, values: np.ndarray
) -> Estimate:
    """The variance of `values` within cells, net of children."""
    known = ~np.isnan(kids + values)
    net = within(rows[known], cell[known], np.column_stack([kids, values])[known])
    return mean(rows[known], regression(rows[known], net[:, :1], net[:, 1]).residuals ** 2)
