"""One table of a result, without the cost of the rest."""

import pandas as pd

from eulerbounds.estimators.panel.cohorts.samples import Selection
from eulerbounds.estimators.panel.inequality.choice import Choice
from eulerbounds.estimators.panel.inequality.inversion import InequalityTest
from eulerbounds.estimators.panel.inequality.pair_samples import pair_samples
from eulerbounds.estimators.panel.inference import infer
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.pairs import form_pairs
from eulerbounds.estimators.panel.samples import form_samples
from eulerbounds.surveys.load import load_panel
from plain_inequality import UNGUARDED


def bound_intervals(panel, options=None):
    options = options or BoundsOptions()
    return pd.DataFrame(infer(form_samples(panel, options)[0], options)[0])


def cell_sample(rows, layout="default", **options):
    """Of a panel with one measure and one group. The options are `UNGUARDED` unless given."""
    panel, options = load_panel(rows, layout), BoundsOptions(**UNGUARDED | options)
    (sample,) = pair_samples(Choice(panel, form_pairs(panel, options)[0], options))
    return sample


def interval(rows, drift, level=0.95, layout="default", **options):
    return InequalityTest(cell_sample(rows, layout, **options).cells).limits(drift, level)


def cohort_sample(rows, layout=(), **options):
    """Of cross-sections with one measure and one group."""
    survey = load_panel(rows, {"cross_sections": True, **dict(layout)})
    options = {"common_shock": None} | options
    (sample,) = Selection(survey, BoundsOptions(**options)).samples("consumption")[0]
    return sample
