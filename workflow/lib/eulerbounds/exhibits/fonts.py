"""Labels in scripts that Matplotlib's own font lacks, such as Japanese."""

import logging
import os
import re
import sys
import warnings
from contextlib import suppress
from functools import cache
from typing import Any

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text


def write_figure(figure: Figure, file: Any, **keywords: Any) -> None:
    """`savefig`, with any font of this machine that has the characters which ours lacks."""
    if lacking := _lacking(figure):
        families = _families_with(lacking)
        for text in figure.findobj(Text):
            text.set_fontfamily(list(dict.fromkeys([*text.get_fontfamily(), *families])))
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not sup")
        figure.savefig(file, **keywords)


def _lacking(figure: Figure) -> frozenset[str]:
    written = "".join(text.get_text() for text in figure.findobj(Text))
    usual = font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))
    characters = set(re.sub(r"\s", "", written))
    return frozenset(each for each in characters if not usual.get_char_index(ord(each)))


@cache
def _families_with(characters: frozenset[str]) -> list[str]:
    """Matplotlib's list of fonts would miss one that was installed after its first use."""
    fonts = []
    for path in sorted(font_manager.findSystemFonts()):
        with suppress(OSError, RuntimeError):  # a font that it cannot read
            fonts.append(font_manager.get_font(path))
    families, left = [], set(characters)
    for font in sorted(fonts, key=lambda font: font.style_name != "Regular"):
        if found := {each for each in left if font.get_char_index(ord(each))}:
            with suppress(OSError, RuntimeError):  # or cannot scale
                font_manager.fontManager.addfont(os.fsdecode(font.fname))
                families.append(font.family_name)
                left -= found
    # It would log each text for which such a font has another weight than ours.
    logging.getLogger(font_manager.__name__).addFilter(lambda line: "weight" not in str(line.msg))
    if left:
        _say_once(
            "warning: No font on this machine has some characters of your labels, so the figures "
            "show boxes for them. Install one, such as Noto Sans CJK, or rename the groups with "
            "`groups` in the layout."
        )
    return families


@cache
def _say_once(text: str) -> None:
    print(text, file=sys.stderr)
