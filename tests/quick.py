"""One table of a result, without the cost of the rest."""

import pandas as pd

from eulerbounds.estimators.panel.inference import infer
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.samples import form_samples


def bound_intervals(panel, options=None):
    options = options or BoundsOptions()
    return pd.DataFrame(infer(form_samples(panel, options)[0], options)[0])
