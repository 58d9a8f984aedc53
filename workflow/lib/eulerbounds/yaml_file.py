"""Reads the YAML that users write: configs and layouts."""

import codecs
import re
import textwrap
from pathlib import Path
from typing import Any

import yaml
from yaml.composer import Composer

from eulerbounds.errors import InputError

_QUICK: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class _UniqueKeys(Composer):
    """PyYAML keeps the last of two equal keys, which would drop a setting in silence."""

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        node = super().compose_mapping_node(anchor)
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                problem = f"the key '{key.value}' appears twice; keep one"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            seen.add(str(key.value))
        return node


class _Loader(_UniqueKeys, yaml.SafeLoader):
    pass


class _QuickLoader(_UniqueKeys, _QUICK):
    """libyaml parses many times as fast, but its errors say less."""

    def __init__(self, text: str) -> None:
        _QUICK.__init__(self, text)
        Composer.__init__(self)


def read_yaml(path: Path, shipped: bool = False) -> dict[str, Any]:
    """A `shipped` file is one of ours, which many jobs read."""
    try:
        content = yaml.load(_decode(path), _QuickLoader if shipped else _Loader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise InputError(
            f"{path}, line {line}: {error.problem}. Check the YAML there: indent with spaces, "
            "and put text with special characters in single quotes."
        ) from None
    except (yaml.YAMLError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{path} is not YAML text ({error}). Save it as UTF-8.") from None
    if not isinstance(content, dict | None):
        raise InputError(f"{path} should hold 'key: value' lines.")
    return content or {}


def yaml_flag(text: str, flag: str, help_text: str) -> dict[str, Any] | list[Any]:
    """A flag whose value is 'key: value' or a list, as in a file."""
    try:
        content = yaml.load(text, _Loader)
    except (yaml.YAMLError, ValueError) as error:
        problem = getattr(error, "problem", None) or "this is not YAML"
    else:
        if isinstance(content, dict | list) and content:
            return content
        problem = "it needs a name, a colon and a space"
    raise InputError(f"{flag} {text!r}: {problem}. Its help says: {help_text}")


def one_line(value: Any) -> str:
    """As YAML, with whatever quoting a survey's names need."""
    # YAML writes a line break as an escape only within double quotes.
    style = '"' if "\\" in repr(value) else None
    text = yaml.safe_dump(
        [value],
        default_flow_style=True,
        default_style=style,
        allow_unicode=True,
        width=10**9,
        sort_keys=False,
    )
    return text.strip()[1:-1]


def comment(text: str, indent: str = "", lead: str = "# ") -> list[str]:
    """A survey's names in `text` must not end the comment, or steer the terminal."""
    words = "".join(char if char.isprintable() else " " for char in text).split()
    start = indent + lead
    return textwrap.wrap(
        " ".join(words), 100, initial_indent=start, subsequent_indent=start, break_on_hyphens=False
    )


def _decode(path: Path) -> str:
    if not path.is_file():
        raise InputError(f"{path}: no such file. Check the path.")
    raw = path.read_bytes()
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    else:
        encoding = "utf-8-sig"
    text = raw.decode(encoding, errors="replace")
    # Bytes of an old code page do no harm in a comment. Elsewhere we would have to guess.
    for number, line in enumerate(text.splitlines(), start=1):
        if "\ufffd" in line.partition(" #")[0] and not line.lstrip().startswith("#"):
            raise InputError(f"{path}, line {number}: not UTF-8 text. Save the file as UTF-8.")
        # Text pasted from a web page has these, and YAML's own error would point elsewhere.
        if re.match(r"\s*\xa0|[\s\w-]*:\xa0", line):
            raise InputError(f"{path}, line {number}: has a no-break space. Type a plain one.")
    return text
