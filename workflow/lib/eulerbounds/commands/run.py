"""`eulerbounds run`: Snakemake on the project's Snakefile, in the current folder."""

import hashlib
import json
import os
import re
import sys
from pathlib import Path
from typing import NoReturn

from eulerbounds.errors import InputError
from eulerbounds.files import write_text
from eulerbounds.pipeline.project import ROOT
from eulerbounds.yaml_file import read_yaml


def run(arguments: list[str]) -> NoReturn:
    spans = _flag_spans(arguments)
    rest = [
        _packaged(word) if index and arguments[index - 1] == "--profile" else word
        for index, word in enumerate(arguments)
        if not any(index in span for span in spans)
    ]
    # Snakemake keeps only the last of two --configfile flags, so they are joined into one.
    words = [arguments[index] for span in spans for index in span]
    names = filter(None, (word.partition("=")[2] if word[:2] == "--" else word for word in words))
    files = [_readable(Path(_packaged(name))) for name in names]
    first = ["--configfile", *files] if files else []
    if not any(re.match("-c|-j|--cores|--jobs|--profile", word) for word in rest):
        first += ["--cores", "all"]
    command = [sys.executable, "-m", "snakemake", *first, "--snakefile", str(ROOT / "Snakefile")]
    os.execv(sys.executable, [*command, *rest])


def _flag_spans(arguments: list[str]) -> list[range]:
    """Where each --configfile and its files are. A word such as `structural` is a target."""
    spans = []
    for start, word in enumerate(arguments):
        if word.partition("=")[0] in ("--configfile", "--configfiles"):
            end = start + (1 if "=" in word else 2)
            while end < len(arguments) and arguments[end].endswith((".yaml", ".yml", ".json")):
                end += 1
            if end > len(arguments):
                raise InputError(f"{word} needs a file, such as config/quick.yaml.")
            spans.append(range(start, end))
    return spans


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
