"""YAML entries and comments in which a file's names and labels stay text."""

import textwrap
from typing import Any

from eulerbounds.yaml_file import one_line


def entry(key: str, value: Any, is_used: bool = True) -> str:
    return f"{'' if is_used else '# '}{one_line(key)}: {one_line(value)}"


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
