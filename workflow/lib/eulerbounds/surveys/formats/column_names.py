"""What a column's name says apart from its spelling, and the wave that it may carry."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

Waves = dict[int, str]  # Columns by their year, or by the number of their wave.

_YEAR = r"(?P<wave>(?:19|20)\d\d)"
_NUMBERED = (
    # food2008, food.08 and food_w3; kid1_2008 and kid12008; y2008_food and r3food.
    re.compile(r"(?P<stub>.+?)(?:[_.](?:wave|year|[wyt])_?|[_.])?(?<!\d)(?P<wave>\d{1,2}|\d{4})"),
    re.compile(rf"(?P<stub>\D.*\d){_YEAR}"),
    re.compile(r"(?:wave_?|[wyrhxt])?(?P<wave>\d{1,2}|\d{4})[_.]?(?P<stub>[^\W\d_].*)"),
)
# fam2010_kids, and hh_w3_food or cfps10_age.
_INSIDE = (
    re.compile(rf"(?P<before>.*?[^\W\d_])[_.]?{_YEAR}[_.]?(?P<after>[^\W\d_].*)"),
    re.compile(
        r"(?P<before>\D*?[^\W\d_])(?:[_.](?:wave_?|[wr])?)?(?P<wave>\d\d?)[_.]?(?P<after>[^\W\d_].*)"
    ),
)
# a_kids, akids and kids_a.
_LETTERED = (
    re.compile(r"(?P<wave>[a-z])[_.]?(?P<stub>[^\W\d_].+)"),
    re.compile(r"(?P<stub>.+)[_.](?P<wave>[a-z])"),
)
# These tell a husband from his wife, or the two sides of a merge.
_NO_WAVES = [{ord(letter) - ord("a") + 1 for letter in one} for one in ("hwrs", "mf", "xy")]


def plain_name(name: object) -> str:
    """A column name without the differences of case and spacing that mean nothing."""
    text = unicodedata.normalize("NFKC", str(name)).casefold()
    return re.sub(r"[\s_\-]+", "_", text.strip(" \t\r\n\"'\ufeff\u200b"))


def stubs(names: Sequence[str]) -> dict[str, Waves]:
    """The columns that differ only in a year or a wave, by what they share and by that number."""
    # The plainest reading of the names comes last, so that it wins.
    return _by_letter(names) | _sets(names, _inside) | _sets(names, _numbered)


def without_wave(name: str, waves: Sequence[int]) -> list[str]:
    """What `name` could stand for in a file of one wave, if it carries one of those numbers."""
    marked = (*_numbered(name), *_inside(name), *_lettered(name))
    return [stub for stub, wave in marked if wave in waves]


def _plain(name: str) -> str:
    return plain_name(name.replace("(", " ").replace(")", ""))


def _numbered(name: str) -> Iterator[tuple[str, int]]:
    for pattern in _NUMBERED:
        if match := pattern.fullmatch(_plain(name)):
            yield match["stub"], int(match["wave"])


def _inside(name: str) -> Iterator[tuple[str, int]]:
    """What stands before the wave may only name the questionnaire, so it can be left out."""
    for pattern in _INSIDE:
        if match := pattern.fullmatch(_plain(name)):
            for stub in (match["after"], f"{match['before']}_{match['after']}"):
                yield stub, int(match["wave"])


def _lettered(name: str) -> Iterator[tuple[str, int]]:
    for pattern in _LETTERED:
        if match := pattern.fullmatch(_plain(name)):
            yield match["stub"], ord(match["wave"]) - ord("a") + 1


def _sets(
    names: Sequence[str], marks: Callable[[str], Iterator[tuple[str, int]]]
) -> dict[str, Waves]:
    found: dict[str, Waves] = {}
    unclear = set()
    for name in names:
        for stub, wave in marks(name):
            # fam2010_age and ind2010_age are two variables.
            if found.setdefault(stub, {}).setdefault(wave, name) != name and marks is not _numbered:
                unclear.add(stub)
    for stub, waves in found.items():
        # Beside age2001 and age2002, age2 is a square.
        dated = {wave: name for wave, name in waves.items() if wave > 1800}
        found[stub] = dict(sorted((dated if len(dated) > 1 else waves).items()))
    return {stub: waves for stub, waves in found.items() if len(waves) > 1 and stub not in unclear}


def _by_letter(names: Sequence[str]) -> dict[str, Waves]:
    """Any name starts with a letter, so only those count that two variables have alike."""
    sets = _sets(names, _lettered)
    uses = Counter(wave for waves in sets.values() for wave in waves)
    kept = {
        stub: {wave: name for wave, name in waves.items() if uses[wave] > 1}
        for stub, waves in sets.items()
    }
    return {
        stub: waves
        for stub, waves in kept.items()
        if len(waves) > 1 and not any(waves.keys() <= letters for letters in _NO_WAVES)
    }
