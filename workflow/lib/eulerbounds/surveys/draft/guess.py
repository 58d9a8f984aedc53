"""The likeliest column for each role, by its name and label or else its values; and its codes."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from eulerbounds.errors import InputError
from eulerbounds.surveys import amounts
from eulerbounds.surveys.draft.evidence import Evidence, Guess, mostly
from eulerbounds.surveys.draft.keys import Links, guess_keys
from eulerbounds.surveys.formats import labelled


def _is_an_age(values: np.ndarray, links: Links) -> bool:
    aged = links.change(values)
    return mostly(values, 15, 100) and mostly(aged - links.apart, -1, 3) and not mostly(aged, 0, 0)


def _is_a_birth_year(values: np.ndarray, links: Links) -> bool:
    return mostly(values, 1880, 2020) and mostly(links.change(values), 0, 0)


def _is_children(values: np.ndarray, links: Links) -> bool:
    counts = mostly(values, 0, 12) and mostly(values % 1, 0, 0) and not mostly(values, 0, 1)
    return counts and bool((np.abs(links.change(values)) > 0).any())


def _is_an_amount(values: np.ndarray, links: Links) -> bool:
    varied = len(np.unique(values)) > 50 and not mostly(links.change(values), 0, 2)
    return varied and mostly(values, 1e-9, np.inf)


_BY_VALUES: dict[str, Callable[[np.ndarray, Links], bool]] = {
    "age": _is_an_age,
    "birth_year": _is_a_birth_year,
    "kids": _is_children,
    "consumption": _is_an_amount,
}


def guess_roles(evidence: Evidence) -> dict[str, Guess]:
    found, links = guess_keys(evidence)
    only_born = evidence.likely["birth_year"] and not evidence.likely["age"]
    for role in (*_BY_VALUES, "group", "weight", "price"):
        if (role == "age" and only_born) or (role == "birth_year" and "age" in found):
            continue
        taken = {name for guess in found.values() for name in guess.columns}
        choices = named = [name for name in evidence.likely[role] if name not in taken]
        if not named and role in _BY_VALUES:
            free = (name for name in evidence.names if name not in taken)
            choices = [name for name in free if _BY_VALUES[role](evidence.numbers(name), links)]
        if choices:
            found[role] = Guess((choices[0],), tuple(choices[1:]), not named)
    return found


def likely_codes(evidence: Evidence, role: str, name: str) -> list[float]:
    """The values that are labelled as missing, or that look like codes and cannot be answers."""
    highest = {"age": amounts.MAX_AGE, "kids": amounts.MAX_CHILDREN}.get(role, np.inf)
    found: list[float] = []
    for column in evidence.cells.columns[name]:
        if labelled.counts_in_labels(column):
            continue
        values = column.numbers_if_any()
        impossible = np.unique(values[(values < 0) | (values > highest)])
        codes = np.isin(values, list(filter(amounts.looks_like_a_code, impossible)))
        with suppress(InputError):
            reader = amounts.ages if role == "age" else amounts.money
            codes |= np.isnan(reader(column.without(codes)))
        found += np.unique(values[codes & ~np.isnan(values)]).tolist()
    return [int(code) if code.is_integer() else round(code, 2) for code in sorted(set(found))]
