"""A results folder: the paths in it, its steps' settings files, and its lock."""

import os
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout
from pydantic_core import to_jsonable_python

from eulerbounds.errors import InputError
from eulerbounds.files import json_text, write_text
from eulerbounds.pipeline.project import ROOT

_HERE = "<results>"
TRIAL_NOTE = "trial"
SNAKEMAKES_STAMP = ".snakemake_timestamp"  # in each output that is a folder
# Held until the process ends. Unlike Snakemake's own lock, it does not outlive a kill -9.
_locks: dict[Path, FileLock] = {}


@dataclass(frozen=True, repr=False)
class SettingsFile:
    """A step's settings, as one of a rule's `params`. In a command it is the file's path.

    Only a real run writes the file, so whether the step is due is judged from `content`.
    """

    path: str
    content: dict[str, Any]

    def __repr__(self) -> str:
        return self.path

    def write(self) -> None:
        path, text = Path(self.path), json_text(self.content)
        if not path.is_file() or path.read_bytes() != text.encode():
            write_text(path, text)


@dataclass
class Results:
    folder: Path
    trial: bool = False
    # The files that each panel of the config is read from, by its name in results/panels.
    panels: dict[str, list[str]] = field(default_factory=dict)

    def path(self, relative: str) -> str:
        return str(self.folder / relative)

    def log(self, name: str) -> str:
        return self.path(f"logs/{name}.log")

    def settings(self, name: str, /, **content: Any) -> SettingsFile:
        return SettingsFile(self.path(f"settings/{name}.json"), to_jsonable_python(content))

    def holds(self, path: str) -> bool:
        return self.name(path).partition("/")[0] != ".."

    def name(self, path: str) -> str:
        """The way to `path` from this folder."""
        return os.path.relpath(path, self.folder)

    def portable(self, content: Any) -> Any:
        """JSON `content`, with paths that stay the same when this folder or the project moves."""
        if isinstance(content, dict):
            return {self.portable(key): self.portable(value) for key, value in content.items()}
        if isinstance(content, list):
            return [self.portable(item) for item in content]
        if not isinstance(content, str):
            return content
        if f"{content}/".startswith(f"{self.folder}/"):
            return _HERE + content.removeprefix(str(self.folder))
        return content.removeprefix(f"{ROOT}/")

    def remove_if_empty(self, folder: Path) -> None:
        """And those above it that are then empty, short of the results folder."""
        with suppress(OSError):
            if [file.name for file in folder.iterdir()] == [SNAKEMAKES_STAMP]:
                (folder / SNAKEMAKES_STAMP).unlink()
            while self.folder in folder.parents:
                folder.rmdir()
                folder = folder.parent

    def note_kind_of_run(self) -> None:
        self.settings(TRIAL_NOTE, trial=self.trial).write()

    def lock(self) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        new = FileLock(self.folder / ".lock", thread_local=False)
        try:
            _locks.setdefault(self.folder.resolve(), new).acquire(blocking=False)
        except Timeout:
            raise InputError(
                f"Another run is writing to {self.folder}. Wait for it, or set another `results` "
                "folder."
            ) from None
