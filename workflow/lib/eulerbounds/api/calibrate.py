"""The model calibrated to a survey, in one call."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from eulerbounds import progress
from eulerbounds.api.keywords import keywords_of
from eulerbounds.api.results.calibration import CalibrationResult
from eulerbounds.api.saving import inputs_of
from eulerbounds.api.surveys import ABOUT_THE_SURVEY, as_block, read_survey, split_options
from eulerbounds.model.calibrate import model_warnings
from eulerbounds.notices import with_notices
from eulerbounds.presentation.notices.places import Kind, Place
from eulerbounds.presentation.notices.sentences import explained_errors, sentences
from eulerbounds.studies.children.own_survey.config_text import about_the_rows, warnings_of
from eulerbounds.studies.children.own_survey.fit.calibration import fit_survey, given_numbers
from eulerbounds.studies.children.own_survey.fit.numbers import model_of
from eulerbounds.studies.children.own_survey.settings import CalibrationOptions
from eulerbounds.surveys.assembly.paths import Survey
from eulerbounds.surveys.layouts import LayoutLike
from eulerbounds.synthetic import labelled


def calibrate(
    data: Survey,
    layout: LayoutLike = "default",
    *,
    theta: float = 0.5,
    measure: str | None = None,
    for_group: str | None = None,
    model: Mapping[str, Any] | None = None,
    name: str | None = None,
    synthetic: bool = False,
    **layout_keys: Any,
) -> CalibrationResult:
    """Fit the life-cycle model to a survey, as a config for ``eulerbounds run``.

    It fits income growth and risk, births, the age at which children stop being counted, the
    discount factor β and the error in consumption. What the survey cannot tell is kept from the
    paper. A run with the config says which method can be trusted on surveys like this one.

    Parameters
    ----------
    data, layout, name, synthetic, **layout_keys
        As for `bounds`.
    theta
        The effect of a child on log marginal utility at which β is fitted.
    measure
        The measure of consumption. By default it is the layout's first.
    for_group
        Use only this one of the layout's groups. By default all are pooled.
    model
        Keys of the model to set yourself, as keywords of `solve`, such as
        ``{"rho": 3, "kappa": 0.25}``. Growth and the birth hazard are always fitted.

    Returns
    -------
    CalibrationResult
        Print it, or call its `save` or `tidy`.

    Raises
    ------
    InputError
        If the data or an option is unusable. The message names it, and the remedy.

    Examples
    --------
    >>> panel = eb.simulate_panel(eb.solve(0.5), households=2000, window=6)
    >>> table = eb.calibrate(panel, model={"beta": 0.95}).tidy()
    """
    keywords = keywords_of(locals(), apart=ABOUT_THE_SURVEY) | {"model": as_block(model, "model")}
    return calibrate_for("keyword", data, layout, keywords, name, synthetic)


def calibrate_for(
    kind: Kind,
    data: Survey,
    layout: LayoutLike,
    keywords: dict[str, Any],
    name: str | None,
    synthetic: bool,
) -> CalibrationResult:
    inputs = inputs_of(data, layout)
    layout, options = split_options(
        layout, keywords, CalibrationOptions, *ABOUT_THE_SURVEY, are_flags=kind == "flag"
    )
    given_numbers(options)  # A bad key need not wait for the files.
    with progress.shown():
        panel, name, synthetic = read_survey(data, layout, name, synthetic, kind=kind)
        place = Place(kind, panel.layout)
        name += f", group {options.for_group}" * (options.for_group is not None)
        with explained_errors(place), with_notices(lambda: panel.notices):
            numbers = fit_survey(panel, name := labelled(name, synthetic), options)
    doubts = [notice for notice in panel.notices if notice.severity == "warning"]
    warnings = [
        *sentences(doubts, place),
        *warnings_of(numbers, panel),
        *model_warnings(model_of(numbers)),
    ]
    return CalibrationResult(numbers, about_the_rows(panel, name, options), warnings, inputs)
