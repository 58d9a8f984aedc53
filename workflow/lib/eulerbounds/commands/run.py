"""`eulerbounds run`: Snakemake on the project's Snakefile, in the current folder."""

import hashlib
import json
import os
import sys
from pathlib import Path
from typing import NoReturn

from eulerbounds.files import write_text
from eulerbounds.pipeline.project import ROOT
from eulerbounds.settings.yaml_file import read_yaml


def run(arguments: list[str]) -> NoReturn:
    from snakemake.cli import get_argument_parser

    # Snakemake keeps only the last of two --configfile flags.
    parser = get_argument_parser()
    files = [
        file
        for start, end in _flag_spans(arguments)
        for file in parser.parse_args(arguments[start:end]).configfile or ()
    ]
    parsed = parser.parse_args(arguments)
    spans = _flag_spans(arguments)
    rest = [
        _packaged(word) if index and arguments[index - 1] == "--profile" else word
        for index, word in enumerate(arguments)
        if not any(start <= index < end for start, end in spans)
    ]
    first = (
        ["--configfile", *(_readable(Path(_packaged(str(file)))) for file in files)]
        if files
        else []
    )
    if not (parsed.cores or parsed.jobs or parsed.profile):
        first += ["--cores", "all"]
    command = [sys.executable, "-m", "snakemake", *first, "--snakefile", str(ROOT / "Snakefile")]
    os.execv(sys.executable, [*command, *rest])


def _flag_spans(arguments: list[str]) -> list[tuple[int, int]]:
    """Where each --configfile and its files are. A word such as `structural` is a target."""
    spans = []
    for start, word in enumerate(arguments):
        if word.partition("=")[0] in ("--configfile", "--configfiles"):
            end = start + (1 if "=" in word else 2)
            while end < len(arguments) and arguments[end].endswith((".yaml", ".yml", ".json")):
                end += 1
            spans.append((start, end))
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
