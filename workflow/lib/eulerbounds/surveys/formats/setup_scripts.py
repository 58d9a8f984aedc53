"""What a Stata, SAS or SPSS script says about a fixed-width file. It is parsed, and never run."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import NamedTuple

from eulerbounds.errors import InputError
from eulerbounds.surveys.formats.archives import suffix_of, without_stream
from eulerbounds.surveys.formats.data_file import DataFile
from eulerbounds.surveys.formats.decoding import decoded, marked_encoding
from eulerbounds.surveys.formats.script_changes import changed_columns

_FLAGS = re.IGNORECASE | re.MULTILINE | re.DOTALL
_NAME = r"(?P<name>[a-z_][\w$#]*)"
_SPAN = r"(?P<first>\d+)(?:\s*-\s*(?P<last>\d+))?"
_QUOTED = r"""`"[^\n]*?"'|"(?:[^"\n]|"")*"|'(?:[^'\n]|'')*'"""
_CODE = r"(?<![\w./-])-?\d+(?:\.\d+)?"
_STARTS = r"(?:^|;)[ \t]*"
_ENDS = r"(?=\.[ \t]*$|\Z)"  # An SPSS command.


class Field(NamedTuple):
    start: int  # From 0, and up to `stop`, as in a slice.
    stop: int
    is_text: bool
    decimals: int  # Implied, where the number has no point.


@dataclass
class Setup:
    source: str
    fields: dict[str, Field]
    labels: dict[str, str] = field(default_factory=dict)  # By name in lower case, as are the next.
    value_labels: dict[str, dict[float, str]] = field(default_factory=dict)
    divisors: dict[str, float] = field(default_factory=dict)
    changed_by: dict[str, str] = field(default_factory=dict)  # The script that would, if run.
    rows: int | None = None  # As the PSID's scripts state them, with the next.
    line_length: int | None = None


class _Language(NamedTuple):
    positions: str  # The command that holds the fields.
    field: str


_LANGUAGES = {
    ".do": _Language(
        rf"{_STARTS}(?:qui\w*\s+)?infix\b(.*?)\busing\b",
        rf"(?:(?P<text>str\d*)\s+|(?:byte|int|long|float|double)\s+)?{_NAME}\s+{_SPAN}",
    ),
    ".sas": _Language(
        rf"{_STARTS}input\b([^;]*)",
        rf"(?:@\s*(?P<at>\d+)\s+)?{_NAME}\s*(?P<text>\$\s*(?:char)?)?{_SPAN}"
        r"(?(at)\.|(?:\s+\.(?=\d))?)(?P<decimals>\d*)",
    ),
    ".sps": _Language(
        rf"^[ \t]*data\s+list\b(?:{_QUOTED}|(?!\s(?:list|free)\b)[^/\"'])*/(?:\s*1\b)?(.*?){_ENDS}",
        rf"{_NAME}(?:\s+{_SPAN}|(?=\s*\([af]\d))"
        r"(?:\s*\(\s*(?:(?:(?P<text>a)|f)(?P<width>\d*)\s*[.,]?\s*)?(?P<decimals>\d*)\s*\))?",
    ),
}
_DIVISION = rf"{_STARTS}replace\s+(\w+)\s*=\s*\1\s*/\s*(10+)[ \t]*(?=;|$)"


def text_of(script: DataFile) -> str:
    raw = script.path.read_bytes()
    return re.sub(r"\r\n?", "\n", decoded(raw, marked_encoding(raw) or "utf-8"))


def names(script: DataFile, file: str) -> bool:
    name = re.escape(PurePath(without_stream(file)).name)
    return bool(re.search(rf"(?<!\w){name}(?!\w)", text_of(script), re.IGNORECASE))


def has_positions(script: DataFile) -> bool:
    return bool(_position_lists(_commands(text_of(script), script), script))


def parse(script: DataFile, beside: list[DataFile]) -> Setup:
    """`script` has the positions. Those `beside` it may add labels."""
    whole = text_of(script)
    text = _commands(whole, script)
    setup = Setup(script.source, _fields(text, script))
    setup.rows, setup.line_length = (
        int(found[1]) if (found := re.search(rf"{key}\s*:\s*(\d+)", whole)) else None
        for key in ("N_OF_OBSERVATIONS", "MAX_REC_LENGTH")
    )
    divisions = re.findall(_DIVISION, text, _FLAGS)
    for name, divisor in divisions:
        setup.divisors[name.lower()] = float(divisor) * setup.divisors.get(name.lower(), 1)
    labelling = {script: text} | {one: _commands(text_of(one), one) for one in beside}
    for one, commands in labelling.items():
        _ADD_LABELS[suffix_of(one.source)](commands, setup)
    not_run = labelling | {script: re.sub(_DIVISION, ";", text, flags=_FLAGS)}
    language, columns = suffix_of(script.source), [name.lower() for name in setup.fields]
    for one in (*beside, script):
        if suffix_of(one.source) == language:  # Another language's script is its twin.
            changed = changed_columns(re.sub(_QUOTED, " ", not_run[one]), language, columns)
            setup.changed_by |= dict.fromkeys(changed, one.source)
    return setup


def _commands(text: str, script: DataFile) -> str:
    """Without comments, and with Stata's continued lines joined."""
    language = suffix_of(script.source)
    starred = {
        ".do": r"^[ \t]*\*[^\n]*|(?<!\S)///[^\n]*\n|(?<!\S)//[^\n]*",
        ".sas": r"^[ \t]*\*[^;]*;",
        ".sps": r"^[ \t]*\*.*?(?:\.[ \t]*$|(?=\n[ \t]*\n|\n\S)|\Z)",
    }[language]
    comments = rf"(?P<kept>{_QUOTED})|/\*.*?\*/|{starred}"
    return re.sub(comments, lambda found: found["kept"] or " ", text, flags=_FLAGS)


def _position_lists(text: str, script: DataFile) -> list[str]:
    found = re.findall(_LANGUAGES[suffix_of(script.source)].positions, text, _FLAGS)
    return [one for one in found if re.search(r"[\s@$]\d|\([AFaf]\d", one)]


def _fields(text: str, script: DataFile) -> dict[str, Field]:
    first, *others = _position_lists(text, script)
    pattern = re.compile(_LANGUAGES[suffix_of(script.source)].field, _FLAGS)
    remedy = "Run the script in its own program, and save the data as .dta, .sav or .csv."
    if others:
        raise InputError(f"{script.source} gives several lists of positions. {remedy}")
    if rest := pattern.sub(" ", first).split():
        raise InputError(
            f"{script.source}: cannot follow its positions at '{' '.join(rest)[:40]}'. Only a "
            f"name with its first and last place on one line is understood. {remedy}"
        )
    fields: dict[str, Field] = {}
    stop = 0
    for found in pattern.finditer(first):
        parts = found.groupdict()
        # A width follows SAS's @, or SPSS's F or A, which may go on where the last field ended.
        width = int(parts["first"] if parts.get("at") else parts.get("width") or 0)
        start = int(parts.get("at") or parts["first"] or stop + 1) - 1
        stop = int(parts["last"] or start + (width or 1))
        if not 0 <= start < stop or width not in (0, stop - start) or parts["name"] in fields:
            raise InputError(f"{script.source}: '{found[0]}' cannot be right. Correct it.")
        fields[parts["name"]] = Field(
            start, stop, bool(parts["text"]), int(parts.get("decimals") or 0)
        )
    return fields


def _unquoted(text: str) -> str:
    inner = text[2:-2] if text.startswith("`") else text[1:-1].replace(text[0] * 2, text[0])
    return " ".join(inner.split())


def _named_texts(pattern: str, text: str) -> dict[str, str]:
    return {name.lower(): _unquoted(label) for name, label in re.findall(pattern, text, _FLAGS)}


def _coded_texts(text: str) -> Iterator[tuple[float, str]]:
    """Labels of single codes. Those of a range only say that the number is real."""
    for span, code, label in re.findall(rf"(-\s+)?(?:({_CODE})\s*=?\s*)?({_QUOTED})", text):
        if code and not span:
            yield float(code), _unquoted(label)


def _stata_labels(text: str, setup: Setup) -> None:
    setup.labels |= _named_texts(rf"\blab\w*\s+var\w*\s+(\w+)\s+({_QUOTED})", text)
    sets: dict[str, dict[float, str]] = {}
    definition = rf"\blab\w*\s+def\w*\s+(\w+)((?:\s+(?:{_CODE}|\.[a-z])\s+(?:{_QUOTED}))+)"
    for name, entries in re.findall(definition, text, _FLAGS):
        sets.setdefault(name, {}).update(_coded_texts(entries))
    for names in map(str.split, re.findall(r"\blab\w*\s+val\w*((?:[ \t]+\w+)+)", text, _FLAGS)):
        setup.value_labels |= {name.lower(): sets.get(names[-1], {}) for name in names[:-1]}


def _sas_labels(text: str, setup: Setup) -> None:
    statement = rf"((?:{_QUOTED}|[^;])*+)"
    for entries in re.findall(rf"{_STARTS}attrib\b{statement}", text, _FLAGS):
        other = r"(?:\s+(?:format|informat|length)\s*=\s*\S+)*"
        setup.labels |= _named_texts(rf"(\w+){other}\s+label\s*=\s*({_QUOTED})", entries)
    for entries in re.findall(rf"{_STARTS}label\s(?!\s*=){statement}", text, _FLAGS):
        setup.labels |= _named_texts(rf"(\w+)\s*=\s*({_QUOTED})", entries)
    sets = {
        name.lower(): dict(_coded_texts(entries))
        for name, entries in re.findall(rf"{_STARTS}value\s+(\w+){statement}", text, _FLAGS)
    }
    for name, own in re.findall(r"(\w+)\s+(?:format\s*=\s*)?(\w+)\.(?!\w)", text, _FLAGS):
        if own.lower() in sets:
            setup.value_labels[name.lower()] = sets[own.lower()]


def _spss_labels(text: str, setup: Setup) -> None:
    for entries in re.findall(rf"^[ \t]*var\w*\s+lab\w*(.*?){_ENDS}", text, _FLAGS):
        setup.labels |= _named_texts(rf"(\w+)\s+({_QUOTED})", entries)
    for entries in re.findall(rf"^[ \t]*val\w*\s+lab\w*(.*?){_ENDS}", text, _FLAGS):
        one_set = rf"((?:\b[a-z_]\w*\s+)+)((?:{_CODE}\s+(?:{_QUOTED})\s*)+)"
        for names, codes in re.findall(one_set, entries, _FLAGS):
            setup.value_labels |= {
                name: dict(_coded_texts(codes)) for name in names.lower().split()
            }


_ADD_LABELS = {".do": _stata_labels, ".sas": _sas_labels, ".sps": _spss_labels}
