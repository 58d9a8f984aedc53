"""What speaks against a column whose name or label suggests a role."""

import numpy as np
import pandas as pd

from eulerbounds.surveys.draft.evidence import BIRTH_YEARS, Evidence, mostly
from eulerbounds.surveys.draft.keys import Keys, share_in_step
from eulerbounds.surveys.values import amounts, roles
from eulerbounds.surveys.values.identity import LEAST_LINKS

USUAL_MEMBERS = 4  # Rows of people share their household's amount.
MOST_ANSWERS = 15  # A scale or an answer about food has few values, and an amount has many.


def by_its_words(evidence: Evidence, role: str, name: str) -> str:
    is_plain = roles.says_no_more(role, name, evidence.label(name))
    return "" if is_plain else "Its name or label says more, so it may be something else."


def by_its_values(evidence: Evidence, keys: Keys, role: str, name: str) -> str:
    values = evidence.numbers(name)
    if role == "consumption":
        return _against_an_amount(values, keys)
    codes = amounts.among(values, (values < 0) | (values > 97), amounts.looks_like_a_code)
    values = np.where(codes, np.nan, values)
    if role == "kids":
        counts = values[values < 90]
        is_a_count = mostly(counts, 0, 12) and mostly(counts % 1, 0, 0)
        return "" if is_a_count else "Its values are no counts of children."
    values = np.where(values > 0, values, np.nan)
    if role == "birth_year":
        is_a_year = mostly(values, *BIRTH_YEARS) or np.isnan(values).all()  # Or else a date.
        return "" if is_a_year else "Its values are no years of birth."
    if not mostly(values, *((15, 100) if keys.people is None else (0, 100))):
        return "Its values are no adults' ages."
    aged = keys.links.change(values)
    stands_still = len(aged) >= LEAST_LINKS and mostly(aged, 0, 0) and keys.links.apart.min() >= 1
    if stands_still or share_in_step(values, keys.links) < 0.5:
        return "It does not rise with the years."
    return ""


def _against_an_amount(values: np.ndarray, keys: Keys) -> str:
    if len(np.unique(values)) <= MOST_ANSWERS:
        return "It has too few different values for an amount."
    if (values == 0).sum() > 0.5 * np.isfinite(values).sum():
        return "It is mostly 0."
    rows = pd.DataFrame({"value": values, "when": keys.when, "household": keys.household})
    rows = rows.fillna({"when": 0, "household": pd.Series(-1 - rows.index)})
    holders = rows.drop_duplicates().groupby(["value", "when"]).size()
    # Round answers are shared too, but some are always rare.
    if holders.median() > USUAL_MEMBERS and (holders == 1).mean() < 0.1:
        return "Several households share each value, as they would an area's mean."
    return ""
