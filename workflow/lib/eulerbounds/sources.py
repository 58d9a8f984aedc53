"""Which of the library's source files, and which packages, a script or module depends on."""

import ast
import hashlib
import platform
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

PACKAGE = Path(__file__).parent
PACKAGED_PROJECT = PACKAGE / "_project"  # where the wheel has the Snakefile and the scripts
ROOT = PACKAGED_PROJECT if PACKAGED_PROJECT.is_dir() else PACKAGE.parents[2]
# Of the packages in the steps' own environment, if they have one. Set before any is asked for.
deployed_versions: dict[str, str] = {}
_DEFINITION = re.compile(rb"^(def |class |@)", re.MULTILINE)


@cache
def source_files(path: Path) -> dict[str, Path]:
    """`path`, and each library file that it imports, however indirectly, by a short name."""
    found, waiting = {path}, [path]
    while waiting:
        new = {file for name in _imports(waiting.pop()) for file in _library_files(name)} - found
        found |= new
        waiting.extend(new)
    return dict(sorted((_label(file), file) for file in found))


def source_digests(path: Path) -> dict[str, str]:
    return {name: file_digest(file) for name, file in source_files(path).items()}


@cache
def package_versions(path: Path) -> dict[str, str]:
    """Of the installed packages that the files of `source_files` import."""
    imports = (name for file in source_files(path).values() for name in _imports(file))
    names = {name.partition(".")[0] for name in imports} - {PACKAGE.name, *sys.stdlib_module_names}
    return {name: version for name in sorted(names) if (version := version_of(name))}


@cache
def version_of(package: str) -> str | None:
    """As the steps find it."""
    if package in deployed_versions:
        return deployed_versions[package]
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None


def own_version() -> str:
    """CITATION.cff is its one source. A wheel's metadata was built from that file."""
    with suppress(OSError):
        citation = (ROOT / "CITATION.cff").read_text(encoding="utf-8")
        if stated := re.search(r"^title: eulerbounds$.*?^version: (\S+)", citation, re.M | re.S):
            return stated[1]
    return metadata.version("eulerbounds")


def pin_of(package: str) -> str:
    """Such as numba==0.61.0: the version that the tests run with."""
    return f"{package}=={pins_in(ROOT / 'envs' / 'requirements.txt')[package]}"


def pins_in(file: Path) -> dict[str, str]:
    """The versions that hold on this machine. A pin's only marker is for or against Intel Macs."""
    pins = re.findall(r"^[ -]*([\w-]+)==?([\w.]+)(.*)", file.read_text(encoding="utf-8"), re.M)
    is_intel_mac = sys.platform == "darwin" and platform.machine() == "x86_64"
    elsewhere = "!=" if is_intel_mac else "=="
    return {name: version for name, version, marker in pins if elsewhere not in marker}


def file_digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _label(path: Path) -> str:
    """The same in a checkout and in the wheel."""
    inside = path.is_relative_to(PACKAGE) and not path.is_relative_to(PACKAGED_PROJECT)
    return path.relative_to(PACKAGE).as_posix() if inside else f"script {path.name}"


@cache
def _library_files(name: str) -> list[Path]:
    """The files that importing a dotted name runs."""
    top, *parts = name.split(".")
    if top != PACKAGE.name:
        return []
    stems = [PACKAGE.joinpath(*parts[: depth + 1]) for depth in range(len(parts))]
    files = [file for stem in stems for file in (stem / "__init__.py", stem.with_suffix(".py"))]
    # The package's own __init__ leads to the whole API, so it counts only if that is wanted.
    return [file for file in files if file.is_file()] or [PACKAGE / "__init__.py"]


@cache
def _imports(path: Path) -> tuple[str, ...]:
    names = []
    for node in _statements(_parse_through_imports(path)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            within = Path(PACKAGE.name, _label(path)).parts[: -node.level] if node.level else ()
            module = [*within, *filter(None, [node.module])]
            names += [".".join([*module, alias.name]) for alias in node.names]
    return tuple(names)


def _parse_through_imports(path: Path) -> ast.Module:
    """Every run starts by reading all sources, and most of a file follows its last import."""
    source = path.read_bytes()
    if rest := _DEFINITION.search(source, max(source.rfind(b"import"), 0)):
        with suppress(SyntaxError):  # the cut was inside a string, or after a decorator
            return ast.parse(source[: rest.start()], filename=path)
    return ast.parse(source, filename=path)


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """At any depth. No expression holds one."""
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.expr):
            yield child
            yield from _statements(child)
