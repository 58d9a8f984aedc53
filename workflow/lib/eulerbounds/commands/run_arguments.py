"""From the arguments of `eulerbounds run` to Snakemake's."""

import hashlib
import json
import re
from collections.abc import Callable
from pathlib import Path

from eulerbounds.errors import InputError
from eulerbounds.files import write_text
from eulerbounds.pipeline.overrides import nested
from eulerbounds.pipeline.project import ROOT
from eulerbounds.yaml_file import read_yaml


def for_snakemake(arguments: list[str]) -> list[str]:
    """It keeps only the last of two like flags, and takes a target after one for a value."""
    names, rest = _take(arguments, ("--configfile", "--configfiles"), _is_a_config, "mine.yaml")
    entries, rest = _take(rest, ("--config", "-C"), _is_an_entry, "runs=100")
    rest = [
        _packaged(word) if index and rest[index - 1] == "--profile" else word
        for index, word in enumerate(rest)
    ]
    first = ["--config", *map(nested, entries)] if entries else []
    if names:
        first += ["--configfile", *(_readable(Path(_packaged(name))) for name in names)]
    if not any(re.match("-c|-j|--cores|--jobs|--profile", word) for word in rest):
        first += ["--cores", "all"]
    return [*first, "--snakefile", str(ROOT / "Snakefile"), *rest]


def _take(
    arguments: list[str], flags: tuple[str, ...], belongs: Callable[[str], bool], example: str
) -> tuple[list[str], list[str]]:
    """The values of `flags`, and the other arguments."""
    values, rest, waiting = [], [], list(arguments)
    while waiting:
        word = waiting.pop(0)
        flag, joined, value = word.partition("=")
        if flag not in flags:
            rest.append(word)
            continue
        if not joined and (not waiting or waiting[0].startswith("-")):
            raise InputError(f"{flag} needs a value, as in {flag} {example}.")
        values.append(value if joined else waiting.pop(0))
        while waiting and not waiting[0].startswith("-") and belongs(waiting[0]):
            values.append(waiting.pop(0))
    return values, rest


def _is_a_config(word: str) -> bool:
    return word.endswith((".yaml", ".yml", ".json"))


def _is_an_entry(word: str) -> bool:
    return "=" in word


def _packaged(name: str) -> str:
    """config/quick.yaml and the profiles work in any folder."""
    return str(ROOT / name) if not Path(name).exists() and (ROOT / name).exists() else name


def _readable(file: Path) -> str:
    """The file, or a copy that Snakemake can open if it is empty or not in UTF-8."""
    content, raw = read_yaml(file), file.read_bytes()
    if content and raw.decode(errors="ignore").encode() == raw:
        return str(file)
    copy = Path(".snakemake", "configs", hashlib.sha256(raw).hexdigest()[:10], file.name)
    write_text(copy, json.dumps(content, default=str))
    return str(copy)
