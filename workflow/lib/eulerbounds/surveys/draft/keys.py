"""The household and the year: those under which no row repeats, and ages follow the years."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations
from typing import NamedTuple

import numpy as np

from eulerbounds.errors import InputError
from eulerbounds.surveys import timing
from eulerbounds.surveys.draft.evidence import TRIED, Evidence, Guess, mostly
from eulerbounds.surveys.layouts import Layout


class Links(NamedTuple):
    """The places of a household's consecutive rows, and the time between them."""

    earlier: np.ndarray = np.empty(0, dtype=int)
    later: np.ndarray = np.empty(0, dtype=int)
    apart: np.ndarray = np.empty(0)

    def change(self, values: np.ndarray) -> np.ndarray:
        return values[self.later] - values[self.earlier]


def guess_keys(evidence: Evidence) -> tuple[dict[str, Guess], Links]:
    named = {role: evidence.likely[role][:1] for role in ("household", "year")}
    found = {role: evidence.guess(role, *names) for role, names in named.items() if names}
    best, links = -1.0, Links()
    for ids, year, tried in _panels(evidence):
        if (fit := _in_step(evidence, tried)) > best:
            found = {
                "household": evidence.guess("household", *ids),
                "year": evidence.guess("year", year),
            }
            best, links = fit, tried
        if fit == 1:
            break
    return found, links


def _panels(evidence: Evidence) -> Iterator[tuple[tuple[str, ...], str, Links]]:
    """Each id and year that make a panel of the file, the likeliest by their names first."""
    named = evidence.likely["household"]
    for year, when in _years(evidence):
        others = [name for name in evidence.names if name not in (year, *named)][:TRIED]
        for ids in (*combinations(named, 1), *combinations(named, 2), *combinations(others, 1)):
            links = _links(np.array([evidence.ids(name) for name in ids]), when)
            if len(links.apart) > 0.2 * len(when) and (links.apart == 0).mean() < 0.01:
                yield ids, year, links


def _years(evidence: Evidence) -> Iterator[tuple[str, np.ndarray]]:
    named = ["year"] if evidence.variables.is_wide else evidence.likely["year"]
    by_values = (name for name in evidence.names if mostly(evidence.numbers(name), 1950, 2100))
    for name in named or by_values:
        with suppress(InputError):
            yield name, timing.calendar(evidence.cells, Layout(year=name))


def _links(ids: np.ndarray, when: np.ndarray) -> Links:
    order = np.lexsort([when, *ids])
    order = order[((ids >= 0).all(axis=0) & ~np.isnan(when))[order]]
    same = (np.diff(ids[:, order]) == 0).all(axis=0)
    earlier, later = order[:-1][same], order[1:][same]
    return Links(earlier, later, when[later] - when[earlier])


def _in_step(evidence: Evidence, links: Links) -> float:
    """The share of ages that could be one person's, with waves up to three years apart."""
    if not (ages := evidence.likely["age"]):
        return 1.0
    aged = links.change(evidence.numbers(ages[0]))
    return round(1 - float(((aged < -1) | (aged > 3 * links.apart + 2)).mean()), 1)
