"""Which format a file's name asks for, and the files that a result must not replace."""

import os
from collections.abc import Iterable
from pathlib import Path

from eulerbounds.errors import InputError
from eulerbounds.files import require_room
from eulerbounds.surveys.assembly.paths import Survey, files_read
from eulerbounds.surveys.formats.data_file import SCRIPTS
from eulerbounds.surveys.formats.own_outputs import is_own_output
from eulerbounds.surveys.formats.readers import EXTENSIONS
from eulerbounds.surveys.layouts import BUILT_IN_LAYOUTS, LayoutLike, resolve_layout

PICTURES = (".png", ".pdf", ".svg", ".eps", ".jpg", ".jpeg")
_FORMATS = {".csv": "csv", ".json": "json", ".tex": "latex", ".html": "html", ".htm": "html"}
_FORMATS |= {".md": "markdown", ".dta": "stata"}
_DOCUMENTS = (".doc", ".docx", ".odt", ".rtf", ".pptx")
_PLAIN_TEXT = ("", ".txt")
_MAY_BE_DATA = (*EXTENSIONS, *SCRIPTS, ".json", ".npz", ".yaml", ".yml", ".dbf")


def format_of(path: Path, otherwise: str) -> str:
    return _FORMATS.get(path.suffix.lower(), otherwise)


def inputs_of(data: Survey, layout: LayoutLike) -> list[Path]:
    files = files_read(data, resolve_layout(layout))
    if isinstance(layout, str | Path) and str(layout) not in BUILT_IN_LAYOUTS:
        files.append(Path(layout).expanduser())
    return [file.absolute() for file in files]


def check_destination(path: Path, inputs: Iterable[Path]) -> None:
    require_room(path)
    if path.exists() and any(file.exists() and file.samefile(path) for file in inputs):
        raise InputError(
            f"Writing to {path} would overwrite the data or the layout that the result comes "
            "from. Choose another name."
        )
    suffix = path.suffix.lower()
    if suffix in (*EXTENSIONS, *_DOCUMENTS) and suffix not in (*_FORMATS, *_PLAIN_TEXT):
        raise InputError(
            f"{path}: eulerbounds does not write {suffix} files. Choose a name that "
            "ends in .csv, .dta, .json, .tex, .md, .html, .png or .pdf."
        )
    if not path.exists():
        return
    if suffix in _MAY_BE_DATA and path.stat().st_size and not is_own_output(path):
        raise InputError(
            f"{path} is already there, and is not a result from eulerbounds, so it is not "
            "replaced. Name another file for the output."
        )
    if not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
        raise InputError(f"{path} is read-only, so it is not replaced. Name another file.")
