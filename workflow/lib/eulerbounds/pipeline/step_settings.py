"""A script's settings file, as the pipeline writes it or as a user does, and its help."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar

from pydantic_core import to_jsonable_python

from eulerbounds.files import FORMAT_VERSION, check_version, require_file
from eulerbounds.settings import Settings, block_in
from eulerbounds.yaml_file import read_yaml

Kind = TypeVar("Kind", bound=Settings)
LONGEST_DEFAULT = 50


def read_settings(path: Path, kind: type[Kind]) -> Kind:
    return kind.parse(read_keys(path), str(path))


def read_keys(path: Path) -> dict[str, Any]:
    """JSON or YAML. A file with no format version is taken as this release's."""
    require_file(path)
    try:
        content = json.loads(path.read_bytes())
    except ValueError:
        content = None
    content = content if isinstance(content, dict) else read_yaml(path)
    check_version(path, content.pop("format_version", FORMAT_VERSION))
    content.pop("checksums", None)  # the first release kept those of users' files here
    return content


def key_lines(kind: type[Settings], indent: str = "  ") -> Iterator[str]:
    for key, field in kind.model_fields.items():
        if field.exclude:
            continue
        block, notes = block_in(field.annotation), [field.description]
        if field.is_required():
            notes.append("required")
        elif not block or field.default is None:
            default = json.dumps(to_jsonable_python(field.get_default(call_default_factory=True)))
            notes.append(f"default {default}" if len(default) <= LONGEST_DEFAULT else None)
        if block and str(field.annotation).startswith(("list", "tuple")):
            notes.append("a list, each with")
        yield f"{indent}{key}: {'; '.join(filter(None, notes))}".rstrip()
        if block:
            yield from key_lines(block, indent + "  ")
