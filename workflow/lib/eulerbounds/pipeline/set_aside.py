"""Moves a file that is not ours out of the way of the step that is about to write there."""

import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import count
from pathlib import Path

from eulerbounds.files import is_partial
from eulerbounds.pipeline.results import SNAKEMAKES_STAMP, Results
from eulerbounds.sources import file_digest

FOLDER = "set_aside"
MOST_NAMED = 5


class SetAside:
    def __init__(self, results: Results, warn: Callable[[str], None]) -> None:
        self._results, self._warn = results, warn
        self._changed = 0
        self._unrecorded: dict[Path, Path] = {}  # where each one went

    def make_room(self, outputs: Iterable[str], written: Mapping[Path, str]) -> None:
        """`written` has the checksum of each file as we left it, if there is a record."""
        for file in list(_files(outputs)):
            if written.get(file) == file_digest(file):
                continue
            place = self._move(file)
            if written:
                self._changed += 1
                self._warn(
                    f"{file} is not as eulerbounds left it, so it was moved to {place} before its "
                    "step ran again."
                    if self._changed <= MOST_NAMED
                    else f"more changed files were moved to {self._folder}/."
                )
                continue
            self._unrecorded[file] = place
            self._warn(
                f"there is no record that eulerbounds wrote {next(iter(self._unrecorded))}, so it "
                f"and any like it are moved to {self._folder}/ before their steps run. Those that "
                "come out the same are not kept twice."
            )

    def drop_if_made_again(self, outputs: Iterable[str]) -> None:
        """Such as the work of a step that was killed before it was recorded."""
        for file in _files(outputs):
            place = self._unrecorded.get(file)
            if place and place.is_file() and file_digest(place) == file_digest(file):
                place.unlink()
                self._results.remove_if_empty(place.parent)

    def _move(self, file: Path) -> Path:
        name = self._results.name(str(file))
        place = next(free for free in _numbered(self._folder / name) if not free.exists())
        place.parent.mkdir(parents=True, exist_ok=True)
        if file.is_symlink():  # a relative one would lead nowhere from its new place
            place.symlink_to(file.resolve())
            file.unlink()
        else:
            file.rename(place)
        return place

    @cached_property
    def _folder(self) -> Path:
        return self._results.folder / FOLDER / time.strftime("%Y-%m-%d_%H%M%S")


def _numbered(path: Path) -> Iterator[Path]:
    yield path
    yield from (path.with_stem(f"{path.stem}_{number}") for number in count(2))


def _files(outputs: Iterable[str]) -> Iterator[Path]:
    for output in map(Path, outputs):
        for file in sorted(output.rglob("*")) if output.is_dir() else [output]:
            if file.is_file() and file.name != SNAKEMAKES_STAMP and not is_partial(file):
                yield file
