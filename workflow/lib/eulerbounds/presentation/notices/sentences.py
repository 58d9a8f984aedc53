"""From notices to sentences, with the gravest first."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from eulerbounds.errors import InputError, did_you_mean, some_of
from eulerbounds.exhibits.text import capitalised, printable
from eulerbounds.notices import Notice, with_notices
from eulerbounds.presentation.names import group_name, sample_name
from eulerbounds.presentation.notices import on_data, on_estimates, on_files
from eulerbounds.presentation.notices.places import Kind, Place
from eulerbounds.presentation.notices.wording import Wording, Words
from eulerbounds.surveys.layouts import ONE_GROUP
from eulerbounds.surveys.panel import Panel

# In order of rank. The manual has a table for each.
SECTIONS = {
    "Labels": on_estimates.LABELS,
    "There is no interval, or only one limit": on_estimates.NO_ANSWER,
    "The data may not be what the method needs": on_data.MEANINGS,
    "An assumption is in doubt": on_estimates.ASSUMPTIONS,
    "The savers' estimate": on_estimates.SAVERS,
    "A setting matches nothing, or has no effect": on_data.IDLE,
    "Wild values and codes": on_data.CODES,
    "Rows and columns that were left out": on_data.LOSSES,
    "How the years were read": on_files.TIME,
    "Several files": on_files.SEVERAL_FILES,
    "Files with a row for each person": on_files.ROSTERS,
    "Text files": on_files.TEXT,
    "The estimator of Jørgensen (2016)": on_estimates.PAPERS,
    "Its GMM version": on_estimates.GMM,
}
WORDINGS = {code: wording for section in SECTIONS.values() for code, wording in section.items()}
# `result.warnings` has always named the method so, and programs may go by that.
_PREFIXES = {"inequality": "Inequality bounds: "} | dict.fromkeys(
    ("paper", "gmm"), "The paper's bounds: "
)
_LATER_METHODS = {"paper": 1, "gmm": 2}
MOST_WITH_AN_ERROR = 12


def ranked(notices: Iterable[Notice]) -> list[Notice]:
    """Those on the headline come first, and warnings before notes."""
    codes = list(WORDINGS)
    return sorted(
        notices,
        key=lambda one: (
            _LATER_METHODS.get(one.method, 0),
            one.severity == "note",
            codes.index(one.code),
        ),
    )


def sentence(notice: Notice, place: Place, with_method: bool = False) -> str:
    wording, values = WORDINGS[notice.code], notice.values
    prefix = _PREFIXES.get(notice.method, "") * with_method
    if "column" in values:
        prefix += Words().format("Column '{column}'{file:if: of {file}}: ", **values)
    says = wording.says if prefix else capitalised(wording.says)
    parts = [
        says,
        "{other_columns:if:Other columns are alike ({other_columns}).}",
        "{unused:if:This estimate does not use it.}",
        wording.remedy * (place.kind != "print" and not values.get("unused")),
    ]
    fields = _fields(notice, wording, place)
    return prefix + " ".join(
        filter(None, (Words().format(part, **fields).strip() for part in parts))
    )


def sentences(notices: Iterable[Notice], place: Place, with_method: bool = False) -> list[str]:
    return [sentence(notice, place, with_method) for notice in ranked(notices)]


def lines(notices: Iterable[Notice], place: Place) -> list[str]:
    """Each stays on one line, so that a log can be searched for it."""
    return [f"{one.severity}: {printable(sentence(one, place))}" for one in ranked(notices)]


def report(notices: Iterable[Notice]) -> None:
    """Of a file that has no layout, and no result to carry its notices."""
    for line in lines(notices, Place("print")):
        print(line, file=sys.stderr)


@contextmanager
def explained_errors(place: Place) -> Iterator[None]:
    """Adds to a refusal the notices that were given on the way to it."""
    try:
        yield
    except InputError as error:
        if not error.notices:
            raise
        said = lines(error.notices, place)[:MOST_WITH_AN_ERROR]
        raise InputError("\n".join([str(error), *said])) from error.__cause__


@contextmanager
def on_the_panel(panel: Panel, kind: Kind) -> Iterator[list[str]]:
    """For a further study: its panel's notices as sentences, which any refusal gets too."""
    place = Place(kind, panel.layout)
    with explained_errors(place), with_notices(lambda: panel.notices):
        yield sentences(panel.notices, place)


def _fields(notice: Notice, wording: Wording, place: Place) -> dict[str, Any]:
    values = notice.values

    def worded(sample: dict[str, Any]) -> str:
        group = group_name(sample.get("group", ONE_GROUP), place.college_groups)
        return Words().format(wording.each, sample=sample_name(sample["measure"], group), **sample)

    def fix(_: str) -> str:
        assert wording.fix
        return place.setting(*wording.fix(values | {"samples": notice.samples}, place.layout))

    return values | {
        "samples": some_of(list(map(worded, notice.samples))),
        "set": place.key,
        "fix": fix,
        "did_you_mean": lambda _: did_you_mean(values["value"], values["choices"]),
    }
