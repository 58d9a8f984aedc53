"""One kind of household, and its survivors, as the tables that the solver reads."""

from itertools import product
from typing import NamedTuple

import numpy as np

from eulerbounds.model.calibrate import normal_nodes
from eulerbounds.studies.retirement.model import risks, rules
from eulerbounds.studies.retirement.model.egm import Plans, Problem, States, Tastes
from eulerbounds.studies.retirement.model.kinds import COUPLE, PRESENT, Kind, household_of
from eulerbounds.studies.retirement.model.rules import ABSENT, RETIRES, STATUSES, TESTED
from eulerbounds.studies.retirement.model.settings import Preferences, RetirementModel

CROWDING = 2.5
# Statuses that stand for each wealth test: none, hers, his, both, a widow's and a widower's.
_TESTS = np.array([[0, 0, TESTED, TESTED, ABSENT, TESTED], [0, TESTED, 0, TESTED, TESTED, ABSENT]])
AT_WORK, AT_LEISURE, AWAY = range(3)


class Tables(NamedTuple):
    model: RetirementModel
    kind: Kind
    problem: Problem
    plan_at: np.ndarray  # by year and the two statuses that are carried into the next


def tabulate(model: RetirementModel, kind: Kind) -> Tables:
    savings = model.grid.top * np.linspace(0, 1, model.grid.points) ** CROWDING
    share = rules.tested_share(model, _TESTS)[..., None]
    pension, slope = np.nansum(rules.tested_pension(model.rules, share, savings), axis=1)
    state_at, plan_at = (_numbered(model, kind, ahead) for ahead in (0, 1))
    problem = Problem(
        savings,
        cash=model.interest * savings + pension,
        cash_slope=model.interest + slope,
        plans=_plans(model, kind, plan_at, state_at),
        states=_states(model, kind, state_at, plan_at),
    )
    return Tables(model, kind, problem, plan_at)


def tastes_of(preferences: Preferences, kind: Kind) -> Tastes:
    """Leisure has a row for each `activity`."""
    p, skill = preferences, kind.skills[:, None]
    healthy, grandchild = risks.parts(risks.every_circumstance(kind))
    alpha = np.array([[p.alpha0_male], [p.alpha0_female]]) + p.alpha_skill * skill
    alpha = alpha + p.alpha_children * kind.children + p.alpha_grandchild * grandchild
    phi = np.array([[p.phi0_male], [p.phi0_female]]) + p.phi_skill * skill
    phi = phi + p.phi_children * kind.children + p.phi_grandchild * grandchild
    phi += p.phi_poor_health * (1 - healthy) + p.phi_spouse_poor_health * (1 - healthy[::-1])

    doing = np.array(list(product(range(3), repeat=2))).T[..., None]
    weight = np.where(doing[::-1] == AWAY, 1, [[[p.his_weight]], [[1 - p.his_weight]]])
    together = 1 + phi[:, None] * (doing[::-1] == AT_LEISURE)
    leisure = (weight * (doing == AT_LEISURE) * alpha[:, None] * together).sum(axis=0)
    return Tastes(p.rho, p.nu, p.sigma, p.beta, p.gamma, leisure)


def activity(status: np.ndarray) -> np.ndarray:
    doing = np.where(rules.works(status), AT_WORK, np.where(status == ABSENT, AWAY, AT_LEISURE))
    return 3 * doing[0] + doing[1]


def plan_after(
    model: RetirementModel, kind: Kind, plan_at: np.ndarray, year: np.ndarray, status: np.ndarray
) -> np.ndarray:
    return plan_at[year, *rules.carried(model.rules, kind.ages(model, year + 1), status)]


def _numbered(model: RetirementModel, kind: Kind, ahead: int) -> np.ndarray:
    """Numbers each year's statuses, as carried into that year or the next. The impossible is −1."""
    shape = (model.last_age - model.entry_age + 1, len(STATUSES), len(STATUSES))
    places = np.indices(shape)
    age, status = kind.ages(model, places[0]), places[1:]
    may_live = (age <= model.last_age) & PRESENT[:, kind.household, None, None, None]
    usable = (status == ABSENT) | may_live & rules.can_be_carried(model.rules, age + ahead, status)
    usable = usable.all(axis=0) & (status != ABSENT).any(axis=0)
    return np.where(usable, usable.cumsum().reshape(shape) - 1, -1)


def _listed(numbered: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The year and the statuses of each, and each year's first."""
    year, *status = np.nonzero(numbered >= 0)
    return year, np.array(status), np.searchsorted(year, np.arange(len(numbered) + 1))


def _plans(model: RetirementModel, kind: Kind, plan_at: np.ndarray, state_at: np.ndarray) -> Plans:
    year, status, first = _listed(plan_at)
    household = household_of(status != ABSENT)
    moves = risks.moves(model, kind, len(plan_at))[year, household]
    later = np.minimum(year + 1, len(state_at) - 1)[:, None]
    survivors = np.where(PRESENT[:, None], status[..., None], ABSENT)
    return Plans(
        first,
        possible=risks.possible(kind)[household],
        spouses=(household == COUPLE).astype(float),
        next_state=state_at[later, *survivors] - _listed(state_at)[2][later],
        moves=moves,
        ending=np.maximum(1 - moves.sum(axis=(1, 3)), 0),
    )


def _states(
    model: RetirementModel, kind: Kind, state_at: np.ndarray, plan_at: np.ndarray
) -> States:
    year, status, first = _listed(state_at)
    age, before = kind.ages(model, year)[..., None], status[..., None]
    is_open = rules.is_open(model.rules, age, before, RETIRES[:, None])
    retires = RETIRES[:, np.argsort(~is_open, axis=1, kind="stable")]
    after = rules.after_choice(model.rules, age, before, retires)

    may_work = rules.works(status) & (age[..., 0] < model.rules.forced_age)
    shocks, weights = _wage_nodes(model)
    workers = 2 * may_work[0] + may_work[1]
    income = np.empty((*is_open.shape, weights.shape[1]))
    # Most states have no worker, and so one node.
    for rows, nodes in ((workers == 0, slice(1)), (workers > 0, slice(None))):
        seen = shocks[:, workers[rows], nodes]
        offers = risks.offers(model, kind, age[:, rows], before[:, rows], seen)[:, :, None]
        found = rules.outcome(model.rules, age[:, rows, None], after[:, rows, :, None], offers)
        income[rows, :, nodes] = found.net_earnings + found.pensions
    tested, alone = after == TESTED, (before == ABSENT).any(axis=0)
    test = 2 * tested[0] + tested[1]
    return States(
        first,
        possible=risks.possible(kind)[household_of(status != ABSENT)],
        options=is_open.sum(axis=1),
        plan=np.ascontiguousarray(plan_after(model, kind, plan_at, year[:, None], after)),
        activity=np.ascontiguousarray(activity(after)),
        test=np.ascontiguousarray(test + 3 * (alone & (test > 0))),
        income=income,
        weights=weights[workers],
    )


def _wage_nodes(model: RetirementModel) -> tuple[np.ndarray, np.ndarray]:
    """Shocks and weights for when nobody, she, he or both may work."""
    nodes, chances = normal_nodes(model.grid.nodes)
    count = len(nodes)
    shocks, weights = np.zeros((2, 4, count**2)), np.zeros((4, count**2))
    weights[0, 0] = 1
    shocks[:, 1:3, :count], weights[1:3, :count] = nodes, chances
    # His shock changes slowest, so the solver can reuse the option in which only he works.
    his = np.repeat(nodes, count)
    shocks[:, 3] = his, risks.correlated(model, his, np.tile(nodes, count))
    weights[3] = np.outer(chances, chances).ravel()
    return shocks, weights
