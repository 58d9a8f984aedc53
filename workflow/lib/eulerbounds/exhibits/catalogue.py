"""The exhibits that each study lists in its exhibits.yaml."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from eulerbounds.errors import InputError
from eulerbounds.sources import PACKAGE
from eulerbounds.yaml_file import read_yaml

FORMATS = {"table": ("csv", "tex", "md", "html"), "figure": ("pdf", "png")}
STUDIES = PACKAGE / "studies"


@dataclass(frozen=True)
class Function:
    """A study's function, by name, so that a job imports only the exhibit that it makes."""

    module: str  # below STUDIES
    name: str
    arguments: tuple[Any, ...]

    @property
    def file(self) -> Path:
        return STUDIES.joinpath(*self.module.split(".")).with_suffix(".py")

    def load(self) -> Callable[..., Any]:
        module = import_module(f"{PACKAGE.name}.{STUDIES.name}.{self.module}")
        return partial(getattr(module, self.name), *self.arguments)


class Exhibit(NamedTuple):
    name: str
    study: str
    section: str
    kind: str
    function: Function
    title: str
    caption: str
    inputs: list[str]
    target: str  # the study's name, unless it has a second target
    folded: bool = False


@cache
def exhibits() -> dict[str, Exhibit]:
    """Of every study. Each study's are in the order of the report."""
    found: dict[str, Exhibit] = {}
    for file in sorted(STUDIES.glob("*/exhibits.yaml")):
        for section, entries in read_yaml(file, shipped=True).items():
            for name, entry in entries.items():
                if name in found:
                    raise InputError(f"{file}: {name} is taken by {found[name].study}. Rename it.")
                found[name] = _exhibit(file, section, name, dict(entry))
    return found


def names_of(kind: str) -> list[str]:
    return [name for name, exhibit in exhibits().items() if exhibit.kind == kind]


def _exhibit(file: Path, section: str, name: str, entry: dict[str, Any]) -> Exhibit:
    study, kinds = file.parent.name, entry.keys() & FORMATS
    needed, optional = {"title", "caption", "inputs"}, {"arguments", "folded", "target"}
    if len(kinds) != 1 or entry.keys() - kinds - optional != needed:
        raise InputError(
            f"{file}: {name} has the keys {', '.join(entry)}. Give table or figure, title, caption "
            "and inputs, and perhaps arguments, folded and target."
        )
    kind = kinds.pop()
    module, _, called = f"{study}.{entry.pop(kind)}".rpartition(".")
    function = Function(module, called, tuple(entry.pop("arguments", ())))
    if not function.file.is_file():
        raise InputError(f"{file}: {name} needs {function.file}. Write {kind}: MODULE.FUNCTION.")
    return Exhibit(name, study, section, kind, function, **{"target": study} | entry)
