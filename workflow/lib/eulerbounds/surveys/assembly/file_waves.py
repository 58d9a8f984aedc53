"""The wave that a file holds, by its name or its folder's."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

_YEAR = re.compile(
    r"(?<!\d)(?P<year>19\d\d|20\d\d)(?:[-_]?q(?P<quarter>[1-4])|[-_]?m(?P<month>\d\d?))?"
    r"(?P<end>[-_]?(?:19|20)?\d\d)?(?!\d)"
)
_NUMBERED = (
    re.compile(r"(?:wave|round|welle|(?<![a-z])[wry])[-_ ]?(\d\d?)(?!\d)"),
    re.compile(r"^\D*(\d\d?)\D*$"),
)
_LETTER = re.compile(r"([a-z])_")


class Wave(NamedTuple):
    value: float | str  # What a column for the year would hold.
    numbers: tuple[int, ...]  # By which the names of its columns, or `wide`, may refer to it.


def waves_of(sources: Sequence[str], years: Mapping[str, int]) -> list[Wave | None]:
    """None where a name leaves it open. What all the names share says nothing."""
    paths = [[_bare(part) for part in reversed(re.split(r"[/\\]", one))] for one in sources]
    shared = set(paths[0]).intersection(*paths[1:])
    paths = [[part for part in path if part not in shared] for path in paths]
    paths = _with_letters_apart(paths)
    if years:
        return [_as_listed(path, years) for path in paths]
    dates = [[set(_dates(part)) for part in path] for path in paths]
    common = set.intersection(*(set().union(*path) for path in dates))
    nearest = [next((own for part in path if (own := part - common)), set()) for path in dates]
    farthest = [
        next((own for part in path[::-1] if (own := part - common)), set()) for path in dates
    ]
    if _disagree(nearest, farthest):
        return [None] * len(sources)
    if any(nearest):
        return [_dated(*own) if len(own) == 1 else None for own in nearest]
    return [_numbered(path) for path in paths]


def _disagree(by_name: list[set[float]], by_folder: list[set[float]]) -> bool:
    """Whether the folders' years would do as well as the names', and space the waves otherwise."""
    pairs = [
        (min(name), min(folder)) for name, folder in zip(by_name, by_folder, strict=True) if name
    ]
    lags = [name - folder for name, folder in pairs] or [0]
    names, folders = ({int(pair[side]) for pair in pairs} for side in (0, 1))
    return len(folders) >= len(names) and max(lags) - min(lags) > 1


def _bare(name: str) -> str:
    """Without the one extension that holds a number."""
    return name.lower().replace(".sas7bdat", ".sas").removesuffix(".bz2")


def _with_letters_apart(paths: list[list[str]]) -> list[list[str]]:
    """Beside bhhresp, ahhresp is also a_hhresp."""
    names = {path[0] for path in paths if path and path[0][:1].isalpha()}
    lettered = {
        name for name in names for step in (-1, 1) if chr(ord(name[0]) + step) + name[1:] in names
    }
    return [[*path, f"{path[0][0]}_"] if path and path[0] in lettered else path for path in paths]


def _dates(name: str) -> Iterator[float]:
    """A season, such as 2009-10, counts as the year in which it starts."""
    for found in _YEAR.finditer(name):
        year, end = int(found["year"]), int((found["end"] or "0").strip("-_"))
        months = 3 * (int(found["quarter"] or 1) - 1) + int(found["month"] or 1) - 1
        yield year + months % 12 / 12
        if end > year + 1:
            yield end


def _dated(when: float) -> Wave:
    return Wave(when, (int(when), int(when) % 100))


def _numbered(path: list[str]) -> Wave | None:
    for pattern in _NUMBERED:
        for part in path:
            if len(found := set(pattern.findall(part))) == 1:
                return Wave(number := int(found.pop()), (number, 1900 + number, 2000 + number))
    if path and (letter := _LETTER.match(path[0]) or _LETTER.fullmatch(path[-1])):
        return Wave(number := ord(letter[1]) - ord("a") + 1, (number,))
    return None


def _as_listed(path: list[str], years: Mapping[str, int]) -> Wave | None:
    """A key of `years` is a part of the name, or the number of the wave that the name has."""
    numbered = _numbered(path)
    found = [key for key in years if numbered and key == str(numbered.value)]
    for part in path:
        # 1 is no part of 10, and a single letter no part of a word.
        found = found or [key for key in years if re.search(_as_a_part(key.lower()), part)]
    if len({years[key] for key in found}) != 1:
        return None
    year = years[found[0]]
    return Wave(found[0], (year, year % 100, *(numbered.numbers if numbered else ())))


def _as_a_part(key: str) -> str:
    before, after = (
        r"\d" if end.isdigit() else "[a-z]" if len(key) == 1 else "/" for end in (key[0], key[-1])
    )
    return f"(?<!{before}){re.escape(key)}(?!{after})"
