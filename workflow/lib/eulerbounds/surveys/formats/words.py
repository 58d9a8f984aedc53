"""What a label, or a word among numbers, stands for: a missing answer, or a number."""

import re
from collections.abc import Iterable

_NO_ANSWER = re.compile(
    r"\b(refus\w*|declined|(do(es)? ?n[o'’`´]?t|not|can ?n[o'’]?t) (know|say|remember)|dk|rf"
    r"|no (answer|response|reply|data|information)|non-?response|(?<!not )missing|unknown|invalid"
    r"|not (ascertained|answered|asked|available|stated|reported|known|interviewed|sure|valid)"
    r"|prefer not|implausible|wild code|proxy"
    r"|keine angabe|wei(ß|ss) nicht|verweigert|unplausibel|ne sait pas|nsp|non[- ]réponse"
    r"|no (sabe|contesta|responde)|ns/n[cr]|non (sa|so|risponde)|não (sabe|respondeu)"
    r"|weet niet|geen antwoord|затрудняюсь|отказ|нет ответа)\b"
    r"|^(na|n/a|nan|\.[a-z]?)$|^na[;,] |不知道|拒绝回答|缺失"
)
_NOT_ASKED = re.compile(
    r"\b(inap\w*|not applicable|(does|did) not apply|skip(ped)?|niu|not in universe"
    r"|trifft nicht zu|sans objet|no aplica)\b|不适用"
)
_COUNTS = "zero one two three four five six seven eight nine ten eleven twelve".split()  # noqa: SIM905
_NONE = "no(?= child| kid)|none|childless|keine?(?= kind)|aucun(?= enfant)"
_UNITS = "child|children|kids?|kind|kinder|enfants?|hijos?|years?(?: old)?|jahre|ans|años"
_OPEN_END = r"(?: ?\+| (?:or|and) (?:more|older|over|above))?"
_AMOUNT = re.compile(
    rf"(?P<number>[$€£¥]?[+-]?\d[\d.,]*(?:e[+-]?\d+)?|{'|'.join(_COUNTS)}|{_NONE})"
    rf"{_OPEN_END}(?: (?:{_UNITS}))?{_OPEN_END}"
)
_UNDER_ONE = re.compile(r"(<|under|less than) ?(1|one)( ?(years?|yrs?)( old)?)?")
_ANSWERS = dict.fromkeys(("yes", "y", "true", "ja", "oui", "sí", "si", "sim"), 1)
_ANSWERS |= dict.fromkeys(("no", "n", "false", "nein", "nee", "non", "não"), 0)
_TOTALS = (
    "(grand |sub-?)?totals?|sum|mean|average|summe|gesamt\\S*|insgesamt|totale|totaal|итого|合计"
)
# The whole of a cell, in lower case, that names a row of totals.
TOTAL = f"(\\S+ )?({_TOTALS})([ :(].*)?"
# As Stata's numlabel and the SOEP put the code before its label.
_CODE_IN_FRONT = re.compile(r"^(\[-?\d+\]|-?\d+\.) +")


def says_missing(text: str, code: object = None) -> bool:
    """A code of 0 for 'does not apply' is a true zero, as for those who never eat out."""
    text = _plain(text)
    return bool(_NO_ANSWER.search(text) or (code != 0 and _NOT_ASKED.search(text)))


def stated_numbers(texts: Iterable[str]) -> dict[str, str]:
    """The number in each text that states one, such as '35', 'Two children' or '3 or more'."""
    plain = {text: "0" if _UNDER_ONE.fullmatch(own := _plain(text)) else own for text in texts}
    found = {text: match["number"] for text in plain if (match := _AMOUNT.fullmatch(plain[text]))}
    spelt = {word: str(count) for count, word in enumerate(_COUNTS)}
    return {
        text: spelt.get(number, "0") if number.isalpha() else number
        for text, number in found.items()
    }


def yes_or_no(texts: Iterable[str]) -> dict[str, int]:
    """1 for each 'yes' and 0 for each 'no'. Empty if some text is another answer."""
    answers = {text: _plain(text) for text in texts if not says_missing(text)}
    if not set(answers.values()) <= _ANSWERS.keys():
        return {}
    return {text: _ANSWERS[answer] for text, answer in answers.items()}


def _plain(text: str) -> str:
    return _CODE_IN_FRONT.sub("", " ".join(text.lower().replace("_", " ").split()))
