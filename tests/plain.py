"""The model written out plainly from its equations, to test the fast code against.

Nothing here calls the library, except to read a policy or the settings.
"""

import math

import numpy as np


def nodes(variance, count=8):
    points, weights = np.polynomial.hermite.hermgauss(count)
    return np.exp(math.sqrt(2 * variance) * points - variance / 2), weights / math.sqrt(math.pi)


def shocks(model, age):
    """(probability, growth of permanent income, income) for each outcome at `age`."""
    if age >= model.retirement_age:
        return [(1.0, model.retirement_growth, model.replacement_rate)]
    trend = next((step.factor for step in model.growth if age <= step.until), 1.0)
    chance, low = model.low_income_prob, model.low_income
    incomes = [
        ((1 - chance) * weight, value * (1 - low * chance) / (1 - chance))
        for value, weight in zip(*nodes(model.var_transitory, model.quadrature_nodes), strict=True)
    ] + [(chance, low)] * (chance > 0)
    return [
        (weight * probability, trend * permanent, income)
        for permanent, weight in zip(
            *nodes(model.var_permanent, model.quadrature_nodes), strict=True
        )
        for probability, income in incomes
    ]


def limit(model, age):
    if age >= model.retirement_age - 1:
        return 0.0
    later = limit(model, age + 1)
    natural = max((later - y) * g / model.interest for _, g, y in shocks(model, age + 1))
    return natural if model.kappa is None else max(natural, -model.kappa)


def kids(model, age, births):
    return sum(0 <= age - born < model.years_at_home for born in births)


def taste(model, theta, age, births):
    retired = model.gamma if age >= model.retirement_age else 1.0
    return retired * math.exp(theta * kids(model, age, births))


def hazard(model, age, earlier):
    coefficients, x = model.hazard, (age - 30) / 10
    if age > model.last_birth_age or earlier >= len(coefficients.intercepts):
        return 0.0
    index = coefficients.intercepts[earlier] + coefficients.slopes[earlier] * x
    return 1 / (1 + math.exp(-index - coefficients.curvature * x**2))


def futures(model, age, births):
    """(probability, births) as they may stand next year."""
    if model.arrival == "deterministic":
        return [(1.0, births)]
    past = tuple(born for born in births if born <= age)
    chance = hazard(model, age + 1, len(past))
    return [(1 - chance, past)] + [(chance, (*past, age + 1))] * (chance > 0)


def euler_consumption(model, theta, policy, age, births, cash):
    """What the Euler equation and the limit imply, given the policy of next year."""
    saved = cash - policy.consumption(age, cash, births)
    probability, growth, income = np.array(shocks(model, age + 1)).T[:, :, None]
    later_cash = np.maximum(model.interest * saved / growth + income, limit(model, age + 1) + 1e-12)
    expected = sum(
        chance
        * taste(model, theta, age + 1, family)
        * (probability * (growth * policy.consumption(age + 1, later_cash, family)) ** -model.rho)
        for chance, family in futures(model, age, births)
    ).sum(axis=0)
    marginal = model.interest * model.beta * expected / taste(model, theta, age, births)
    return np.minimum(marginal ** (-1 / model.rho), cash - limit(model, age))


def xoshiro(state):
    """xoshiro128++, on Python's own integers."""
    a, b, c, d = map(int, state)

    def rotate(word, bits):
        return (word << bits | word >> 32 - bits) % 2**32

    while True:
        yield (rotate((a + d) % 2**32, 7) + a) % 2**32
        shifted = (b << 9) % 2**32
        c ^= a
        d ^= b
        b ^= c
        a ^= d
        c ^= shifted
        d = rotate(d, 11)


def life(model, policy, births, state):
    """One household's consumption at each working age, in levels and double precision."""
    words, permanent, wealth, path = xoshiro(state), 1.0, 0.0, []
    for age in range(model.entry_age, model.retirement_age):
        u, v, w = ((next(words) // 2 + 0.5) / 2**31 for _ in range(3))
        radius, angle = math.sqrt(-2 * math.log(u)), 2 * math.pi * (v - 0.5)
        first, second = radius * math.cos(angle), radius * math.sin(angle)
        income = math.exp(math.sqrt(model.var_transitory) * second - model.var_transitory / 2)
        if age > model.entry_age:
            trend = next((step.factor for step in model.growth if age <= step.until), 1.0)
            shock = math.sqrt(model.var_permanent) * first - model.var_permanent / 2
            permanent *= trend * math.exp(shock)
            chance, low = model.low_income_prob, model.low_income
            income = low if w < chance else income * (1 - low * chance) / (1 - chance)
        cash = model.interest * wealth + permanent * income
        path.append(permanent * float(policy.consumption(age, cash / permanent, births)))
        wealth = cash - path[-1]
    return np.array(path)
