"""The four-period model's closed forms (Jørgensen 2014, section 3.1 and appendix A), for θ ≥ 0."""

import math

from scipy.optimize import brentq

from eulerbounds.studies.children.four_period.model import Economy


def first_consumption(economy: Economy, cash: float, child: bool) -> float:
    """Period-0 consumption: equations S.3 to S.7 of the supplement."""
    theta, rho, p = economy.theta, economy.rho, economy.child_prob
    if economy.foresight:
        income, boost = economy.income(1, child), math.exp(theta * child / rho)
        free = (cash + 3 * income) / (3 + boost)
        return min(cash, (cash + income) / (1 + boost), free) if economy.limit else free
    if economy.income_cost:
        raise ValueError("Probabilistic arrival with an income cost has no closed form.")
    growth = economy.growth
    spread = (p * (math.exp(theta / rho) + 2) ** rho + (1 - p) * 3**rho) ** (1 / rho)
    free = (cash + 3 * growth) / (1 + spread)
    if not economy.limit:
        return free

    def excess(now: float) -> float:
        """The Euler equation if parents are at the limit in period 1. It has no closed form."""
        saved = cash - now
        childless, parents = (saved / 3 + growth) ** -rho, (saved + growth) ** -rho
        return now - ((1 - p) * childless + p * math.exp(theta) * parents) ** (-1 / rho)

    return min(free, cash if excess(cash) <= 0 else brentq(excess, 0, cash, xtol=1e-13))


def deterministic_estimates(economy: Economy) -> dict[tuple[str, str], float]:
    """With foresight, the limit, and no income cost."""
    theta, rho, growth, p = economy.theta, economy.rho, economy.growth, economy.child_prob
    threshold = rho * math.log(growth)  # below it, nobody saves for the child
    young = max(theta - threshold, 0.0)
    old = max(rho * math.log((1 + 1 / growth) / (1 + math.exp(-theta / rho))), 0.0)
    return {
        ("young", "ols"): young,
        ("young", "iv"): young + threshold / p,
        ("old", "ols"): old,
        ("old", "iv"): old,
    }


def no_limit_iv_bias(economy: Economy) -> float:
    """How far IV on the young lies above θ, with probabilistic arrival and no limit (A.4)."""
    rho, p = economy.rho, economy.child_prob
    parents, childless = (math.exp(economy.theta / rho) + 2) ** rho, 3**rho
    log_of_mean = math.log(p * parents + (1 - p) * childless)
    return (log_of_mean - p * math.log(parents) - (1 - p) * math.log(childless)) / p
