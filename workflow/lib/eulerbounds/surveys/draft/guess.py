"""The likeliest column for each role, by its name and label or else its values; and its codes."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from eulerbounds.errors import InputError
from eulerbounds.surveys.checks.doubts import looks_like_logs
from eulerbounds.surveys.checks.names_in_doubt import OLDEST_NEEDED
from eulerbounds.surveys.draft import objections
from eulerbounds.surveys.draft.evidence import BY_VALUES, Evidence, Guess, mostly
from eulerbounds.surveys.draft.keys import Keys, Links
from eulerbounds.surveys.formats import labelled
from eulerbounds.surveys.values import amounts, roles

ADULT = 18
_PER = "It is per {}. Name what it was divided by as `times`."
_LOOKALIKES = {
    "kids": "The household's size would look the same.",
    "consumption": "An income would look the same.",
}


def _is_an_age(values: np.ndarray, links: Links) -> bool:
    aged = links.change(values)
    return mostly(values, 15, 100) and mostly(aged - links.apart, -1, 3) and not mostly(aged, 0, 0)


def _is_a_birth_year(values: np.ndarray, links: Links) -> bool:
    return mostly(values, 1880, 2020) and mostly(links.change(values), 0, 0)


def _is_children(values: np.ndarray, links: Links) -> bool:
    counts = mostly(values, 0, 12) and mostly(values % 1, 0, 0) and not mostly(values, 0, 1)
    return counts and bool((np.abs(links.change(values)) > 0).any())


def _is_an_amount(values: np.ndarray, links: Links) -> bool:
    varied = len(np.unique(values)) > 50 and not mostly(links.change(values), 0, 2)
    return varied and mostly(values, 1e-9, np.inf)


_BY_VALUES: dict[str, Callable[[np.ndarray, Links], bool]] = {
    "age": _is_an_age,
    "birth_year": _is_a_birth_year,
    "kids": _is_children,
    "consumption": _is_an_amount,
}


def guess_roles(evidence: Evidence, keys: Keys, skipped: tuple[str, ...] = ()) -> dict[str, Guess]:
    found = dict(keys.guesses)
    timing = _whose_age(evidence)
    for role in (timing, "kids", "consumption", "group", "weight", "price"):
        taken = {name for guess in found.values() for name in guess.columns}
        named = [name for name in evidence.likely[role] if name not in taken]
        if role in skipped:
            continue
        if guess := named and _by_name_and_values(evidence, keys, role, named):
            found[role] = _by_members(guess) if "kids" in skipped else guess
            continue
        free = [name for name in evidence.names if name not in taken]
        for one in ("age", "birth_year") if role == "age" else {role} & _BY_VALUES.keys():
            if fit := [
                name for name in free if _BY_VALUES[one](evidence.numbers(name), keys.links)
            ]:
                found[one] = Guess(
                    (fit[0],), tuple(fit[1:]), f"{BY_VALUES} {_LOOKALIKES.get(one, '')}"
                )
                break
    return found


def _by_name_and_values(evidence: Evidence, keys: Keys, role: str, named: list[str]) -> Guess:
    """It has a doubt unless both agree."""
    if role not in _BY_NAME:
        return Guess((named[0],), tuple(named[1:]))
    against = {name: objections.by_its_values(evidence, keys, role, name) for name in named}
    if not (fit := [name for name in named if not against[name]]):
        return Guess(
            (named[0],), tuple(named[1:]), "Its name and its values disagree.", objections=against
        )
    guess = _BY_NAME[role](evidence, role, fit)
    doubts = (objections.by_its_words(evidence, role, name) for name in guess.columns)
    return guess._replace(
        others=(*guess.others, *filter(against.get, named)),
        doubt=guess.doubt or max(doubts),
        objections=against,
    )


def _by_members(guess: Guess) -> Guess:
    """A roster gives the number of heads."""
    if not guess.options or guess.doubt != _PER.format("head"):
        return guess
    return guess._replace(doubt="", options=guess.options | {"times": "size"})


def _whose_age(evidence: Evidence) -> str:
    """Her year of birth is better than his age."""
    ages, births = evidence.likely["age"], evidence.likely["birth_year"]
    his_and_hers = (
        ages
        and births
        and evidence.fitness("birth_year", births[0])
        > roles.USUAL_NAME
        >= evidence.fitness("age", ages[0])
    )
    return "birth_year" if his_and_hers or (births and not ages) else "age"


def _wifes(evidence: Evidence, role: str, named: list[str]) -> Guess:
    best = evidence.fitness(role, named[0])
    tied = [name for name in named if evidence.fitness(role, name) == best]
    tied = [name for name in tied if not roles.is_the_husbands(name, evidence.label(name))] or tied
    guess = Guess((tied[0],), tuple(name for name in named if name != tied[0]))
    is_open = len(tied) > 1 and best < roles.USUAL_NAME
    return guess._replace(doubt="Nothing says which of these is the wife's.") if is_open else guess


def _children(evidence: Evidence, role: str, counts: list[str]) -> Guess:
    # Beside a count, a column of 0 and 1 only says whether there are any.
    bands = {name: band for name in counts if (band := roles.age_band(name, evidence.label(name)))}
    whole = [name for name in counts if name not in bands]
    whole = [name for name in whole if np.nanmax(evidence.numbers(name)) > 1] or whole * (not bands)

    def chosen(names: list[str], doubt: str = "", note: str = "") -> Guess:
        return Guess(tuple(names), tuple(name for name in counts if name not in names), doubt, note)

    if whole and np.nanmax(evidence.numbers(whole[0])) <= 1:
        return chosen(whole[:1], "It may only say whether there are any children.")
    if whole and evidence.fitness(role, whole[0]) == roles.USUAL_NAME:
        return chosen(whole[:1])
    if cover := _covering(bands):
        return chosen(
            cover, note="These age bands follow each other from birth." * (len(cover) > 1)
        )
    if not whole:
        return chosen(list(bands), "These age bands count only some of the children, or overlap.")
    best = evidence.fitness(role, whole[0])
    tied = [name for name in whole if evidence.fitness(role, name) == best]
    doubt = "Each may count only some of the children. Keep those that add up to all, once each."
    return chosen(tied, doubt * (len(tied) > 1))


def _covering(bands: dict[str, tuple[int, int]]) -> list[str]:
    """Bands that run from birth to the late teens without a gap. Ends may be shared: 0–6, 6–18."""
    chosen, reached = [], 0
    while reached < ADULT - 1:
        starts = (reached, reached + 1)
        following = [
            name for name, (low, _) in bands.items() if low in starts and name not in chosen
        ]
        if not following:
            break
        best = min(following, key=lambda name: abs(bands[name][1] - ADULT))
        # Boys and girls of one band are both children, and two counts of them are not.
        if sum(bands[name] == bands[best] for name in following) > 1:
            return []
        chosen.append(best)
        reached = bands[best][1]
    return chosen if reached >= OLDEST_NEEDED else []


def _spending(evidence: Evidence, role: str, named: list[str]) -> Guess:
    def rank(name: str) -> tuple[bool, ...]:
        label = evidence.label(name)
        is_plain, is_broad = (
            roles.says_no_more(role, name, label),
            roles.is_broad_spending(name, label),
        )
        return not is_plain, bool(roles.divided_by(name, label)), not is_broad

    name, *others = sorted(named, key=rank)
    label, options, doubts = evidence.label(name), dict[str, Any](), []
    if looks_like_logs(evidence.numbers(name), named_so := roles.says_logs(name, label)):
        options["log"] = True
        doubts += ["Only its values suggest that it is in logs."] * (not named_so)
    if unit := roles.divided_by(name, label):
        sizes = evidence.likely["size"] if unit == "head" else []
        options["times"] = sizes[0] if sizes else "COLUMN"
        doubts += [_PER.format(unit)] * (not sizes)
    if others and not roles.is_broad_spending(name, label):
        doubts.append("It seems to be one item among several. List those to add up.")
    elif evidence.fitness(role, name) < roles.USUAL_NAME and any(
        rank(other) == rank(name)
        and (evidence.numbers(other) > evidence.numbers(name)).mean() > 0.05
        for other in others
    ):
        doubts.append("Nothing says which of these is the whole. Name it, or list those to add up.")
    return Guess((name,), tuple(others), " ".join(doubts), options=options)


_BY_NAME: dict[str, Callable[[Evidence, str, list[str]], Guess]] = {
    "age": _wifes,
    "birth_year": _wifes,
    "kids": _children,
    "consumption": _spending,
}


def likely_codes(evidence: Evidence, role: str, name: str) -> list[float]:
    """The values that are labelled as missing, or that look like codes and cannot be answers."""
    highest = {"age": amounts.MAX_AGE, "kids": amounts.MAX_CHILDREN}.get(role, np.inf)
    found: list[float] = []
    for column in evidence.cells.columns[name]:
        if labelled.counts_in_labels(column):
            continue
        values = column.numbers_if_any()
        impossible = np.unique(values[(values < 0) | (values > highest)])
        codes = np.isin(values, list(filter(amounts.looks_like_a_code, impossible)))
        with suppress(InputError):
            reader = amounts.ages if role == "age" else amounts.money
            codes |= np.isnan(reader(column.without(codes)))
        found += np.unique(values[codes & ~np.isnan(values)]).tolist()
    return [int(code) if code.is_integer() else round(code, 2) for code in sorted(set(found))]
