"""Which of the library's source files a script or module depends on."""

import ast
import hashlib
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent


def source_digests(path: Path) -> dict[str, str]:
    """A checksum of `path`, and of each library file that it imports, however indirectly."""
    return dict(sorted((_label(file), file_digest(file)) for file in _sources(path)))


def imported_packages(path: Path) -> set[str]:
    return {name.partition(".")[0] for file in _sources(path) for name in _imports(file)}


def file_digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _label(path: Path) -> str:
    inside = path.is_relative_to(PACKAGE)
    return path.relative_to(PACKAGE).as_posix() if inside else path.name


def _sources(path: Path) -> set[Path]:
    found, waiting = {path}, [path]
    while waiting:
        modules = [name.split(".") for name in _imports(waiting.pop())]
        inside = [parts[1:] for parts in modules if parts[0] == PACKAGE.name and parts[1:]]
        files = {PACKAGE.joinpath(*parts).with_suffix(".py") for parts in inside}
        new = {file for file in files - found if file.is_file()}
        found |= new
        waiting.extend(new)
    return found


@cache
def _imports(path: Path) -> tuple[str, ...]:
    names = []
    for node in ast.walk(ast.parse(path.read_bytes(), filename=path)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names += [str(node.module), *(f"{node.module}.{alias.name}" for alias in node.names)]
    return tuple(names)
