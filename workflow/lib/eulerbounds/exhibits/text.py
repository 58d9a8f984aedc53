"""Sentences as a terminal shows them."""

import textwrap
from typing import Any


def printable(value: Any) -> str:
    """Control characters in a name must not steer the terminal."""
    return "".join(char if char >= " " else repr(char)[1:-1] for char in str(value))


def wrapped(text: str, indent: str = "") -> str:
    """`indent` goes before each line but the first."""
    return textwrap.fill(printable(text), 100, subsequent_indent=indent, break_on_hyphens=False)
