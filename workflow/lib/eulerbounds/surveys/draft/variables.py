"""The variables that a header offers: its columns or, in a wide file, their sets by wave."""

import re
from dataclasses import dataclass, field

from eulerbounds.surveys import roles
from eulerbounds.surveys.formats.header import stubs

_BY_WAVE = ("age", "kids", "consumption")
_YEAR = re.compile(r"\b(19[5-9]\d|20\d\d)\b|\s(\d\d)$")


@dataclass(frozen=True)
class Variables:
    labels: dict[str, str]  # By name.
    is_wide: bool = False
    # The columns by year, where the names do not say which belong together.
    wide: dict[str, dict[int, str]] = field(default_factory=dict)

    def likely(self, role: str) -> list[str]:
        """The likeliest first."""
        fit = {name: roles.fitness(role, name, label) for name, label in self.labels.items()}
        return sorted(filter(fit.get, fit), key=fit.__getitem__, reverse=True)


def variables_of(header: dict[str, str]) -> Variables:
    plain = Variables({name: label for name, label in header.items() if name})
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
    """As the PSID's data centre delivers them: a year's columns follow one that names the year."""
    sets: dict[str, dict[int, str]] = {}
    year = None
    for name, label in header.items():
        if found := _YEAR.search(label):
            year = int(found[1] or int(found[2]) + (1900 if int(found[2]) > 50 else 2000))
        meaning = _YEAR.sub("", label).lower().replace("spouse", "wife")
        if year and (shared := "_".join(re.findall(r"[^\W_]+", meaning))):
            sets.setdefault(shared, {}).setdefault(year, name)
    return {name: dict(sorted(waves.items())) for name, waves in sets.items() if len(waves) > 1}
