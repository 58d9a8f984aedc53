"""The retirement model written again, one household at a time, with no Euler equation.

Money in the rules is in kroner, from the chapter's tables A.1 and A.2. Nothing is shared with
the library but the settings of preferences, wages and risks.
"""

import math
from functools import cache
from itertools import product

import numpy as np

UNIT = 100_000
SHARES = {(0, True): 0.258, (1, True): 0.152, (0, False): 0.359, (1, False): 0.401}


def net_kroner(earned, spouse_earned=None):
    allowance = 41_000
    if spouse_earned is not None and spouse_earned < 41_000:
        allowance += 41_000 - spouse_earned
    tax = 0.08 * earned
    personal = earned - tax
    taxable = personal - min(12_300, 0.04 * earned)
    excess = 0.2554 + 0.08 + 0.0548 + 0.06 + 0.15 - 0.59
    for base, floor, rate in (
        (taxable, allowance, 0.2554),
        (taxable, allowance, 0.08),
        (personal, allowance, 0.0548),
        (personal, 279_800, 0.06),
        (personal, 335_800, 0.15 - excess),
    ):
        if base > floor:
            tax += rate * (base - floor)
    return earned - tax


def pension_kroner(sex, age, status, wealth, spouse_earned=None):
    """`spouse_earned` is None for a single."""
    if status in ("eligible", "working", "absent"):
        return 0
    if age >= 65 and spouse_earned is None:
        return 61_152 + 61_560
    if age >= 65:
        counted = spouse_earned / 2 if spouse_earned < 179_400 else spouse_earned - 89_700
        return 61_152 + min(28_752, max(0, 28_752 - 0.3 * (counted - 115_000)))
    if status == "tested":
        savings = SHARES[sex, spouse_earned is not None] * wealth
        return np.clip(166_400 - 0.03 * (savings - 12_600), 0, 166_400)
    return 182_780 if status == "full" else 0


def cash(ages, statuses, wealth, offers):
    earned = [
        UNIT * offer * (status in ("eligible", "working"))
        for status, offer in zip(statuses, offers, strict=True)
    ]
    total = 1.03 * UNIT * wealth
    for sex in (0, 1):
        spouse = None if statuses[1 - sex] == "absent" else earned[1 - sex]
        total = total + net_kroner(earned[sex], spouse)
        total = total + pension_kroner(sex, ages[sex], statuses[sex], UNIT * wealth, spouse)
    return total / UNIT


class BruteForce:
    """Searches over savings in even steps. A state is (ages, statuses, health, grandchild)."""

    def __init__(self, model, skills, children, step, top):
        self.model, self.skills, self.children = model, skills, children
        self.savings = np.arange(0, top, step)
        self.cash = self.savings + step
        self.spent = self.cash[:, None] - self.savings
        for name in ("utility", "best", "expected"):
            setattr(self, name, cache(getattr(self, name)))

    def utility(self, married):
        p = self.model.preferences
        each = np.maximum(self.spent, 1e-9) / (1 + p.nu * married)
        return np.where(self.spent > 1e-9, (each ** (1 - p.rho) - 1) / (1 - p.rho), -np.inf)

    def leisure(self, statuses, health, grandchild):
        p, total = self.model.preferences, 0
        rests = [status in ("retired", "tested", "full") for status in statuses]
        for sex in (0, 1):
            traits = np.array([self.skills[sex], self.children, grandchild])
            alpha = (p.alpha0_male, p.alpha0_female)[sex]
            alpha += traits @ [p.alpha_skill, p.alpha_children, p.alpha_grandchild]
            phi = (p.phi0_male, p.phi0_female)[sex]
            phi += traits @ [p.phi_skill, p.phi_children, p.phi_grandchild]
            phi += p.phi_poor_health * (not health[sex])
            phi += p.phi_spouse_poor_health * (not health[1 - sex])
            weight = 1 if "absent" in statuses else (p.his_weight, 1 - p.his_weight)[sex]
            total += weight * alpha * rests[sex] * (1 + phi * all(rests))
        return total

    def options(self, ages, statuses):
        """In the order nobody, she, he, both."""

        def own(age, status):
            if status not in ("eligible", "working"):
                return [status]
            pension = "retired"
            if status == "eligible" and 60 <= age < 65:
                pension = "tested" if age < 62 else "full"
            return [pension] if age >= self.model.rules.forced_age else [status, pension]

        return list(product(*map(own, ages, statuses)))

    def judge(self, state, wealth, offers):
        """v and consumption, by option."""
        ages, before, health, grandchild = state
        values, spending = [], []
        for statuses in self.options(ages, before):
            held = cash(ages, statuses, wealth, offers)
            value, spent = self.best((ages, statuses, health, grandchild))
            leisure = self.leisure(statuses, health, grandchild)
            values.append(np.interp(held, self.cash, value) + leisure)
            spending.append(np.interp(held, self.cash, spent))
        return np.array(values), np.array(spending)

    def best(self, plan):
        p, later = self.model.preferences, 0
        for chance, state in self.next_states(plan):
            gone = state[1] == ("absent", "absent")
            later = later + chance * (p.gamma * self.savings if gone else self.expected(state))
        totals = self.utility("absent" not in plan[1]) + p.beta * later
        chosen = totals.argmax(axis=1)
        return totals[np.arange(len(chosen)), chosen], self.cash - self.savings[chosen]

    def expected(self, state):
        sigma, total = self.model.preferences.sigma, 0
        for weight, offers in self.offers(*state[:2]):
            values, _ = self.judge(state, self.savings, offers)
            total = total + weight * sigma * np.logaddexp.reduce(values / sigma)
        return total

    def offers(self, ages, statuses):
        w, roles = self.model.wages, np.array([0, 1]) + 2 * ("absent" in statuses)
        index = [
            w.constant[role] + w.skill[role] * skill + w.children[role] * self.children
            + w.age[role] * age + w.age_squared[role] * age**2 / 100
            for role, age, skill in zip(roles, ages, self.skills, strict=True)
        ]  # fmt: skip
        working = [status in ("eligible", "working") for status in statuses]
        covariance = np.diag(np.take(w.variance, roles))
        covariance[0, 1] = covariance[1, 0] = w.covariance * all(working)
        nodes, weights = np.polynomial.hermite.hermgauss(self.model.grid.nodes)
        pairs = list(zip(math.sqrt(2) * nodes, weights / math.sqrt(math.pi), strict=True))
        for his, hers in product(*(pairs if works else [(0, 1)] for works in working)):
            shocks = np.linalg.cholesky(covariance) @ [his[0], hers[0]]
            yield his[1] * hers[1], np.exp(index + shocks) / UNIT

    def next_states(self, plan):
        ages, statuses, health, grandchild = plan
        risks, here = self.model.risks, [status != "absent" for status in statuses]
        years = risks.grandchild_last_age - self.model.entry_age
        born = risks.grandchild_chance * max(risks.grandchild_last_age - ages[here[1]], 0) / years
        born = 1 if grandchild else born * self.children
        for his, hers, child, *lives in product((0, 1), repeat=5):
            new, chance = (his, hers), born if child else 1 - born
            if all(here):
                chance *= risks.couple_health[health[0] + 2 * health[1]][his + 2 * hers]
            for sex in (0, 1):
                if not here[sex]:
                    chance *= not (new[sex] or lives[sex])
                    continue
                if not all(here):
                    keeps = risks.keeps_health[sex]
                    chance *= keeps if new[sex] == health[sex] else 1 - keeps
                dies = math.exp(risks.death_constant[sex] + risks.death_age[sex] * (ages[sex] + 1))
                survives = min(1, risks.survival_by_health[new[sex]] * (1 - min(1, dies)))
                survives *= ages[sex] < self.model.last_age
                chance *= survives if lives[sex] else 1 - survives
            if chance > 0:
                older = ages[0] + 1, ages[1] + 1
                left = tuple(map(_carried, older, statuses, lives))
                yield chance, (older, left, (his * lives[0], hers * lives[1]), child)


def _carried(age, status, lives):
    """Statuses that no longer differ share one name, which only saves time."""
    if not lives:
        return "absent"
    same = {"tested": "retired", "full": "retired", "eligible": "working"}
    return same.get(status, status) if age >= 65 else status
