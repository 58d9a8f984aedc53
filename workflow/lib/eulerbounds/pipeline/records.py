"""What each step's outputs were made from, and whether that still holds.

A step is fresh if its record has today's command, settings, code, libraries and inputs, and its
outputs are still the bytes that it wrote. Files are known by their checksums. No clock is read.
"""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from eulerbounds.errors import InputError
from eulerbounds.files import load_json, save_json
from eulerbounds.pipeline.results import Results, SettingsFile
from eulerbounds.sources import file_digest, package_versions, source_files

Digest = str | dict[str, str] | None  # of a file, of each file in a folder, or of nothing
_DISTURBED = "changed_meanwhile"
_PARTS = {"made_from": dict, "outputs": dict, "logs": list, "panels": list}


class Step(NamedTuple):
    command: dict[str, Any]  # its text, and the values that go into it
    settings: list[SettingsFile]
    code: list[Path]  # the files that it starts from; their imports are followed
    inputs: list[str]
    outputs: list[str]
    logs: list[str]


class Record(NamedTuple):
    path: Path
    outputs: dict[Path, str]  # each file, with its checksum
    side_files: list[Path]  # logs and settings
    panels: set[str]  # whose rows went into the step


class Records:
    def __init__(self, results: Results) -> None:
        self.results, self.folder = results, results.folder / "records"
        # What each file held when the run was planned, or when a step of it wrote the file.
        self._expected: dict[str, Digest] = {}

    def why_due(self, step: Step) -> str:
        """Empty if the step is fresh."""
        # Before any return: `save` needs to know what the files held when the run was planned.
        made_from, outputs = self._made_from(step, self._expect), self._outputs(step)
        if missing := [path for path in step.outputs if self._expect(path) is None]:
            return f"Missing output files: {_some(missing)}"
        record = _read(self._path(step.outputs))
        if record is None:
            return "No record of what the output was made from"
        if record["made_from"].get(_DISTURBED):
            return f"Changed while the step ran: {record['made_from'][_DISTURBED]}"
        for part, now in made_from.items():
            if changed := _changes(record["made_from"].get(part), now):
                return f"Changed {part}: {changed}"
        if changed := _changes(record["outputs"], outputs):
            return f"Output is not as this step wrote it: {changed}"
        return ""

    def forget(self, rewritten: Iterable[str]) -> None:
        for path in rewritten:
            self._expected.pop(path, None)

    def save(self, step: Step, panels: Iterable[str], imported: Mapping[str, str]) -> str:
        """Record a finished step. If something changed under it, it stays due; returns what did."""
        made_from, now = self._made_from(step, self._expect), self._made_from(step, digest)
        changed = next(filter(None, (_changes(made_from[part], now[part]) for part in now)), "")
        for name in made_from["libraries"].keys() & imported.keys():
            made_from["libraries"][name] = imported[name]
        if changed:  # with no code, an earlier release does not trust it either
            made_from = {"settings": made_from["settings"], _DISTURBED: changed}
        record = {
            "made_from": made_from,
            "outputs": self._outputs(step),
            "logs": [self.results.name(path) for path in step.logs],
            "panels": sorted(panels),
        }
        save_json(self._path(step.outputs), record)
        return changed

    def all(self) -> Iterator[Record]:
        return filter(None, map(self._load, sorted(self.folder.rglob("[!.]*.json"))))

    def written_to(self, outputs: list[str]) -> dict[Path, str]:
        record = self._load(self._path(outputs))
        return record.outputs if record else {}

    def _load(self, path: Path) -> Record | None:
        """A record speaks only for files inside the results folder."""
        if not (saved := _read(path)):
            return None
        folder, holds = self.results.folder, self.results.holds
        outputs = {folder / name: held for name, held in _files_in(saved["outputs"])}
        sides = [
            folder / name for name in (*saved["made_from"].get("settings", ()), *saved["logs"])
        ]
        inside = {file: held for file, held in outputs.items() if holds(str(file))}
        return Record(
            path, inside, [file for file in sides if holds(str(file))], {*saved["panels"]}
        )

    def _path(self, outputs: list[str]) -> Path:
        return self.folder / f"{self.results.name(outputs[0])}.json"

    def _expect(self, path: str) -> Digest:
        if path not in self._expected:
            self._expected[path] = digest(path)
        return self._expected[path]

    def _outputs(self, step: Step) -> dict[str, Digest]:
        return {self.results.name(path): self._expect(path) for path in step.outputs}

    def _made_from(self, step: Step, digest_of: Callable[[str], Digest]) -> dict[str, Any]:
        results = self.results
        sources = {name: file for start in step.code for name, file in source_files(start).items()}
        versions = [package_versions(start).items() for start in step.code]
        return {
            "settings": {
                results.name(file.path): results.portable(file.content) for file in step.settings
            },
            "code": {name: digest_of(str(file)) for name, file in sources.items()},
            "libraries": {name: version for found in versions for name, version in found},
            "inputs": {results.portable(path): digest_of(path) for path in step.inputs},
            "command": results.portable(step.command),
        }


def digest(name: str) -> Digest:
    path = Path(name)
    if path.is_dir():
        # Hidden files are Snakemake's, a file manager's, or half written.
        files = sorted(file for file in path.rglob("[!.]*") if file.is_file())
        return {file.relative_to(path).as_posix(): file_digest(file) for file in files}
    return file_digest(path) if path.exists() else None


def _files_in(outputs: dict[str, Digest]) -> Iterator[tuple[str, str]]:
    for name, held in outputs.items():
        if isinstance(held, dict):
            yield from ((f"{name}/{file}", checksum) for file, checksum in held.items())
        elif held:
            yield name, held


def _read(path: Path) -> dict[str, Any] | None:
    """A record that is absent or unreadable vouches for nothing."""
    try:
        record = load_json(path)
    except (FileNotFoundError, InputError):
        return None
    return record if {key: type(part) for key, part in record.items()} == _PARTS else None


def _changes(before: Any, now: Any) -> str:
    """Empty if there are none. They are compared as text, since the order of keys can matter."""
    if json.dumps(before) == json.dumps(now):
        return ""
    if isinstance(before, dict) and isinstance(now, dict):
        names = [name for name in now | before if _changes(before.get(name), now.get(name))]
        return _some(names) or "their order"
    return "all"


def _some(names: list[str]) -> str:
    return ", ".join(names[:4]) + (f" and {len(names) - 4} more" if len(names) > 4 else "")
