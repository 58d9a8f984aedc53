"""Lives of one kind of household. No draw depends on a choice, so reforms share their draws."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from eulerbounds.studies.retirement.model import risks, rules
from eulerbounds.studies.retirement.model.choices import Situations, Solution, menu_of
from eulerbounds.studies.retirement.model.kinds import COUPLE, PRESENT, Kind, household_of
from eulerbounds.studies.retirement.model.problem import Tables
from eulerbounds.studies.retirement.model.rules import (
    ABSENT,
    CHOICES,
    ELIGIBLE,
    RETIRED,
    RETIRES,
    WORKING,
)
from eulerbounds.studies.retirement.model.settings import RetirementModel

_NO_GAP = 1000  # seeds cannot be negative


class Year(NamedTuple):
    """Of the households in which somebody lives."""

    households: np.ndarray
    seen: Situations
    choice: np.ndarray
    consumption: np.ndarray
    surplus: np.ndarray


def generator_for(seed: int, run: int, kind: Kind) -> np.random.Generator:
    key = (run, *kind._replace(gap=_NO_GAP + kind.gap))
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))


def simulate(solution: Solution, count: int, draws: np.random.Generator) -> Iterator[Year]:
    model, kind = solution.tables.model, solution.tables.kind
    households, year = np.arange(count), np.zeros(count, int)
    status, circumstance, wealth = _at_entry(model, kind, count, draws)
    while count := len(households):
        age, shocks = kind.ages(model, year[:1]), draws.standard_normal((2, count))
        shocks[1] = risks.correlated(model, *shocks)
        offers = risks.offers(model, kind, age, status, shocks)
        seen = Situations(year, status, circumstance, wealth, offers)
        menu, everyone = menu_of(solution.tables, seen), np.arange(count)
        spent, value = solution.judge(menu)
        choice = (value + solution.tastes.sigma * draws.gumbel(size=value.shape)).argmax(axis=0)
        place, spent = menu.at[choice, everyone], spent[choice, everyone]
        yield Year(households, seen, choice, spent, menu.surplus[place])

        status = rules.after_choice(model.rules, age, status, RETIRES.take(choice, axis=1))
        status, circumstance = _a_year_on(model, kind, age, status, circumstance, draws)
        wealth, stays = np.maximum(menu.cash[place] - spent, 0), (status != ABSENT).any(axis=0)
        households, year, status, circumstance, wealth = (
            values.compress(stays, axis=-1)
            for values in (households, year + 1, status, circumstance, wealth)
        )


def is_settled(model: RetirementModel, year: int) -> bool:
    """Whether all who live are past every choice and test, and draw the old-age pension."""
    return model.entry_age + year > max(model.rules.forced_age, model.rules.old_age)


def settled_years(
    tables: Tables, last: Year, draws: np.random.Generator
) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """The households, their statuses and their surplus, in the years after a settled one.

    These are as `simulate` would go on to give them. With no choice left, it is far quicker.
    """
    model, kind = tables.model, tables.kind
    households, status, circumstance = last.households, last.seen.status, last.seen.circumstance
    age = kind.ages(model, last.seen.year[:1])
    pensions = rules.outcome(model.rules, age, np.where(PRESENT, RETIRED, ABSENT), 0 * age).pensions
    while True:
        status, circumstance = _a_year_on(model, kind, age, status, circumstance, draws)
        age, stays = age + 1, (status != ABSENT).any(axis=0)
        households, status, circumstance = (
            values.compress(stays, axis=-1) for values in (households, status, circumstance)
        )
        if not len(households):
            return
        # A reform that settles later draws wages and tastes here, and must see the same deaths.
        draws.standard_normal((2, len(households)))
        draws.random((len(CHOICES), len(households)))
        yield households, status, -pensions[household_of(status != ABSENT)]


def _at_entry(
    model: RetirementModel, kind: Kind, count: int, draws: np.random.Generator
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    entry, household = model.entry, kind.household
    present = PRESENT[:, [household]]
    eligible = np.array(entry.eligible[:2] if household == COUPLE else entry.eligible[2:])
    status = np.where(draws.random((2, count)) < eligible[:, None], ELIGIBLE, WORKING)
    age = kind.ages(model, np.zeros(count, int))
    status = rules.carried(model.rules, age, np.where(present, status, ABSENT))
    healthy = draws.integers(2, size=(2, count)) * present
    grandchild = draws.random(count) < kind.children * entry.grandchild[household]
    variance = np.log1p((entry.wealth_sd[household] / entry.wealth_mean[household]) ** 2)
    wealth = entry.wealth_mean[household] * draws.lognormal(-variance / 2, variance**0.5, count)
    return status, risks.circumstance(healthy, grandchild), np.minimum(wealth, entry.wealth_cap)


def _a_year_on(
    model: RetirementModel,
    kind: Kind,
    age: np.ndarray,
    status: np.ndarray,
    circumstance: np.ndarray,
    draws: np.random.Generator,
) -> tuple[np.ndarray, np.ndarray]:
    """All are of one `age`, so each chance is worked out once and looked up."""
    present, (health_luck, family_luck, *own_luck) = (
        status != ABSENT,
        draws.random((4, status.shape[1])),
    )
    household = household_of(present)
    steps = risks.health_moves(model.risks).cumsum(axis=2).reshape(-1, 4).T
    row = 4 * household + (circumstance & 3)
    healthy, _ = risks.parts(sum(health_luck >= step.take(row) for step in steps[:-1]))
    born = family_luck < risks.grandchild_chance(model, kind, age, np.arange(3)).take(household)
    survival = risks.survival(model, age + 1, np.array([[0, 1]] * 2))
    for sex, luck in enumerate(own_luck):
        present[sex] &= luck < survival[sex].take(healthy[sex])
    status = np.where(present, rules.carried(model.rules, age + 1, status), ABSENT)
    return status, risks.circumstance(healthy * present, (circumstance >= 4) | born)
