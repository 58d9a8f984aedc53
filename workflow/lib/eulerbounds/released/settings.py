"""The settings that a pipeline's run stored beside its results."""

from collections.abc import Collection, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from eulerbounds.files import load_json


def keys_of_other_scripts(content: Mapping[str, Any], known: Collection[str]) -> list[str]:
    """One file could serve several scripts. A key that is nearly a `known` one is a misspelling."""
    return [key for key in content if not get_close_matches(str(key), known)]


def was_a_trial(settings: Path, trial: object) -> bool:
    """With no note that says so, a folder is a trial's if it has this `trial`'s sample."""
    sample = load_json(settings / "sample.json")
    return all(getattr(trial, key, None) == value for key, value in sample.items())
