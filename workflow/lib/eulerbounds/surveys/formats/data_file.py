"""A file that may hold data: on disk, or taken out of an archive."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from eulerbounds.surveys.formats.archives import BUNDLES, suffix_of, without_stream

SCRIPTS = (".do", ".sas", ".sps")
# These may be fixed-width text, which a script describes, or only notes.
PLAIN_TEXT = (".txt", ".dat", ".asc", ".raw", "")
_VALUE_LABELS = "_formats"  # The PSID puts them in a second script, with this after the name.


@dataclass(frozen=True)
class DataFile:
    path: Path
    source: str  # Its name in messages. For a member, that is the archive's and then its own.
    scripts: tuple["DataFile", ...] = ()  # Those that came with it.
    in_archive: bool = False
    may_be_notes: bool = False


def format_suffix(name: str) -> str:
    return suffix_of(without_stream(name))


def stem_of(name: str) -> str:
    return PurePosixPath(without_stream(name)).stem.lower()


def is_bundle(path: Path) -> bool:
    return format_suffix(path.name) == ".tar" or path.suffix.lower() in BUNDLES


def is_script(name: str) -> bool:
    return suffix_of(name) in SCRIPTS


def named_after(name: str, scripts: Iterable[str]) -> list[str]:
    """The scripts that have the name of a file of data."""
    stems = (stem_of(name), stem_of(name) + _VALUE_LABELS)
    return [script for script in scripts if stem_of(script) in stems]


def scripts_beside(path: Path) -> list[Path]:
    if format_suffix(path.name) not in PLAIN_TEXT or is_bundle(path):
        return []
    stem = Path(without_stream(path.name)).stem
    return [
        script
        for tail in ("", _VALUE_LABELS)
        for suffix in (*SCRIPTS, *map(str.upper, SCRIPTS))
        if (script := path.with_name(stem + tail + suffix)).is_file()
    ]
