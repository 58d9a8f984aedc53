"""What households in given situations can choose, and what the solved model has them choose."""

from typing import NamedTuple

import numpy as np

from eulerbounds.studies.retirement.model import rules
from eulerbounds.studies.retirement.model.egm import (
    LEAST_CASH,
    Policy,
    Tastes,
    look_up,
    solve_backwards,
)
from eulerbounds.studies.retirement.model.problem import Tables, activity, plan_after, tastes_of
from eulerbounds.studies.retirement.model.rules import CHOICES, RETIRES
from eulerbounds.studies.retirement.model.settings import Preferences


class Situations(NamedTuple):
    """Households of one kind, as they start a year. The last axis is the household."""

    year: np.ndarray
    status: np.ndarray  # by spouse
    circumstance: np.ndarray
    wealth: np.ndarray
    offers: np.ndarray  # by spouse

    def take(self, rows: np.ndarray) -> "Situations":
        return Situations(*(values.take(rows, axis=-1) for values in self))


class Menu(NamedTuple):
    """Every open choice of every household, in the order that is quickest to look up."""

    at: np.ndarray  # by choice and household, its place in the arrays below, or −1 if not open
    plan: np.ndarray
    circumstance: np.ndarray
    cash: np.ndarray
    activity: np.ndarray
    surplus: np.ndarray  # tax less pensions


class Solution(NamedTuple):
    tables: Tables
    tastes: Tastes
    policy: Policy

    def judge(self, menu: Menu) -> tuple[np.ndarray, np.ndarray]:
        """Consumption and v, by choice and household. A closed choice has NaN and −∞."""
        queries = menu.plan, menu.circumstance, menu.cash
        spent, value = look_up(self.tables.problem, self.tastes, self.policy, *queries)
        value += self.tastes.leisure[menu.activity, menu.circumstance]
        return np.append(spent, np.nan)[menu.at], np.append(value, -np.inf)[menu.at]

    def log_chances(self, value: np.ndarray) -> np.ndarray:
        scaled = (value - value.max(axis=0)) / self.tastes.sigma
        return scaled - np.log(np.exp(scaled).sum(axis=0))


def solve(tables: Tables, preferences: Preferences | None = None) -> Solution:
    tastes = tastes_of(preferences or tables.model.preferences, tables.kind)
    return Solution(tables, tastes, solve_backwards(tables.problem, tastes))


def menu_of(tables: Tables, seen: Situations) -> Menu:
    model, kind = tables.model, tables.kind
    age = kind.ages(model, seen.year)
    is_open = rules.is_open(model.rules, age[:, None], seen.status[:, None], RETIRES[..., None])
    choice, row = np.nonzero(is_open)
    age, seen = age.take(row, axis=1), seen.take(row)
    status = rules.after_choice(model.rules, age, seen.status, RETIRES.take(choice, axis=1))
    found = rules.outcome(model.rules, age, status, seen.offers)
    tested, _ = rules.tested_pension(model.rules, rules.tested_share(model, status), seen.wealth)
    pensions = found.pensions + np.nansum(tested, axis=0)
    cash = np.maximum(model.interest * seen.wealth + found.net_earnings + pensions, LEAST_CASH)
    plan = plan_after(model, kind, tables.plan_at, seen.year, status)

    order = np.argsort(8 * plan + seen.circumstance + cash / (1 + cash))
    at = np.full((len(CHOICES), is_open.shape[1]), -1)
    at[choice[order], row[order]] = np.arange(len(order))
    columns = plan, seen.circumstance, cash, activity(status), found.tax - pensions
    return Menu(at, *(values[order] for values in columns))
