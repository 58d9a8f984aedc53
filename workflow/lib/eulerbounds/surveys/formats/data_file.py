"""A file that may hold data: on disk, or taken out of an archive."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path, PurePath

from eulerbounds.surveys.formats.archives import BUNDLES, suffix_of, without_stream

SCRIPTS = (".do", ".sas", ".sps")
# These may be fixed-width text, which a script describes, or only notes.
PLAIN_TEXT = (".txt", ".dat", ".asc", ".raw", "")
# What ICPSR and the PSID add to the name that a file shares with its scripts.
_PARTS = re.compile(r"(-data|-setup|_formats?|_label_define)$")


@dataclass(frozen=True)
class DataFile:
    path: Path
    source: str  # Its name in messages. For a member, that is the archive's and then its own.
    scripts: tuple["DataFile", ...] = ()  # Those that came with it.
    in_archive: bool = False
    may_be_notes: bool = False
    is_given: bool = False  # A script that the user named.
    is_loose: bool = False  # Such a one, whose name and text point to no file of theirs.


def format_suffix(name: str) -> str:
    return suffix_of(without_stream(name))


def stem_of(name: str) -> str:
    return PurePath(without_stream(name)).stem.lower()


def is_bundle(path: Path) -> bool:
    return format_suffix(path.name) == ".tar" or path.suffix.lower() in BUNDLES


def is_script(name: str) -> bool:
    return suffix_of(name) in SCRIPTS


def study_of(name: str) -> str:
    return _PARTS.sub("", stem_of(name))


def named_after(name: str, scripts: Iterable[str]) -> list[str]:
    """The scripts that have the name of a file of data."""
    return [script for script in scripts if study_of(script) == study_of(name)]


def scripts_beside(path: Path) -> list[Path]:
    if format_suffix(path.name) not in PLAIN_TEXT or is_bundle(path):
        return []
    scripts = [one.name for one in path.parent.glob("*") if is_script(one.name) and one.is_file()]
    in_order = sorted(scripts, key=lambda name: (len(stem_of(name)), name.lower()))
    return [path.with_name(name) for name in named_after(path.name, in_order)]
