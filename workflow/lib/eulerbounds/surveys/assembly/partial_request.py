"""What is asked of one of several files: whichever of the layout's columns it has."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from eulerbounds.errors import InputError, listed
from eulerbounds.surveys.assembly.file_waves import Wave
from eulerbounds.surveys.formats.column_names import plain_name, stubs, without_wave
from eulerbounds.surveys.formats.header import Found, Request, header_names, with_letters


class NothingWanted(InputError):
    """The header has no column that the file would be read for."""

    def __init__(self, names: list[str]) -> None:
        self.names = names


class SomethingWanted(InputError):
    """The header has a column that is wanted. This stops a reader that was only to look."""


@dataclass(frozen=True)
class PartialRequest(Request):
    telling: Collection[str] = ()  # One of these makes the file worth reading.
    wave: Wave | None = None  # By the file's name.
    header_only: bool = False

    def score(self, row: Sequence[object]) -> tuple[int, int, int]:
        cells = with_letters(row)
        known = {*map(plain_name, cells), *stubs(cells), *self._unmarked(cells)}
        mapped = (own for waves in self.wide.values() for own in waves.values())
        found = known & set(map(plain_name, (*self.required, *self.optional, *mapped)))
        return len(found), len(cells), 0

    def choose(self, tops: dict[str, list[list[Any]]], asked: str | None, kind: str) -> str:
        """Picks a sheet. The one that was `asked` for is ignored in a file with only one."""
        if len(tops) == 1:
            return next(iter(tops))
        found = {name: max(map(self.score, top), default=(0,))[0] for name, top in tops.items()}
        if asked is None and len(useful := [name for name in tops if found[name] > 1]) > 1:
            best = [name for name in useful if found[name] == max(found.values())]
            if len(best) > 1:
                raise self._two_parts(kind, *best[:2])
        return super().choose(tops, asked if any(found.values()) else None, kind)

    def positions(self, header: Sequence[object]) -> dict[str, int]:
        names = header_names(header)
        if not self.find(names).keys() & set(self.telling):
            raise NothingWanted(names)
        if self.header_only:
            raise SomethingWanted
        return super().positions(header)

    def find(self, names: list[str]) -> dict[str, Found]:
        is_long = bool(self.year and self._own(self.year, names))
        by_wave, unmarked = {} if is_long else stubs(names), self._unmarked(names)
        found: dict[str, Found] = {}
        for name in (*self.required, *self.optional):
            own = self._listed(self.wide.get(name, {}), names, is_long) or self._own(name, names)
            own = own or self._by_name(
                by_wave.get(plain_name(name)), unmarked.get(plain_name(name))
            )
            if own:
                found[name] = own
        # Without a required column by wave, the file is not wide.
        if not any(isinstance(found.get(name), dict) for name in self.required):
            return {name: own for name, own in found.items() if isinstance(own, str)}
        return found

    def _own(self, wanted: str, names: list[str]) -> str | None:
        return None if (place := self._position(wanted, names)) is None else names[place]

    def _listed(self, waves: Mapping[int, str], names: list[str], is_long: bool) -> Found | None:
        """The column that `wide` lists for this file's own wave, as other waves reuse names."""
        present = {wave: own for wave, name in waves.items() if (own := self._own(name, names))}
        if self.wave:
            return next((present[wave] for wave in self.wave.numbers if wave in present), None)
        if not is_long:
            return present
        if len(columns := list(dict.fromkeys(present.values()))) > 1:
            raise InputError(
                f"{self.source} has the columns {listed(columns)}, which `wide` lists for "
                "different waves. Put the wave's year in the file's name."
            )
        return columns[0] if columns else None

    def _by_name(self, waves: dict[int, str] | None, marked: list[str] | None) -> Found | None:
        """In the file of one wave, kids1 and kids2 are no waves."""
        if waves and (not self.wave or min(waves) > 1800):
            return waves
        if not marked or len(marked) > 1:
            return None
        numbers = [wave for wave, name in (waves or {}).items() if name == marked[0]]
        in_a_row = any(number + step in (waves or ()) for number in numbers for step in (-1, 1))
        return None if in_a_row else marked[0]

    def _unmarked(self, names: list[str]) -> dict[str, list[str]]:
        """The columns that carry the file's wave, such as kids09, by their names without it."""
        if not self.wave:
            return {}
        found: dict[str, list[str]] = {}
        for name in names:
            for stub in set(without_wave(name, self.wave.numbers)):
                found.setdefault(stub, []).append(name)
        return found
