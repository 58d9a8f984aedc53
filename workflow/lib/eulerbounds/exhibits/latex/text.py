"""Text as LaTeX sets it: escaped, with true quotes and minus signs, and measured."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache

_GREEK = {
    **{letter: unicodedata.name(letter).split()[-1].lower() for letter in "αβγδζηθικμνξπρστυχψω"},
    **{letter: unicodedata.name(letter).split()[-1].capitalize() for letter in "ΓΔΘΞΠΣΦΨΩ"},
    **{"ε": "varepsilon", "λ": "lambda", "Λ": "Lambda", "φ": "varphi", "ϰ": "varkappa"},
}
_COMMANDS = {
    **{char: "\\" + char for char in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\`{}",
    '"': "''",
    # After a row's \\, a bracket or star would be read as its argument.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    **dict.fromkeys(map(chr, [*range(32), 127]), " "),
    **{"“": "``", "”": "''", "‘": "{`}", "’": "'"},
    "−": "$-$",
    "≈": r"$\approx$",
    "±": r"$\pm$",
    "≤": r"$\leq$",
    "≥": r"$\geq$",
    "∞": r"$\infty$",
    "×": r"$\times$",
    "²": "$^2$",
    "℘": r"$\wp$",
    **{letter: f"$\\{name}$" for letter, name in _GREEK.items()},
    **{low: f"$_{digit}$" for digit, low in enumerate("₀₁₂₃₄₅")},
}
# In points, rounded up, for Computer Modern at the \footnotesize of an 11-point article.
_WIDTHS = {
    char: points
    for points, chars in {
        2.6: "!',.:;[]il|‘’",
        3.1: " -fj",
        3.7: "()I_rst",
        4.2: "cez²₀₁₂₃₄₅",
        4.65: '"$*/0123456789?\\^`ago{}~–øß“”εθ',
        4.9: "Jkqvxyρ",
        5.2: "Sbdhnpuην",
        6.1: "FLZαβγκλμσφ℘",
        7.3: "ABCDEGHKNOPQRTUVXYw&+<=>@±≈×−≤≥ϰ",
        8.5: "#%MmΔ",
    }.items()
    for char in chars
}
_WIDEST, _KERNING = 9.6, 1.01
_WORD_START = r"(?<![^\s(\[])"
_LONGEST_WORD_IN_PROSE = 150


def escape(text: str) -> str:
    # Two hyphens would be set as a dash.
    return re.sub("-(?=-)", "-{}", "".join(_COMMANDS.get(char, char) for char in text))


def with_quotes(text: str) -> str:
    """Straight quotes that open become curly. LaTeX curls those that close by itself."""
    text = re.sub(_WORD_START + r'"(?=\S)', "“", text)
    return re.sub(_WORD_START + r"'(?=\S.*'(?!\w))", "‘", text)


def with_signs(text: str) -> str:
    """A hyphen that starts a number becomes a minus sign, and an infinite limit ∞."""
    text = re.sub(r"(?:^|(?<=\[)|(?<=, ))(-?)inf(?=$|[,\]])", r"\1∞", text)
    return with_minus(text)


def with_minus(text: str) -> str:
    return re.sub(_WORD_START + r"-(?=[\d∞])", "−", text)


def prose(text: str) -> str:
    """For a caption or a note, in which `names` of settings are set as code."""
    parts = re.split(r"`([\w.-]{1,30})`", with_signs(with_quotes(text)))
    return "".join(
        rf"\texttt{{{escape(part)}}}" if index % 2 else breakable(part, _LONGEST_WORD_IN_PROSE)
        for index, part in enumerate(parts)
    )


def comments(texts: Iterable[str]) -> str:
    """Escaped too, so that one can be moved into a note."""
    return "".join(f"% {escape(text)}\n" for text in texts if text)


def breakable(text: str, room: float) -> str:
    """Escaped, so that a line may end inside any word that is wider than `room`."""
    words = (r"\allowbreak{}".join(map(escape, _pieces(word, room))) for word in text.split(" "))
    return " ".join(words)


@cache
def width(text: str) -> float:
    letters = unicodedata.normalize("NFD", text)
    return _KERNING * sum(_WIDTHS.get(c, _WIDEST) for c in letters if not unicodedata.combining(c))


def lines(text: str, room: float = math.inf) -> list[str]:
    """At least one, and none wider than `room`."""
    if width(text) <= room:
        return [text]
    found = [""]
    for word in text.split():
        for index, piece in enumerate(_pieces(word, room)):
            longer = found[-1] + " " * bool(found[-1] and not index) + piece
            if width(longer) <= room:
                found[-1] = longer
            else:
                found.append(piece)
    return found


def _pieces(word: str, room: float) -> Iterator[str]:
    """A long name breaks after its punctuation, and between letters only if it must."""
    if width(word) <= room:
        yield word
        return
    for part in re.split(r"(?<=[-_/])", word):
        piece = ""
        for char in part:
            if piece and width(piece + char) > room:
                yield piece
                piece = ""
            piece += char
        yield piece
