"""The Python API for the structural estimator."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from eulerbounds import progress
from eulerbounds.api.keywords import keywords_of
from eulerbounds.api.results.studies import StructuralResult
from eulerbounds.api.saving import inputs_of
from eulerbounds.api.surveys import ABOUT_THE_SURVEY, as_block, read_survey, split_options
from eulerbounds.errors import InputError, with_warnings
from eulerbounds.model.calibrate import model_warnings
from eulerbounds.model.settings import Model
from eulerbounds.presentation.notices.sentences import on_the_panel
from eulerbounds.studies.structural.panel_study import caveats, study_panel
from eulerbounds.studies.structural.settings import Specification, Structural, StructuralSelection
from eulerbounds.surveys.assembly.paths import Survey
from eulerbounds.surveys.layouts import LayoutLike

_ESTIMATED_FIRST = ("var_permanent", "var_transitory", "growth", "growth_scale", "hazard")


class _Options(StructuralSelection, Specification):
    pass


def structural(
    data: Survey,
    layout: LayoutLike = "default",
    *,
    free: Sequence[Literal["theta", "beta", "rho", "gamma"]] = ("theta", "beta"),
    taste: Literal["per_child", "by_order_and_age"] = "per_child",
    objective: Literal["normal", "logistic", "absolute", "differenced_log"] = "normal",
    theta: float = 0.0,
    model: Mapping[str, Any] | None = None,
    measure: str | None = None,
    min_age: int = 25,
    tax_rate: float = 0.0,
    child_spacing: int = 2,
    max_consumption: float = 5.0,
    growth_bands: Sequence[int] = (30, 40, 50),
    name: str | None = None,
    synthetic: bool = False,
    **layout_keys: Any,
) -> StructuralResult:
    """Estimate θ, the effect of a child on marginal utility, by solving the life-cycle model.

    A first stage estimates the income process and the chances of a birth. The search then matches
    the model's consumption to the panel's, for each group apart. Unlike the bounds, the estimate
    is right only if the whole model is, its borrowing limit included. Besides what `bounds`
    needs, the panel must have `income`, `wealth` and `youngest`, the youngest child's age.

    Parameters
    ----------
    data, layout, name, synthetic, **layout_keys
        As for `bounds`.
    free
        The parameters to estimate.
    taste
        One θ for every child, or θs by the child's birth order and age.
    objective
        How a gap between observed and predicted consumption counts: as a normal or a logistic
        error, by its absolute size, or as an error in the growth of log consumption.
    theta
        Where θ starts, or its value if it is not free.
    model
        The fixed parameters and starting values, as keywords of `solve`, such as
        ``{"kappa": 0.5, "years_at_home": 18}``. Here `arrival` is "probabilistic" by default.
    measure
        The measure of consumption to use. By default it is the layout's last.
    min_age
        The wife's youngest age to use.
    tax_rate
        A flat tax to take off income.
    child_spacing
        The years assumed between children, since only the youngest's age is known.
    max_consumption
        Rows with more consumption over permanent income are left out.
    growth_bands
        Income growth is estimated by band of age. These are the last ages of all but the last.

    Returns
    -------
    StructuralResult

    Raises
    ------
    InputError
        If the data or an option is unusable. The message names it, and the remedy.

    Examples
    --------
    >>> policy = eb.solve(0.5, arrival="probabilistic")
    >>> panel = eb.simulate_panel(policy, households=1000, measurement_error=0.1)
    >>> table = eb.structural(panel, free=["theta"]).tidy()
    """
    keywords = keywords_of(locals(), apart=(*ABOUT_THE_SURVEY, "model"))
    inputs = inputs_of(data, layout)
    layout, options = split_options(layout, keywords, _Options, *ABOUT_THE_SURVEY, "model")
    assumed = _model(as_block(model, "model"))
    with progress.shown():
        panel, name, synthetic = read_survey(data, layout, name, synthetic)
        warnings = [*caveats(panel, name), *model_warnings(assumed)]
        with on_the_panel(panel, "keyword") as on_the_data, with_warnings(lambda: warnings):
            tables = study_panel(panel, name, assumed, options, options, progress.say)
    settings = options.model_dump(mode="json") | {"model": assumed.model_dump(mode="json")}
    about = (name, synthetic, settings, [*on_the_data, *warnings], panel.columns)
    result = StructuralResult(*about, college_groups=panel.college_groups, **tables)
    return result._with_doubts()._read_from(inputs)


def _model(changes: Mapping[str, Any]) -> Model:
    for key in (key for key in _ESTIMATED_FIRST if key in changes):
        raise InputError(f"model.{key}: the first stage estimates it from the panel. Leave it out.")
    return Model.parse({**Structural().model, **changes}, "options", "model")
