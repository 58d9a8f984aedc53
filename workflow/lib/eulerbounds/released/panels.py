"""Clean panels, and the warnings that were stored as sentences."""

from typing import Any

from eulerbounds.notices import Notice, warning
from eulerbounds.synthetic import NOTICE

_OURS, _PAPERS = "Inequality bounds: ", "The paper's bounds: "


def clean_panel(about: dict[str, Any]) -> dict[str, Any]:
    """`about` is the metadata of its file."""
    if "notices" in about:
        return about
    gap, notices = about.pop("wave_gap"), notices_from(about.pop("warnings"))
    return {"wave_gaps": [gap], "controls": {}, "notices": notices} | about


def notices_from(sentences: list[str]) -> list[dict[str, Any]]:
    return [vars(_notice(text)) for text in sentences]


def _notice(text: str) -> Notice:
    if text == NOTICE:
        return warning("synthetic")
    if text.startswith(_PAPERS):
        values = {"text": text.removeprefix(_PAPERS)}
        if "GMM" in text:
            return Notice("saved_as_text", "warning", "gmm", values=values)
        return Notice("saved_as_text", "note", "paper", values=values)
    values = {"text": text.removeprefix(_OURS)}
    method: Any = "inequality" if text.startswith(_OURS) else "data"
    return Notice("saved_as_text", "warning", method, values=values)
