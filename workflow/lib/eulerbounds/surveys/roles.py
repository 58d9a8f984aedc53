"""What a column's name and label suggest that it holds."""

import re

WITHIN_A_YEAR = re.compile(r"(int(erview)?_?)?(quarter|qtr|month|trimestre|quartal)", re.IGNORECASE)
_WIFE = r"wife|wives|wf|wom[ae]n|female|mother|spouse|partner"
_HUSBAND = r"husband|head|hd|hoh|male|father|reference person"
_AGE = r"age|alter|edad|eta"
_BORN = r"(year|date) of birth|birth ?(year|yr|y|date)|born|yob|dob|byear|w?yb|gebjahr|anasc"
_ID = r"id|identifier|number|no|nr|num|code"
# For each role: its usual names, in full; words that suggest it; and words that rule it out.
_SIGNS = {
    "household": (
        r"household|(hh|h|fam|family|household|cu|p|person|new|xwave) ?(id|nr|no|num)p?|hh|id"
        r"|person|idind|nquest|hhidpn",
        rf"\b(id|identifier|pernum|(household|family|hh|person|interview) ({_ID}))\b|(?<![ak])id$",
        r"\b(of|kids?)\b.*\b(child|children|persons|members)\b|valid",
    ),
    "year": (
        r"(s|survey ?|int ?)?(year|yr)|wave|round|date|time|period|t|jahr|anno|ann[ée]e|a[ñn]o",
        r"\b(year|wave|date)\b",
        rf"\b({_BORN}|married|marriage|moved|income|school)\b",
    ),
    "age": (
        rf"({_AGE})",
        rf"\b({_AGE})\b|\bage(w|sp|f|h|wife|head)\b|\b(wife|sp)age\b",
        r"\b(youngest|oldest|child\w*|kids?|sq\w*|group|band|first|marriage)\b",
    ),
    "birth_year": (_BORN, rf"\b({_BORN})\b", r"\b(child\w*|kids?)\b"),
    "kids": (
        r"(n|num|no|nr|number)? ?(of )?(kids?|child|children|kinder)",
        r"\b(n|num)?(kids?|child|children)\b",
        r"\b(care|youngest|oldest|age of|support|benefit|allowance|costs?|expenses|born)\b",
    ),
    "consumption": (
        r"(total |tot)?(consumption|cons|expenditures?|spending)|food|nondurables?|ndcons|c",
        r"consum|\b\w*cons\b|food|expendit|spending|non ?durable|\bfout\b",
        r"\b(stamps?|price|p|share|index|unit)\b",
    ),
    "group": (r"group|educ|education", r"\bw?educ", r"\b(expenses|spending)\b"),
    "weight": (r"weight|wgt|wt|pweight", r"weight|wgt", r"\b(birth|body|kg)\b"),
    "price": (r"price|cpi|deflator|price index", r"\b(cpi|deflator|price index)\b", r"\bhouse\b"),
}
ROLES = tuple(_SIGNS)
USUAL_NAME = 3


def _words(text: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)", " ", text)
    return " ".join(re.findall(r"[^\W_]+", spaced.lower()))


def fitness(role: str, name: str, label: str = "") -> int:
    """From 0, for no sign of the `role`, to 3 for its usual name. The wife's age comes first."""
    usual, sign, against = _SIGNS[role]
    name, label = _words(name), _words(label)
    if re.fullmatch(usual, name):
        found = USUAL_NAME
    elif re.search(against, f"{name} {label}"):
        return 0
    else:
        found = 2 if re.search(sign, name) else 1 if re.search(sign, label) else 0
    if found and role in ("age", "birth_year"):
        return found + 4 * is_the_wifes(name, label)
    return found


def is_the_wifes(name: str, label: str = "") -> bool:
    return bool(
        re.search(
            rf"\b({_WIFE})\b|^(age ?(w|sp|f|wife)|(w|sp|f) age|(wife|sp)age|wyb)\b",
            f"{_words(name)} {_words(label)}",
        )
    )


def is_the_husbands(name: str, label: str = "") -> bool:
    return bool(re.search(rf"\b({_HUSBAND})\b|^age ?h\b", f"{_words(name)} {_words(label)}"))


def says_logs(name: str, label: str = "") -> bool:
    return bool(
        re.search(
            r"\b(log|ln|logarithm)\b|^(log|ln)(c|food)|^lc\b", f"{_words(name)} {_words(label)}"
        )
    )
