"""The bounds in one call."""

from pathlib import Path
from typing import Any

import pandas as pd

from eulerbounds.api.result import BoundsResult
from eulerbounds.api.saving import inputs_of
from eulerbounds.api.surveys import panel_name, split_options
from eulerbounds.estimators.panel.estimator import estimate_bounds
from eulerbounds.estimators.panel.options import BoundsOptions, Origin
from eulerbounds.surveys.clean import load_panel
from eulerbounds.surveys.layouts import LayoutLike


def bounds(
    data: pd.DataFrame | Path | str,
    layout: LayoutLike = "default",
    *,
    name: str | None = None,
    synthetic: bool = False,
    truth: float | None = None,
    **options: Any,
) -> BoundsResult:
    """Bound the effect of children on consumption, θ/ρ, in a household survey.

    `data` has one row for each household and year. If it sees each household only once, pass
    `cross_sections=True`. `layout` is a built-in name, the path of a YAML file, or a dict.
    `options` are keys of a layout, such as `kids="nchild"`, and options of the estimator, such as
    `rho=2`. `truth` is the θ/ρ of a synthetic panel, to be shown beside its estimates. Unusable
    input raises `InputError`, a `ValueError`.
    """
    inputs = inputs_of(data, layout)
    layout, settings = split_options(layout, options, BoundsOptions)
    typed = [key for key, value in options.items() if value is not None and value is not False]
    settings.require_fit(layout.cross_sections, typed)
    truth = Origin.parse({"synthetic": bool(synthetic), "truth": truth}, "options").truth
    panel = load_panel(data, layout)
    found = estimate_bounds(panel, settings, panel_name(data, name, synthetic), synthetic, truth)
    result = BoundsResult(**vars(found))
    result._inputs = inputs
    return result
