"""Keeps a trial, such as config/quick.yaml, from writing over results that took longer."""

from pathlib import Path

from eulerbounds.errors import InputError
from eulerbounds.files import load_json
from eulerbounds.pipeline.config import SharedConfig
from eulerbounds.pipeline.results import TRIAL_NOTE
from eulerbounds.released.settings import was_a_trial

ASIDE = "quick"


def must_go_aside(config: SharedConfig, folder: Path) -> bool:
    """Never from a folder that the user named, or that only trials have written to."""
    if not config.trial or "results" in config.model_fields_set:
        return False
    settings = folder / "settings"
    try:
        if (note := settings / f"{TRIAL_NOTE}.json").exists():
            return not load_json(note).get("trial")
        return not was_a_trial(settings, config)
    except (OSError, InputError):
        return settings.exists()
