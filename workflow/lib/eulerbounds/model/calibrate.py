"""Turns settings into income growth, birth hazards, shock nodes and borrowing limits."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from eulerbounds.errors import listed
from eulerbounds.model.calibration import Calibration
from eulerbounds.model.settings import Hazard, Model

# Asset points are evenly spaced below about this wealth, and geometrically above it.
GRID_SCALE = 0.03
RUN_DOWN_YEARS = 5


def calibrate(model: Model) -> Calibration:
    """Uses the hazard's coefficients as they stand; `with_hazard` puts fitted ones there."""
    hazard = model.hazard
    growth = income_growth(model)
    permanent, permanent_weights = lognormal_nodes(model.var_permanent, model.quadrature_nodes)
    transitory, transitory_weights = transitory_nodes(model)
    return Calibration(
        **{name: value for name, value in model if name in Calibration.__annotations__}
        | {"growth": growth},
        foresight=model.arrival == "deterministic",
        birth_hazard=birth_hazard(hazard, np.arange(model.entry_age, model.last_birth_age + 1)),
        limit=borrowing_limits(model, growth, permanent.min(), transitory.min()),
        asset_grid=crowded_grid(model.grid_max, model.grid_points, GRID_SCALE),
        permanent_nodes=permanent,
        permanent_weights=permanent_weights,
        transitory_nodes=transitory,
        transitory_weights=transitory_weights,
    )


def with_hazard(model: Model, coefficients: Mapping[str, Any]) -> Model:
    fitted = {name: coefficients[name] for name in ("intercepts", "slopes", "curvature")}
    hazard = Hazard(**model.hazard.model_dump() | fitted | {"panel": None, "chances": None})
    return model.model_copy(update={"hazard": hazard})


def income_growth(model: Model) -> np.ndarray:
    ages = np.arange(model.entry_age, model.last_age + 1)
    growth = np.ones(len(ages))
    for step in reversed(model.growth):
        growth[ages <= step.until] = step.factor**model.growth_scale
    growth[ages >= model.retirement_age] = model.retirement_growth
    growth[0] = 1.0  # households enter with a permanent income of one
    return growth


def birth_hazard(hazard: Hazard, ages: np.ndarray) -> np.ndarray:
    if hazard.chances:
        table = np.array([[row.age, *row.by_births] for row in hazard.chances]).T
        chance = np.column_stack(
            [np.interp(ages - hazard.delay, table[0], column, 0, 0) for column in table[1:]]
        )
        odds = np.exp(np.clip(hazard.log_odds_shift, -30, 30))
        return odds * chance / (1 + (odds - 1) * chance)
    x = hazard_age(ages - hazard.delay)[:, None]
    index = np.array(hazard.intercepts) + np.array(hazard.slopes) * x + hazard.curvature * x**2
    return np.exp(-np.logaddexp(0, -index - hazard.log_odds_shift))


def hazard_age(age: np.ndarray) -> np.ndarray:
    return (age - 30) / 10


def normal_nodes(count: int) -> tuple[np.ndarray, np.ndarray]:
    """Gauss–Hermite nodes and weights for a standard normal."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(count)
    return nodes, weights / weights.sum()


def lognormal_nodes(variance: float, count: int) -> tuple[np.ndarray, np.ndarray]:
    nodes, weights = normal_nodes(count if variance > 0 else 1)
    return np.exp(np.sqrt(variance) * nodes - variance / 2), weights


def transitory_nodes(model: Model) -> tuple[np.ndarray, np.ndarray]:
    nodes, weights = lognormal_nodes(model.var_transitory, model.quadrature_nodes)
    chance, low = model.low_income_prob, model.low_income
    if chance == 0:
        return nodes, weights
    scale = (1 - low * chance) / (1 - chance)
    nodes, weights = np.append(low, scale * nodes), np.append(chance, (1 - chance) * weights)
    return np.sort(nodes), weights[np.argsort(nodes)]


def borrowing_limits(
    model: Model, growth: np.ndarray, worst_permanent: float, worst_transitory: float
) -> np.ndarray:
    """The tighter of −κ and the debt that can be repaid after the worst shocks."""
    explicit = -np.inf if model.kappa is None else -model.kappa
    limit = np.zeros(len(growth))
    for t in reversed(range(model.retirement_age - model.entry_age - 1)):
        natural = (limit[t + 1] - worst_transitory) * growth[t + 1] * worst_permanent
        limit[t] = max(explicit, natural / model.interest)
    return limit


def model_warnings(model: Model) -> list[str]:
    """Of settings that do less than they say."""
    return [text for text in (limit_warning(model), _unused_chances_warning(model)) if text]


def _unused_chances_warning(model: Model) -> str | None:
    first, last = model.entry_age, model.last_birth_age
    rows = model.hazard.chances or ()
    unused = [str(row.age) for row in rows if any(row.by_births) and not first <= row.age <= last]
    if not unused:
        return None
    return (
        f"hazard.chances at age {listed(unused)} are not used, as births happen only from "
        f"entry_age ({first}) to last_birth_age ({last})."
    )


def limit_warning(model: Model) -> str | None:
    """Says so if the debt allowed is not κ, but what can be repaid after the worst nodes."""
    kappa, first = model.kappa, model.entry_age
    # Any debt must be run down before retirement, which is no news.
    last = max(model.retirement_age - RUN_DOWN_YEARS - 1, first)
    debt = 0 - calibrate(model).limit[: last - first + 1]
    if not debt.any():
        return (
            f"kappa {kappa:g} has no effect: the natural limit allows no debt." if kappa else None
        )
    if kappa is not None and debt.min() >= kappa:
        return None
    cause = "kappa null leaves" if kappa is None else f"kappa {kappa:g} is beyond"
    return (
        f"{cause} the natural limit. At ages {first} to {last}, the limit in force is a debt of "
        f"{debt.min():.2f} to {debt.max():.2f} times permanent income. That is set by the worst of "
        f"the {model.quadrature_nodes} quadrature_nodes, so their number changes the results. "
        f"To avoid this, keep kappa at or below {np.floor(100 * debt.min()) / 100:g}."
    )


def crowded_grid(top: float, points: int, scale: float) -> np.ndarray:
    return scale * np.expm1(np.linspace(0, np.log1p(top / scale), points))
