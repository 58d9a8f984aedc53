"""What the calls on a survey share."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import pandas as pd

from eulerbounds.errors import InputError, did_you_mean
from eulerbounds.files import require_file
from eulerbounds.presentation.notices.places import Kind, Place
from eulerbounds.presentation.notices.sentences import explained_errors
from eulerbounds.settings import Settings
from eulerbounds.surveys.assembly.paths import Survey, survey_name
from eulerbounds.surveys.layouts import (
    Layout,
    LayoutLike,
    given_in_python,
    overlaid,
    resolve_layout,
)
from eulerbounds.surveys.load import load_panel
from eulerbounds.surveys.panel import Panel
from eulerbounds.synthetic import labelled

Options = TypeVar("Options", bound=Settings)
ABOUT_THE_SURVEY = ("data", "layout", "name", "synthetic")


class ReadSurvey(NamedTuple):
    panel: Panel
    name: str
    synthetic: bool


def split_options(
    layout: LayoutLike,
    keywords: dict[str, Any],
    kind: type[Options],
    *others: str,
    are_flags: bool = False,
) -> tuple[Layout, Options]:
    """Each keyword is an option of the estimator, or else a key of a layout.

    `others` are the caller's remaining keywords, which a misspelt one may have meant.
    """
    known = [*Layout.model_fields, *kind.model_fields]
    for key in (key for key in keywords if key not in known):
        raise InputError(f"unknown option '{key}'. {did_you_mean(key, [*known, *others])}")
    options = {key: value for key, value in keywords.items() if key in kind.model_fields}
    changes = {key: value for key, value in keywords.items() if key not in options}
    changes = changes if are_flags else given_in_python(changes)
    layout = Layout.parse(overlaid(resolve_layout(layout).model_dump(), changes), "layout")
    return layout, kind.parse(options, "options")


def read_survey(
    data: Survey,
    layout: Layout,
    name: str | None,
    synthetic: bool,
    couple: bool = False,
    kind: Kind = "keyword",
) -> ReadSurvey:
    with explained_errors(Place(kind, layout.model_dump(mode="json"))):
        panel = load_panel(data, layout, couple)
    synthetic = bool(synthetic) or panel.is_marked
    return ReadSurvey(panel, panel_name(data, name, synthetic), synthetic)


def as_block(given: object, key: str) -> dict[str, Any]:
    """A keyword that stands for a block of the config."""
    if given is not None and not isinstance(given, Mapping):
        raise InputError(f"{key}: should be a dict of keys and values, not {given!r}.")
    return dict(given or {})


def one_table(given: object, key: str) -> Path | pd.DataFrame:
    if not isinstance(given, str | Path | pd.DataFrame):
        raise InputError(f"{key}: give one DataFrame or one path, not a {type(given).__name__}.")
    if isinstance(given, pd.DataFrame):
        return given
    require_file(path := Path(given).expanduser())
    return path


def panel_name(data: Survey, name: str | None, synthetic: bool) -> str:
    return labelled(survey_name(data), synthetic) if name is None else name
