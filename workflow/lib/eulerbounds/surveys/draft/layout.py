"""The draft as commented YAML."""

import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from eulerbounds.errors import InputError, listed
from eulerbounds.surveys import roles
from eulerbounds.surveys.clean import load_panel
from eulerbounds.surveys.cross_sections import comes_back, ids_are_reused
from eulerbounds.surveys.doubts import looks_like_logs
from eulerbounds.surveys.draft.evidence import TRIED, Evidence, Guess
from eulerbounds.surveys.draft.guess import guess_roles, likely_codes
from eulerbounds.surveys.formats.options import FileFormat
from eulerbounds.surveys.spacing import gap_counts

COMMON_GAP = 0.1  # The share of rows from which a gap is listed.
_NEEDED = {
    "household": "The household's id. Several columns go in a list.",
    "year": "The year, the date or the number of the wave.",
    "age": "The wife's age. Her `birth_year` will do instead.",
    "kids": "The number of children at home. A list is a sum.",
    "consumption": "Consumption. A list is a sum.",
}
_PURPOSES = _NEEDED | {
    "birth_year": "The wife's year of birth.",
    "group": "Optional: estimate each value apart.",
    "weight": "Optional: sampling weights.",
    "price": "Optional: a price index.",
}


def draft_layout(path: Path, file_format: FileFormat) -> str:
    evidence = Evidence(path, file_format)
    guesses = guess_roles(evidence)
    lines = _paragraph(
        f"A draft layout for {path.name}. Every entry is a guess: check it against the survey's "
        "codebook, and then pass this file to `eulerbounds bounds` with --layout."
    )[1:]
    lines += [_entry(key, value) for key, value in file_format if value is not None]
    for role in roles.ROLES:
        lines += _role_lines(role, guesses, evidence)
    lines += [*_wide_lines(guesses, evidence), *_missing_lines(guesses, evidence)]
    lines += _trial(path, yaml.safe_load("\n".join(lines)) or {})
    return "\n".join(lines) + "\n"


def _role_lines(role: str, guesses: dict[str, Guess], evidence: Evidence) -> list[str]:
    labels = evidence.variables.labels
    if role == "year" and evidence.variables.is_wide:
        return _paragraph("The file is wide: each variable has a column for each wave.")
    if role not in guesses:
        if role not in _NEEDED or (role == "age" and "birth_year" in guesses):
            return []
        choices = f"NOT FOUND. Name one of: {listed(labels, 30)}."
        return [*_paragraph(_PURPOSES[role], choices), f"# {role}:"]
    guess, name = guesses[role], guesses[role].columns[0]
    notes = [_described(column, role, evidence) for column in guess.columns]
    notes += ["Only its values suggest it."] * guess.by_values
    value: Any = name if len(guess.columns) == 1 else list(guess.columns)
    named_so = roles.says_logs(name, labels[name])
    if role == "consumption" and looks_like_logs(evidence.numbers(name), named_so):
        value = {"columns": name, "log": True}
        notes.append("The values look like logs.")
    if guess.others:
        others = (_with_label(other, evidence) for other in guess.others)
        notes.append(f"Also possible: {listed(others, TRIED - 1)}.")
    # A group or a price under its own name is used unasked, so it is not left as a comment.
    is_used = role not in ("group", "weight", "price") or (
        role != "weight" and name.lower() == role
    )
    if role == "consumption" and guess.by_values:
        is_used = False
        notes.append("An income would look the same. Remove the # if this is consumption.")
    return [*_paragraph(_PURPOSES[role], *notes), ("" if is_used else "# ") + _entry(role, value)]


def _with_label(name: str, evidence: Evidence) -> str:
    return f'{name} ("{label}")' if (label := evidence.variables.labels[name]) else name


def _described(name: str, role: str, evidence: Evidence) -> str:
    text, values = _with_label(name, evidence), evidence.numbers(name)
    if role in ("household", "group"):
        return f"{text} has {evidence.ids(name).max() + 1:,} different values."
    if np.isnan(values).all() or evidence.cells.stored(name)[0] in evidence.cells.table.clocks:
        return f"{text} holds dates or text."
    quantiles = np.nanquantile(values, [0, 0.5, 1])
    low, middle, high = (format(value, ".3g" if abs(value) < 100 else ".0f") for value in quantiles)
    return f"{text} runs from {low} to {high}, with a median of {middle}."


def _wide_lines(guesses: dict[str, Guess], evidence: Evidence) -> list[str]:
    wide = evidence.variables.wide
    entries = [
        ("  " if role in (*_NEEDED, "birth_year") else "  # ") + _entry(name, wide[name])
        for role, guess in guesses.items()
        for name in guess.columns
        if name in wide
    ]
    note = "Columns with the same label, each under the year that it or an earlier label names."
    return [*_paragraph(note), "wide:", *entries] if entries else []


def _missing_lines(guesses: dict[str, Guess], evidence: Evidence) -> list[str]:
    entries = [
        "  " + _entry(guess.columns[0], codes)
        for role, guess in guesses.items()
        if role in ("age", "kids") or (role == "consumption" and not guess.by_values)
        if (codes := likely_codes(evidence, role, guess.columns[0]))
    ]
    if entries:
        return [
            *_paragraph("These are labelled as missing, or look like codes."),
            "missing:",
            *entries,
        ]
    example = "# missing: {COLUMN: [99, {max: -1}]}"
    return [*_paragraph("No value looks like a code for 'missing'. If one is, list it."), example]


def _trial(path: Path, layout: dict[str, Any]) -> Iterator[str]:
    """The wave gap, and what `bounds` would say about the file."""
    try:
        panel = load_panel(path, layout)
    except InputError as error:
        yield from _offer(path, layout) or _paragraph(
            f"This draft does not read the file yet: {error}"
        )
        return
    if ids_are_reused(panel.rows) and (offer := _offer(path, layout)):
        yield from offer
        return
    counts = gap_counts(panel.rows)
    shares = {gap: count / counts.sum() for gap, count in enumerate(counts) if count}
    common = sorted({panel.wave_gap, *(gap for gap in shares if shares[gap] >= COMMON_GAP)})
    found = listed((f"{gap} ({share:.0%})" for gap, share in shares.items()), 6)
    yield from _paragraph(f"The years between a household's consecutive rows: {found}.")
    yield _entry("wave_gap", common if len(common) > 1 else common[0])
    households = panel.rows["household"].nunique()
    yield from _paragraph(
        f"This draft reads {len(panel.rows):,} rows of {households:,} households.",
        *(f"Warning: {warning}" for warning in panel.warnings),
    )


def _offer(path: Path, layout: dict[str, Any]) -> list[str]:
    """Of `cross_sections`, as a comment, if the file reads so and follows no household."""
    try:
        survey = load_panel(path, layout | {"cross_sections": True})
    except InputError:
        return []
    if comes_back(survey.rows).any() and not ids_are_reused(survey.rows):
        return []
    finding = "its ids follow no" if "household" in layout else "no column seems to follow a"
    offer = _paragraph(
        f"This draft does not read the file as a panel, as {finding} household from year to year.",
        "If it is a panel, name the households' ids as `household`.",
        "If the survey sees each household once, remove the # below to follow birth cohorts "
        "instead. That needs no `household`. Each cohort must then be the same population in "
        "every survey, so `age` must be that of the person by whose age the sample was chosen.",
        f"It then reads {len(survey.rows):,} rows from {survey.rows['year'].nunique()} surveys.",
        *(f"Warning: {warning}" for warning in survey.warnings),
    )
    return [*offer, "# cross_sections: true"]


def _entry(key: str, value: Any) -> str:
    return f"{_one_line(key)}: {_one_line(value)}"


def _one_line(value: Any) -> str:
    """With whatever quoting the file's names need."""
    # YAML writes a line break as an escape only within double quotes.
    style = '"' if "\\" in repr(value) else None
    text = yaml.safe_dump(
        [value], default_flow_style=True, default_style=style, allow_unicode=True, width=10**9
    )
    return text.strip()[1:-1]


def _paragraph(first: str, *details: str) -> list[str]:
    """A comment, after an empty line. A label must not end it, or steer the terminal."""
    lines = [""]
    for text, indent in ((first, "# "), *((detail, "#   ") for detail in details)):
        words = "".join(char if char.isprintable() else " " for char in text).split()
        lines += textwrap.wrap(
            " ".join(words),
            100,
            initial_indent=indent,
            subsequent_indent=indent,
            break_on_hyphens=False,
        )
    return lines
