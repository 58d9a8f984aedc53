"""What a column's name and label suggest that it holds."""

import re
from collections.abc import Callable

_PERIODS = {
    "quarter": r"(int(erview)? ?)?(quarter|qtr|q|trimestre|trim|quartal)",
    "month": r"(int(erview)? ?)?(month|mes|mese|mois|monat)",
}
_WIFE = r"wife|wives|wf|wom[ae]n|female|mother|spouse|partner"
_HUSBAND = r"husband|head|hd|hoh|male|father|reference person"
_AGE = r"age|alter|edad|eta|how old"
_BORN = r"(year|date) of birth|birth ?(year|yr|y|date)|born|yob|dob|byear|byr|yb|gebjahr|anasc"
# A letter or two beside the name of an age says whose it is: ybW, age_h, sp_age. But wage is none.
_MARKED = rf"(({_AGE}|{_BORN}) ?({{0}})|({{0}})( ({_AGE})| ?({_BORN})))\b"
_HERS = _MARKED.format("w|wf|f|fem|sp|wife|spouse") + rf"|({_AGE}|{_BORN}) s\b|(wife|sp)age\b"
_HIS = _MARKED.format("h|hd|m|head|husb|husband")
_KIDS = r"kids?|child|children|kinder|figli|hijos|enfants|filhos"
_ID = r"id|identifier|number|no|nr|num|code"
# For each role: its usual names, in full; words that suggest it; and words that rule it out.
_SIGNS = {
    "household": (
        r"household|(hh|h|fam|family|household|cu|p|person|new|xwave) ?(id|nr|no|num)p?|hh|id"
        r"|person|idind|nquest|hhidpn",
        rf"\b(id|identifier|pernum|(household|family|hh|person|interview) ({_ID}))\b|(?<![ak])id$",
        r"\b(of|kids?)\b.*\b(child|children|persons|members)\b|valid"
        r"|\b(partner|spouse|father|mother|child|interviewer|region|village|cluster|item)\b",
    ),
    "year": (
        r"(s|survey ?|int ?)?(year|yr)|wave|round|date|time|period|t|jahr|anno|ann[ée]e|a[ñn]o",
        r"\b(year|wave|date)\b",
        rf"\b({_BORN}|married|marriage|moved|income|school|expenditures?|spending)\b"
        r"|\b(per|last|a) year\b",
    ),
    "age": (
        rf"({_AGE})",
        rf"\b({_AGE})\b|\bage(w|wf|sp|f|h|hd|m|wife|head)\b|\b(wife|sp)age\b",
        r"\b(youngest|oldest|child\w*|kids?|sq\w*|group|band|first|marriage)\b",
    ),
    "birth_year": (
        _BORN,
        rf"\b([wh]|sp)?({_BORN})(w|wf|sp|f|h|hd|m|wife|head)?\b",
        r"\b(child\w*|kids?)\b",
    ),
    "kids": (
        rf"(n|num|no|nr|number)? ?(of )?({_KIDS})",
        rf"\b(n|num)?({_KIDS})(lt|le|ge|gt|u)?\b",
        r"\b(care|youngest|oldest|age of|support|benefit|allowance|costs?|expenses|born)\b"
        r"|\b(size|adults? (and|plus)|(and|plus) adults|incl\w* (children|kids))\b",
    ),
    "consumption": (
        r"(total |tot)?(consumption|cons|expenditures?|spending)|food|nondurables?|ndcons|c",
        r"consum|\b\w*cons\b|food|expendit|spending|non ?durable|\b(fout|(pc|tot)exp|exptot)\b",
        r"\b(stamps?|price|p|share|index|unit)\b",
    ),
    "group": (r"group|educ|education", r"\bw?educ", r"\b(expenses|spending)\b"),
    "weight": (r"weight|wgt|wt|pweight", r"weight|wgt", r"\b(birth|body|kg)\b"),
    "price": (r"price|cpi|deflator|price index", r"\b(cpi|deflator|price index)\b", r"\bhouse\b"),
}
ROLES = tuple(_SIGNS)
# What a roster has, and what spending per head is multiplied by.
_SIGNS |= {
    "sex": (r"sex|gender|sexo|sesso|sexe|geschlecht", r"\b(sex|gender)\b", r"\bof (head|child)"),
    "relation": (r"relat\w*|rel|relhead|parentesco", r"\brelat(ion|ionship|e)\b", r"\bdummy\b"),
    "size": (
        r"(hh?|f|fam|family|household)? ?size|ncomp|n?members",
        r"\b(hh|family|household) size\b|\bnumber of (members|persons)\b",
        r"\b(farm|firm|land|plot|town|city)\b",
    ),
}
ALL_ROLES = tuple(_SIGNS)
_PER_HEAD = r"\bper ?(cap(ita)?|head|person|member)\b|\bpro (capite|kopf)\b|\bpor persona\b|percap"
_PER_HEAD_IN_A_NAME = r"\b(ln?|log|r|m)?pc(e|exp\w*|cons\w*|food)?\b|(exp|cons|food)pc\b"
_PER_EQUIVALENT = r"equivali[sz]ed|\bequiv(alent)?\b|\bper adult\b|\b(p?aeq?|eq)\b|(exp|cons)p?ae\b"
LAST_AGE = 99
_BANDS: tuple[tuple[str, Callable[..., tuple[int, int]]], ...] = (
    (r"\b(\d\d?) (?:to |a |bis |and )?(\d\d?)\b", lambda low, high: (low, high)),
    (
        r"(?:under|below|less than|younger than|lt|\bu|(?<=kids)u) (?:age )?(\d\d?)\b",
        lambda high: (0, high - 1),
    ),
    (r"(?:up to|le) (\d\d?)\b", lambda high: (0, high)),
    (r"(?:over|above|older than|gt) (\d\d?)\b", lambda low: (low + 1, LAST_AGE)),
    (
        r"(?:(?:\b|kids)ge (?=\d)|\b(?=\d\d? (?:plus|or older|and over)))(\d\d?)\b",
        lambda low: (low, LAST_AGE),
    ),
)
USUAL_NAME = 3
# Words that leave a column what its role's own words say. Any other may change that.
_PLAIN = (
    r"\d+|[a-z]|of|the|in|at|is|this|per|for|on|and|or|all|tot(al)?|hh|household|fam(ily)?|fu|unit"
    r"|number|num|no|nr|home|years?|yrs?|last|current|now|survey|interview|wave|round"
)
_ALSO_PLAIN = {
    "year": r"int|calendar|date|month|visit",
    "age": rf"{_WIFE}|{_HUSBAND}|sp|husb|person|member|name|respondent|completed|birthday",
    "birth_year": rf"{_WIFE}|{_HUSBAND}|sp|husb|person|member|name|respondent|was|when",
    "kids": r"living|resident|present|dependent|aged?|under|below|to|than|less|younger|up|over",
    "consumption": r"costs?|value|amount|exp|spent|real|nominal|annual|yearly|monthly|weekly|week"
    r"|month|log|ln|aggregate|pc|capita|head|adult|equival\w*|prices?|constant|dollars|euros",
}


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


def says_no_more(role: str, name: str, label: str = "") -> bool:
    """Whether its name or its label says the `role` alone, and the label does not rule that out."""
    usual, sign, against = _SIGNS[role]
    own = rf"\b({usual})\b|\w*({sign})\w*"
    plain = rf"\b({_PLAIN}|{_ALSO_PLAIN.get(role, _PLAIN)})\b"
    texts = [_words(name), _words(label)]
    return not re.search(against, texts[-1]) and any(
        re.search(own, text) and not re.sub(plain, "", re.sub(own, "", text)).strip()
        for text in texts
    )


def is_the_wifes(name: str, label: str = "") -> bool:
    return bool(re.search(rf"\b({_WIFE})\b|^({_HERS})", f"{_words(name)} {_words(label)}"))


def is_the_husbands(name: str, label: str = "") -> bool:
    return bool(re.search(rf"\b({_HUSBAND})\b|^({_HIS})", f"{_words(name)} {_words(label)}"))


def is_a_persons_id(name: str, label: str = "") -> bool:
    words = f"{_words(name)} {_words(label)}"
    return bool(
        re.search(r"^(p ?id|idind|hhidpn|xwave)|pers|pernum|\b(individual|member)\b", words)
    )


def period_in(name: str) -> str | None:
    """`quarter` or `month`, if the column seems to hold one."""
    return next((key for key, usual in _PERIODS.items() if re.fullmatch(usual, _words(name))), None)


def divided_by(name: str, label: str = "") -> str | None:
    """What an amount is said to be for, if not the household: a head or an adult equivalent."""
    words = f"{_words(name)} {_words(label)}"
    if re.search(_PER_EQUIVALENT, words):
        return "adult equivalent"
    return (
        "head"
        if re.search(_PER_HEAD, words) or re.search(_PER_HEAD_IN_A_NAME, _words(name))
        else None
    )


def is_food(name: str, label: str = "") -> bool:
    return "food" in f"{name} {label}".lower()


def is_broad_spending(name: str, label: str = "") -> bool:
    """Food, or a total, and not one item such as clothing."""
    broad = r"\btot|tot\b|consum|cons\b|food|non ?durable|^((hh|household) )?(expendit|spending|c$)"
    texts = (_words(name), _words(label))
    return any(re.search(broad, text) and not re.search("non ?food", text) for text in texts)


def age_band(name: str, label: str = "") -> tuple[int, int] | None:
    """The first and the last age of the children that a column counts, if it says so."""
    for text in (label, name):
        words = _words(text.replace("<=", " up to ").replace("<", " under ").replace("+", " plus "))
        for pattern, band in _BANDS:
            if found := re.search(pattern, words):
                low, high = band(*map(int, found.groups()))
                return (low, high) if low < high and low < 25 else None
    return None


def says_logs(name: str, label: str = "") -> bool:
    return bool(
        re.search(
            r"\b(log|ln|logarithm)\b|^(log|ln)(c|food)|^lc\b", f"{_words(name)} {_words(label)}"
        )
    )
