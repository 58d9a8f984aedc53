"""A script's settings file, as the pipeline writes it or as a user does, and its help."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar

from pydantic_core import to_jsonable_python

from eulerbounds.files import check_version, require_file
from eulerbounds.released.settings import keys_of_other_scripts
from eulerbounds.settings import Settings, block_in
from eulerbounds.yaml_file import read_yaml

Kind = TypeVar("Kind", bound=Settings)
LONGEST_DEFAULT = 50


def read_settings(path: Path, kind: type[Kind], /, **changes: Any) -> Kind:
    """JSON or YAML. A file with no format version is taken as this release's."""
    require_file(path)
    try:
        content = json.loads(path.read_bytes())
    except ValueError:
        content = None
    content = content if isinstance(content, dict) else read_yaml(path)
    if "format_version" in content:
        check_version(path, content.pop("format_version"))
        for key in keys_of_other_scripts(content, kind.model_fields):
            print(f"warning: {path}: this script does not read `{key}`.", file=sys.stderr)
            del content[key]
    return kind.parse(content | changes, str(path))


def key_lines(kind: type[Settings], indent: str = "  ") -> Iterator[str]:
    for key, field in kind.model_fields.items():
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
