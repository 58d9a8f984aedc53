"""The columns that a setup script may change. Only a statement known to be harmless is passed."""

import re
from collections.abc import Iterator

_HARMLESS = {
    ".do": r"lab\w*|format|infix|clear|set|cd|save\w*|compress|d(esc\w*)?|su(m\w*)?|tab\w*|list"
    r"|codebook|di(splay)?|log|notes?|char|order|g?sort|export|outsheet|e?gen\w*|destring"
    r"|(keep|drop)(?!.*\b(if|in)\b)",
    ".sas": r"label|attrib|(in)?format|length|input|infile|filename|libname|data|proc|value"
    r"|title\d*|options|keep|drop|var|tables|by",
    ".sps": r"(var\w*|(add\s+)?val\w*)\s+(lab|lev)\w*|(print\s+|write\s+)?formats?|file\s+handle"
    r"|data\s+list|x?save|freq\w*|desc\w*|list|sort|set|title|display|comment|document",
}
# These drop rows, run another script, or speak of all columns without their names.
_OF_ALL = (
    r"^((keep|drop)\b.*\b(if|in)|select\s+if|sample|n\s+of\s+cases|where)\b"
    r"|^(do|run|%?include|insert)\s+(?!\S*(format|label))\S|\bthen\s+delete\b"
    r"|\b(_all_?|all|_numeric_)\b|(varlist|mvdecode|recode)\s+\*"
)
_PREFIXES = r"^((cap\w*|qui\w*|noi\w*)\s*:?\s+)*"


def changed_columns(commands: str, language: str, names: list[str]) -> set[str]:
    """`commands` have no comments and no quoted text. `names` are in lower case, and in order."""
    changed: set[str] = set()
    for text in _statements(commands.lower(), language):
        statement = re.sub(_PREFIXES, "", " ".join(text.split()))
        if re.match(rf"({_HARMLESS[language]})\b(?! ?=)", statement):
            continue
        only_keeps = language == ".sas" and re.match(r"if\b(?!.*\bthen\b)", statement)
        if only_keeps or re.search(_OF_ALL, statement):
            return set(names)
        changed.update(_mentioned(statement, names))
    return changed


def _statements(commands: str, language: str) -> Iterator[str]:
    if language != ".do":
        yield from re.split(";" if language == ".sas" else r"(?m)\.[ \t]*$", commands)
        return
    plain, *rest = re.split(r"(?m)^[ \t]*#d\w*[ \t]*(;|cr)", commands)
    for end, part in [("cr", plain), *zip(rest[::2], rest[1::2], strict=True)]:
        yield from re.split(";" if end == ";" else "[;\n]", part)


def _mentioned(statement: str, names: list[str]) -> Iterator[str]:
    """By name, in a range such as `a to c` or `a-c`, or by a pattern such as `a*` or `a:`."""
    yield from set(re.findall(r"\w+", statement)).intersection(names)
    for first, last in re.findall(r"(\w+)(?: to |--?)(?=(\w+))", statement):
        if first in names and last in names:
            yield from names[names.index(first) : names.index(last)]
    for start in re.findall(r"\b([a-z_]\w*)[*:](?![\w(])", statement):
        yield from (name for name in names if name.startswith(start))
