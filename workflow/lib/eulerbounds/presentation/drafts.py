"""A draft layout, with the warnings of its trial reading among its comments."""

from collections.abc import Iterable
from typing import Any

from eulerbounds.notices import Notice
from eulerbounds.presentation.notices.places import Place
from eulerbounds.presentation.notices.sentences import explained_errors, ranked, sentence
from eulerbounds.surveys.assembly.paths import Survey
from eulerbounds.surveys.draft.layout import draft_layout
from eulerbounds.surveys.formats.options import FileFormat
from eulerbounds.surveys.layouts import resolve_layout


def draft_with_warnings(survey: Survey, file_format: FileFormat) -> str:
    with explained_errors(Place("print")):
        return draft_layout(survey, file_format, _comments)


def _comments(notices: Iterable[Notice], layout: dict[str, Any]) -> list[str]:
    if not (notices := ranked(notices)):
        return []  # The layout itself may be what could not be read.
    place = Place("layout", resolve_layout(layout).model_dump(mode="json"))
    return [f"{one.severity.capitalize()}: {sentence(one, place)}" for one in notices]
