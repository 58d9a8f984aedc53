"""Atomic writes, and stored files that carry a format version."""

import json
import os
import re
import shutil
import uuid
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from eulerbounds.errors import InputError

FORMAT_VERSION = 1
REBUILD = "Delete it and run again to rebuild it."
CALIBRATED = "# A config from `eulerbounds calibrate`."
STATA_LABEL = "Results from eulerbounds"
_PARTIAL = ".partial-"


@contextmanager
def atomic_path(path: Path) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` once it is written whole."""
    require_room(path)
    path = path.resolve() if path.is_symlink() else path
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f"{_PARTIAL}{uuid.uuid4().hex[:8]}-{path.name}")
    try:
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        if path.exists():
            shutil.copymode(path, scratch)
        scratch.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from error
    finally:
        scratch.unlink(missing_ok=True)


def require_room(path: Path) -> None:
    if path.exists() and not path.is_file():
        kind = "a folder" if path.is_dir() else "a device or a pipe"
        raise InputError(f"{path} is {kind}. Name a file to write.")


def is_partial(file: Path) -> bool:
    return bool(re.match(re.escape(_PARTIAL) + "[0-9a-f]{8}-.", file.name))


def remove_partial_files(folder: Path) -> None:
    """A process that is killed leaves the scratch file of `atomic_path` behind."""
    for file in filter(is_partial, folder.glob(f"{_PARTIAL}*")):
        file.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with atomic_path(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="")


def json_text(content: Mapping[str, Any]) -> str:
    stamped = {"format_version": FORMAT_VERSION, **content}
    return json.dumps(stamped, indent=1, ensure_ascii=False) + "\n"


def save_json(path: Path, content: Mapping[str, Any]) -> None:
    write_text(path, json_text(content))


def load_json(path: Path) -> dict[str, Any]:
    try:
        content = json.loads(path.read_bytes())
    except ValueError as error:
        raise damaged(path) from error
    if not isinstance(content, dict):
        raise damaged(path)
    check_version(path, content.pop("format_version", None))
    return content


def save_arrays(path: Path | str, kind: str, arrays: Mapping[str, Any]) -> None:
    """Write an .npz file. Equal arrays give equal bytes."""
    import numpy as np

    with atomic_path(Path(path).expanduser()) as scratch, scratch.open("wb") as stream:
        np.savez(stream, format_version=FORMAT_VERSION, kind=kind, **arrays)


def read_arrays(path: Path) -> dict[str, Any]:
    """Read an .npz file whole, so that the zip checksums catch any damage."""
    import numpy as np

    try:
        with path.open("rb") as stream, np.lib.npyio.NpzFile(stream) as archive:
            arrays = {name: archive[name] for name in archive.files}
    except (zipfile.BadZipFile, EOFError, ValueError) as error:
        raise damaged(path) from error
    check_version(path, arrays.pop("format_version", None))
    return arrays


def load_arrays(path: Path | str, kind: str) -> dict[str, Any]:
    arrays = read_arrays(Path(path).expanduser())
    found = str(arrays.pop("kind", "something else"))
    if found != kind:
        raise InputError(f"{path} holds {found}, but this step reads {kind}. Check the arguments.")
    return arrays


def damaged(path: Path) -> InputError:
    return InputError(f"{path} is damaged or cut short. {REBUILD}")


def check_version(path: Path, version: Any) -> None:
    if version is None:
        raise InputError(f"{path} has no format version, so eulerbounds did not write it.")
    if version != FORMAT_VERSION:
        raise InputError(
            f"{path} has format version {version}, and this release reads version "
            f"{FORMAT_VERSION}. Upgrade eulerbounds."
        )


def require_file(path: Path) -> None:
    if not path.is_file():
        problem = "is a folder, not a file" if path.is_dir() else "no such file"
        raise InputError(f"{path}: {problem}. Check the path.")
