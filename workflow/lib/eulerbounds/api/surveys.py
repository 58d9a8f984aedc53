"""What the calls on a survey share."""

from typing import Any, TypeVar

from eulerbounds.errors import InputError, did_you_mean
from eulerbounds.settings import Settings
from eulerbounds.surveys.assembly.paths import Survey, survey_name
from eulerbounds.surveys.layouts import Layout, LayoutLike, overlaid, resolve_layout
from eulerbounds.synthetic import labelled

Options = TypeVar("Options", bound=Settings)


def split_options(
    layout: LayoutLike, keywords: dict[str, Any], kind: type[Options]
) -> tuple[Layout, Options]:
    """Each keyword is a key of a layout, or an option of the estimator."""
    known = [*Layout.model_fields, *kind.model_fields]
    if unknown := [key for key in keywords if key not in known]:
        raise InputError(f"unknown option '{unknown[0]}'. {did_you_mean(unknown[0], known)}")
    changes = {key: keywords.pop(key) for key in Layout.model_fields if key in keywords}
    layout = Layout.parse(overlaid(resolve_layout(layout).model_dump(), changes), "layout")
    return layout, kind.parse(keywords, "options")


def panel_name(data: Survey, name: str | None, synthetic: bool) -> str:
    return labelled(survey_name(data), synthetic) if name is None else name
