"""The four-period model's results as tables."""

from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from eulerbounds.studies.children.four_period import closed_forms
from eulerbounds.studies.children.four_period.model import Economy, consumption, estimates, path
from eulerbounds.studies.children.four_period.variants import CANCELLING, PLANNED, SCALED
from eulerbounds.studies.children.settings import FourPeriod

THETAS = [tenth / 10 for tenth in range(11)]
EXAMPLE_THETA = 0.5  # of Figures 1 and S1


def variants(settings: FourPeriod) -> dict[str, Economy]:
    base = Economy(EXAMPLE_THETA, settings.rho, settings.growth, settings.child_prob)
    economies = {}
    for name, foresight in (("deterministic", True), ("probabilistic", False)):
        economy = replace(base, foresight=foresight)
        economies[name] = economy
        economies[f"{name}_no_limit"] = replace(economy, limit=False)
        economies[f"{name}_{PLANNED}"] = replace(economy, income_cost=settings.income_cost)
    return economies


def _further_costs(economies: dict[str, Economy]) -> dict[str, Economy]:
    """A cost that cancels income growth, and the second reading of each cost."""
    foreseen = economies["deterministic"]
    cancelling = replace(foreseen, income_cost=1 - 1 / foreseen.growth)
    planned = {name: economies[f"{name}_{PLANNED}"] for name in ("deterministic", "probabilistic")}
    return {f"{CANCELLING}_{PLANNED}": cancelling} | {
        f"{name}_{SCALED}": replace(economy, plans_for_cost=False)
        for name, economy in (planned | {CANCELLING: cancelling}).items()
    }


def estimate_table(settings: FourPeriod) -> pd.DataFrame:
    economies = variants(settings)
    economies |= _further_costs(economies)
    rows = [
        (name, theta, sample, estimator, round(value, 10) + 0.0)
        for (name, economy), theta in product(economies.items(), THETAS)
        for (sample, estimator), value in estimates(replace(economy, theta=theta)).items()
    ]
    return pd.DataFrame(rows, columns=["variant", "theta", "sample", "estimator", "estimate"])


def path_table(settings: FourPeriod) -> pd.DataFrame:
    rows = [
        (name, child, period, economy.income(period, child), consumed, wealth)
        for (name, economy), child in product(variants(settings).items(), (True, False))
        for period, (consumed, wealth) in enumerate(zip(*path(economy, child), strict=True))
    ]
    columns = ["variant", "child", "period", "income", "consumption", "wealth"]
    return pd.DataFrame(rows, columns=columns)


def policy_table(settings: FourPeriod) -> pd.DataFrame:
    """Period-0 consumption by cash, from the closed forms and from the numerical solution."""
    economies, rows = variants(settings), []
    cases = (("deterministic", True), ("deterministic", False), ("probabilistic", True))
    for (name, child), cash in product(cases, np.linspace(0.5, 2, 151)):
        exact = closed_forms.first_consumption(economies[name], cash, child)
        rows.append((name, child, cash, exact, consumption(economies[name], 0, cash, child)))
    return pd.DataFrame(rows, columns=["variant", "child", "cash", "closed_form", "numerical"])
