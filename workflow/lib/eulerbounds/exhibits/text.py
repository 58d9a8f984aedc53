"""Sentences as a terminal shows them."""

import re
import textwrap
from typing import Any

WIDTH = 100


def printable(value: Any) -> str:
    """Control characters in a name must not steer the terminal."""
    return "".join(char if char >= " " else repr(char)[1:-1] for char in str(value))


def wrapped(text: str, indent: str = "", width: int = WIDTH) -> str:
    """`indent` goes before each line but the first. What is in backticks stays whole, to paste."""
    whole = re.sub(r"`[^`]+`", lambda code: code[0].replace(" ", "\0"), printable(text))
    wrapper = textwrap.TextWrapper(
        width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
    return wrapper.fill(whole).replace("\0", " ")
