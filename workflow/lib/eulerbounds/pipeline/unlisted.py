"""Inputs that Snakemake cannot be told of, as it takes braces in a path for a wildcard."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class UnlistedInput:
    """Among a rule's `params`, it makes the step due whenever the file changes."""

    path: Path


def listable(files: Iterable[Path]) -> list[Path]:
    return [file for file in files if "{" not in str(file)]


def unlisted(files: Iterable[Path]) -> list[UnlistedInput]:
    return [UnlistedInput(file) for file in files if "{" in str(file)]
