"""Sentences as a terminal shows them."""

import re
import sys
import textwrap
import unicodedata
from typing import Any

WIDTH = 100
_SIGNS = {"−": "-", "–": "-", "∞": "inf", "≥": ">=", "≤": "<=", "≈": "~", "ø": "o"}


def printable(value: Any) -> str:
    """Control characters in a name must not steer the terminal."""
    return "".join(char if char >= " " else repr(char)[1:-1] for char in str(value))


def for_the_screen(text: str) -> str:
    """Spells out what standard output cannot encode, as cp1252 on Windows lacks θ."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"

    def spelt(found: re.Match[str]) -> str:
        if found[0].encode(encoding, "ignore"):
            return found[0]
        greek = re.fullmatch(r"GREEK \w+ LETTER (\w+)", unicodedata.name(found[0], ""))
        return greek[1].lower() if greek else _SIGNS.get(found[0], "?")

    return re.sub(r"[^\0-\x7f]", spelt, text)


def wrapped(text: str, indent: str = "", width: int = WIDTH) -> str:
    """`indent` goes before each line but the first. What is in backticks stays whole, to paste."""
    whole = re.sub(r"`[^`]+`", lambda code: code[0].replace(" ", "\0"), printable(text))
    wrapper = textwrap.TextWrapper(
        width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
    return wrapper.fill(whole).replace("\0", " ")


def capitalised(words: str) -> str:
    """Unlike `str.capitalize`, it leaves the other letters as they are."""
    return words[0].upper() + words[1:]
