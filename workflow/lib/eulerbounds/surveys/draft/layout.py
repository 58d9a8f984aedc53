"""The draft as commented YAML."""

from pathlib import Path
from typing import Any

import yaml

from eulerbounds import progress
from eulerbounds.errors import listed
from eulerbounds.surveys.assembly.paths import Survey
from eulerbounds.surveys.assembly.reading import short_names, title_of
from eulerbounds.surveys.draft.comments import entry, paragraph
from eulerbounds.surveys.draft.evidence import PSID_FILTERS, TRIED, Evidence, Guess
from eulerbounds.surveys.draft.guess import guess_roles, likely_codes
from eulerbounds.surveys.draft.keys import guess_keys
from eulerbounds.surveys.draft.people import people_lines
from eulerbounds.surveys.draft.trial import Words, trial
from eulerbounds.surveys.formats.options import FileFormat
from eulerbounds.surveys.values import roles

UNDECIDED = "CHOOSE"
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


def draft_layout(survey: Survey, file_format: FileFormat, words: Words) -> str:
    with progress.shown():
        evidence = Evidence(survey, file_format)
        progress.say("Drafting the layout")
        keys = guess_keys(evidence)
        people = people_lines(evidence, keys.people)
        guesses = guess_roles(evidence, keys, people.made)
        lines = paragraph(
            f"A draft layout for {title_of([Path(name).name for name in evidence.sources])}. Check "
            "every entry against the survey's codebook, and then pass this file to `eulerbounds "
            "bounds` with --layout. An entry that is commented out is not used."
        )[1:]
        lines += [
            entry(key, value) for key, value in file_format.model_dump(exclude_none=True).items()
        ]
        for role in roles.ROLES:
            lines += [] if role in people.made else _role_lines(role, guesses, evidence)
        lines += [
            *people.lines,
            *_wide_lines(guesses, evidence),
            *_missing_lines(guesses, evidence),
        ]
        may_have_ids = (
            bool(guesses["household"].doubt)
            if "household" in guesses
            else len(evidence.names) < len(evidence.variables.labels)
        )
        lines += trial(survey, yaml.safe_load("\n".join(lines)) or {}, may_have_ids, words)
    return "\n".join(lines) + "\n"


def _role_lines(role: str, guesses: dict[str, Guess], evidence: Evidence) -> list[str]:
    if role == "year" and evidence.variables.is_wide:
        return paragraph("The file is wide: each variable has a column for each wave.")
    if role == "year" and evidence.is_dated:
        waves = (f"{wave.value:g}" for wave in evidence.waves.values() if wave)
        pairs = zip(short_names(list(evidence.waves)), waves, strict=True)
        return paragraph(
            "A file without a column `year` takes its year or wave from its name.",
            listed((f"{name}: {wave}" for name, wave in pairs), 12),
        )
    if role not in guesses:
        if role not in _NEEDED or (role == "age" and "birth_year" in guesses):
            return []
        names = (evidence.with_label(name) for name in evidence.variables.labels)
        choices = f"NOT FOUND. Name one of: {listed(names, 30)}."
        return [*paragraph(_PURPOSES[role], choices), f"# {role}:", *_stop(role, evidence)]
    guess, name = guesses[role], guesses[role].columns[0]
    notes = [*(_described(column, role, guess, evidence) for column in guess.columns), guess.note]
    value: Any = name if len(guess.columns) == 1 else list(guess.columns)
    value = {"columns": value} | guess.options if guess.options else value
    if guess.others:
        notes.append(f"Also possible: {listed(guess.others, TRIED - 1)}.")
        notes += [_described(other, role, guess, evidence) for other in guess.others[: TRIED - 1]]
    notes.append(guess.doubt and f"{guess.doubt} Remove the # if it is right.")
    return [
        *paragraph(_PURPOSES[role], *notes),
        entry(role, value, _is_used(role, guess, evidence)),
        *(_stop(role, evidence) if guess.doubt else ()),
    ]


def _stop(role: str, evidence: Evidence) -> list[str]:
    """Without an entry, a column with the role's own name would be used unasked."""
    if role not in _NEEDED or role not in map(str.lower, evidence.variables.labels):
        return []
    return [f"{entry(role, UNDECIDED)}  # This stops the run. Put the right entry in its place."]


def _is_used(role: str, guess: Guess, evidence: Evidence) -> bool:
    # In a single file, a group or a price under its own name is used unasked.
    if role in ("group", "weight", "price"):
        return role != "weight" and guess.columns[0].lower() == role and len(evidence.sources) == 1
    return not guess.doubt


def _described(name: str, role: str, guess: Guess, evidence: Evidence) -> str:
    return f"{evidence.summary(name, role)} {(guess.objections or {}).get(name, '')}"


def _wide_lines(guesses: dict[str, Guess], evidence: Evidence) -> list[str]:
    used = {
        name: _is_used(role, guess, evidence)
        for role, guess in guesses.items()
        for name in guess.columns
    }
    if evidence.has_psid_people:
        used |= dict.fromkeys(PSID_FILTERS, True)
    wide, note = evidence.variables.wide, "Columns with the same label, each under its wave's year."
    if evidence.is_dated:
        wide, note = _renamed(guesses, evidence), "Columns that have another name in some waves."
    if not (names := [name for name in used if name in wide]):
        return []
    entries = ["  " + entry(name, wide[name], used[name]) for name in names]
    return [*paragraph(note), "wide:" if any(map(used.get, names)) else "# wide:", *entries]


def _renamed(guesses: dict[str, Guess], evidence: Evidence) -> dict[str, dict[int, str]]:
    """For each column that some waves lack, the one that is as likely in those."""
    by_wave: dict[int, set[str]] = {}
    for file, wave in evidence.waves.items():
        by_wave.setdefault(wave.numbers[0] if wave else 0, set()).update(evidence.headers[file])
    found = {}
    for role, guess in guesses.items():
        name = guess.columns[0]
        if role not in (*_NEEDED, "birth_year") or len(guess.columns) > 1:
            continue
        # A name that is beside it in some wave is another variable.
        others = [
            one for one in guess.others if not any({name, one} <= own for own in by_wave.values())
        ]
        others = [one for one in others if _is_alike(name, one, evidence)]
        names = {
            wave: [one for one in (name, *others) if one in own] for wave, own in by_wave.items()
        }
        if any(len(own) == 1 and own != [name] for own in names.values()):
            found[name] = {wave: own[0] for wave, own in sorted(names.items()) if len(own) == 1}
    return found


def _is_alike(name: str, other: str, evidence: Evidence) -> bool:
    """Food is not total spending under another name, and his age is not hers."""
    signs = (
        roles.is_the_husbands,
        roles.age_band,
        roles.divided_by,
        roles.says_logs,
        roles.is_food,
    )
    return all(
        sign(name, evidence.label(name)) == sign(other, evidence.label(other)) for sign in signs
    )


def _missing_lines(guesses: dict[str, Guess], evidence: Evidence) -> list[str]:
    entries = [
        "  " + entry(name, codes)
        for role, guess in guesses.items()
        if role in ("age", "kids", "consumption") and not guess.doubt
        for name in guess.columns
        if (codes := likely_codes(evidence, role, name))
    ]
    if entries:
        return [
            *paragraph("These are labelled as missing, or look like codes."),
            "missing:",
            *entries,
        ]
    example = "# missing: {COLUMN: [99, {max: -1}]}"
    return [*paragraph("No value looks like a code for 'missing'. If one is, list it."), example]
