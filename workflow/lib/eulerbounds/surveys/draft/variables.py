"""The variables that a header offers: its columns or, in a wide file, their sets by wave."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import takewhile

from eulerbounds.surveys.formats.column_names import stubs
from eulerbounds.surveys.values import roles

_BY_WAVE = ("age", "kids", "consumption")
_YEAR = re.compile(r"\b(19[5-9]\d|20\d\d)\b|\s(\d\d)$")
_RELEASE, _INTERVIEW = "RELEASE NUMBER", re.compile(r"INTERVIEW (\(ID\) )?NUMBER", re.IGNORECASE)
_REWORDED = {"spouse": "wife", "reference person": "head", "relationship": "relation"}


@dataclass(frozen=True)
class Variables:
    labels: dict[str, str]  # By name.
    is_wide: bool = False
    # The columns by year, where the names do not say which belong together.
    wide: dict[str, dict[int, str]] = field(default_factory=dict)

    def likely(self, role: str) -> list[str]:
        """The likeliest first."""
        fit = {name: roles.fitness(role, name, label) for name, label in self.labels.items()}
        rank = {
            name: (fit[name], roles.says_no_more(role, name, self.labels[name]))
            for name in filter(fit.get, fit)
        }
        return sorted(rank, key=rank.__getitem__, reverse=True)


def variables_of(header: dict[str, str], may_be_wide: bool = True) -> Variables:
    plain = Variables({name: label for name, label in header.items() if name})
    if not may_be_wide:
        return plain
    has_a_year = any(roles.fitness("year", name) == roles.USUAL_NAME for name in header)
    by_name = {
        stub: waves
        for stub, waves in stubs(list(header)).items()
        if min(waves) > 1800 or not has_a_year
    }
    by_label = {} if has_a_year else _by_label(header)
    for sets, named in ((by_name, True), (by_label, False)):
        labels = {name: header[next(iter(waves.values()))] for name, waves in sets.items()}
        if sum(bool(Variables(labels).likely(role)) for role in _BY_WAVE) > 1:
            taken = {name for waves in sets.values() for name in waves.values()}
            # An id that changes with the wave is no id, but the first wave's may be one.
            ids = Variables(labels).likely("household")
            taken -= {next(iter(sets[name].values())) for name in ids}
            fixed = {name: label for name, label in plain.labels.items() if name not in taken}
            varying = {name: label for name, label in labels.items() if name not in (*fixed, *ids)}
            return Variables(
                varying | fixed, True, {} if named else {name: sets[name] for name in varying}
            )
    return plain


def _by_label(header: dict[str, str]) -> dict[str, dict[int, str]]:
    """As the PSID's data centre delivers them: the same label in each wave, but for its year."""
    sets: dict[str, dict[int, str]] = {}
    for (name, label), year in zip(header.items(), _waves(list(header.values())), strict=True):
        meaning = _YEAR.sub("", label).lower()
        for new, old in _REWORDED.items():
            meaning = meaning.replace(new, old)
        if year and (shared := "_".join(re.findall(r"[^\W_]+", meaning))):
            sets.setdefault(shared, {}).setdefault(year, name)
    return {name: dict(sorted(waves.items())) for name, waves in sets.items() if len(waves) > 1}


def _waves(labels: list[str]) -> Iterator[int | None]:
    """A wave's columns follow its interview number.

    In the PSID they may start at a release number before it, and name the year of an income.
    """
    years = list(map(_year_in, labels))
    if any(_INTERVIEW.search(label) for label, year in zip(labels, years, strict=True) if year):
        years = [
            year if _INTERVIEW.search(label) else None
            for label, year in zip(labels, years, strict=True)
        ]
    current = None
    for place, label in enumerate(labels):
        if label.upper() == _RELEASE:
            block = takewhile(
                lambda other: labels[other].upper() != _RELEASE, range(place + 1, len(labels))
            )
            current = next(filter(None, (years[other] for other in block)), None)
        current = years[place] or current
        yield current


def _year_in(label: str) -> int | None:
    if not (found := _YEAR.search(label)):
        return None
    return int(found[1] or int(found[2]) + (1900 if int(found[2]) > 50 else 2000))
