"""The bounds in one call."""

from typing import Any

from eulerbounds import progress
from eulerbounds.api.result import BoundsResult
from eulerbounds.api.saving import inputs_of
from eulerbounds.api.surveys import panel_name, split_options
from eulerbounds.estimators.panel.estimator import estimate_bounds
from eulerbounds.estimators.panel.options import BoundsOptions, Origin
from eulerbounds.surveys.assembly.paths import Survey
from eulerbounds.surveys.clean import load_panel
from eulerbounds.surveys.layouts import LayoutLike


def bounds(
    data: Survey,
    layout: LayoutLike = "default",
    *,
    name: str | None = None,
    synthetic: bool = False,
    truth: float | None = None,
    **options: Any,
) -> BoundsResult:
    """Bound the effect of children on consumption, θ/ρ, in a household survey.

    `data` is a DataFrame or a path, a list of those, or a pattern such as "hh_*.dta". Waves are
    stacked, and files with other columns are matched by household and year. If the rows are people,
    pass `members`. If the survey sees each household only once, pass `cross_sections=True`.
    `layout` is a built-in name, the path of a YAML file, or a dict.
    `options` are keys of a layout, such as `kids="nchild"`, and options of the estimator, such as
    `rho=2`. `truth` is the θ/ρ of a synthetic panel, to be shown beside its estimates. Unusable
    input raises `InputError`, a `ValueError`.
    """
    inputs = inputs_of(data, layout)
    layout, settings = split_options(layout, options, BoundsOptions)
    typed = [key for key, value in options.items() if value is not None and value is not False]
    settings.require_fit(layout.cross_sections, typed)
    truth = Origin.parse({"synthetic": bool(synthetic), "truth": truth}, "options").truth
    name = panel_name(data, name, synthetic)
    with progress.shown():
        panel = load_panel(data, layout)
        progress.say(f"Estimating the bounds from {len(panel.rows):,} rows")
        found = estimate_bounds(panel, settings, name, synthetic, truth)
    result = BoundsResult(**vars(found))
    result._inputs = inputs
    return result
