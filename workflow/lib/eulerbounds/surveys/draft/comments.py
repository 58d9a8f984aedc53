"""YAML entries and comments in which a file's names and labels stay text."""

import textwrap
from typing import Any

import yaml


def entry(key: str, value: Any, is_used: bool = True) -> str:
    return f"{'' if is_used else '# '}{_one_line(key)}: {_one_line(value)}"


def _one_line(value: Any) -> str:
    """With whatever quoting the file's names need."""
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


def paragraph(first: str, *details: str) -> list[str]:
    """A comment, after an empty line. A label must not end it, or steer the terminal."""
    lines = [""]
    for text, indent in ((first, "# "), *((detail, "#   ") for detail in details)):
        words = "".join(char if char.isprintable() else " " for char in text).split()
        lines += textwrap.wrap(
            " ".join(words),
            100,
            initial_indent=indent,
            subsequent_indent=indent,
            break_on_hyphens=False,
        )
    return lines
