"""YAML entries and comments in which a file's names and labels stay text."""

from typing import Any

from eulerbounds.yaml_file import comment, one_line


def entry(key: str, value: Any, is_used: bool = True) -> str:
    return f"{'' if is_used else '# '}{one_line(key)}: {one_line(value)}"


def paragraph(first: str, *details: str) -> list[str]:
    """A comment, after an empty line."""
    return ["", *comment(first), *(line for text in details for line in comment(text, lead="#   "))]
