"""The draft's entries for files that have a row for each person."""

import re
from typing import NamedTuple

import numpy as np

from eulerbounds.errors import listed
from eulerbounds.surveys.draft.comments import entry, paragraph
from eulerbounds.surveys.draft.evidence import BIRTH_YEARS, PSID_FILTERS, TRIED, Evidence, mostly
from eulerbounds.surveys.draft.keys import ages_of_all
from eulerbounds.surveys.formats.column import Column
from eulerbounds.surveys.values import roles

# Whole values or labels, in lower case. "Son of head" is no head.
_SIGNS = {
    "sex": r"f|female|wom[ae]n|mujer|femenino|femmina|donna|femme|féminin|weiblich|feminino",
    "relation": r"((head|spouse|wife|husband|partner|self|reference person"
    r"|household|hh|of|the|or)\W*)+",
}
_PURPOSES = {"sex": "a woman", "relation": "the head and the head's spouse"}
# The PSID's codes for a wife until 1982, and since then for a legal wife and for a partner.
_PSID_WIVES = (2, 20, 22)
_PSID_LAST_PRESENT = 20  # Higher sequence numbers are of people who have left.


class People(NamedTuple):
    lines: list[str]
    made: tuple[str, ...] = ()  # The roles that need no column of their own then.


def people_lines(evidence: Evidence, rows: np.ndarray | None) -> People:
    if evidence.has_psid_people:
        return People(_psid_wives(evidence))
    if rows is None:
        return People([])
    wife, notes, is_clear = _wife(evidence)
    ask = [] if is_clear else ["Check the codes in the codebook, fill them in and remove the #."]
    ages = ages_of_all(evidence, rows)
    if not ages and evidence.likely["kids"]:
        purpose = "There is a row for each adult. These filters keep the wife's."
        filters = [{"column": name, "values": values} for name, values in wife.items()]
        return People([*paragraph(purpose, *notes, *ask), entry("filters", filters, is_clear)])
    births = [one for one in evidence.likely["birth_year"] if _are_births(evidence, one, rows)]
    agreed = [("age", name) for name in ages] + [("birth_year", name) for name in births]
    sure = [name for role, name in agreed if roles.says_no_more(role, name, evidence.label(name))]
    age, *others = dict.fromkeys([*sure, *ages, *births, *evidence.likely["age"]] or ["AGE"])
    if not sure:
        is_clear, ask = False, ["Check these in the codebook, fill them in and remove the #."]
        notes.append(
            f"Only its values suggest that {age} is the age." if agreed else "No age was found."
        )
    notes += [
        evidence.summary(name, "age") for name in [age, *others][:TRIED] if name in evidence.names
    ]
    purpose = (
        "There is a row for each person. `members` finds the wife and her age, and counts the "
        "children. If the rows include people who have left or died, drop those with `filters`."
    )
    members = entry("members", {"age": age, "wife": wife}, is_clear)
    return People([*paragraph(purpose, *notes, *ask), members], ("age", "birth_year", "kids"))


def _are_births(evidence: Evidence, name: str, rows: np.ndarray) -> bool:
    return mostly(evidence.numbers(name)[rows], *BIRTH_YEARS)


def _wife(evidence: Evidence) -> tuple[dict[str, list[str]], list[str], bool]:
    """The values that make a wife, what was seen, and whether labels say so. Codes never do."""
    wife: dict[str, list[str]] = {}
    notes, is_clear = [], True
    for role, sign in _SIGNS.items():
        if not evidence.likely[role]:
            wife[role.upper()], is_clear = [], False
            notes.append(f"No column was found that marks {_PURPOSES[role]}.")
            continue
        marks = re.compile(rf"(\W*\d+\W+)?({sign})", re.IGNORECASE).fullmatch
        marked = (name for name in evidence.likely[role] if any(map(marks, evidence.words(name))))
        words = evidence.words(name := next(marked, evidence.likely[role][0]))
        wife[name] = list(filter(marks, words))
        is_clear &= bool(wife[name])
        notes.append(
            f"{name} should list the values for {_PURPOSES[role]}. It has: {listed(words, 12)}."
        )
    return wife, notes, is_clear


def _psid_wives(evidence: Evidence) -> list[str]:
    relation, sequence = PSID_FILTERS
    # Their labels speak of nonresponse, and would be taken to mean 'missing'.
    stored = evidence.cells.read(relation, Column.numbers_if_any)
    codes = [code for code in _PSID_WIVES if (stored == code).any()]
    filters = [
        {"column": relation, "values": codes or list(_PSID_WIVES)},
        {"column": sequence, "min": 1, "max": _PSID_LAST_PRESENT},
    ]
    purpose = (
        "The PSID has a row for each person. These filters keep the head's wife or partner, in the "
        "waves in which she lives in the family. From 2015 on that can be a man: filter on sex too."
    )
    return [*paragraph(purpose), entry("filters", filters)]
