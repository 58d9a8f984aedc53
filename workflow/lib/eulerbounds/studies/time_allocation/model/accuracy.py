"""How far a year's simulated choices are from meeting the model's conditions."""

import numpy as np

from eulerbounds.studies.time_allocation.model import wages
from eulerbounds.studies.time_allocation.model.settings import HOURS
from eulerbounds.studies.time_allocation.model.simulator import Year, live, types
from eulerbounds.studies.time_allocation.model.time_use import blocks_of, time_use

# The nodes for each of the four shocks are not the solver's, so they test its lattice too.
NODES, CHECKED = 5, 200


def accuracy(year: Year) -> dict[str, float]:
    model, errors = year.solution.model, euler_errors(year)
    edge = wages.spacing(model) * (model.wage_points - 1) / 2
    beyond = (np.abs(year.permanent) > edge).any(axis=0) | (year.assets > year.solution.assets[-1])
    return {
        "age": year.age,
        "mean_error": errors.mean() if len(errors) else np.nan,
        "max_error": errors.max() if len(errors) else np.nan,
        "at_limit": (year.choices.saved == 0).mean(),
        "hours_error": hours_errors(year).mean(),
        "beyond_grid": beyond.mean(),
    }


def _checked(year: Year) -> np.ndarray:
    """As many of each type."""
    everyone = np.arange(len(year.assets))
    count = min(CHECKED, len(everyone) // 2)
    return np.concatenate([everyone[part][:count] for part in types(len(everyone)).values()])


def euler_errors(year: Year) -> np.ndarray:
    """Of those who save: how far C̃ is from what next year's choices imply, as a share of it."""
    model, some = year.solution.model, _checked(year)
    (lasting, first), (passing, second) = (wages.quadrature(model, shock, NODES) for shock in "vu")
    weights = np.outer(first, second).ravel()
    later = live(
        year.solution,
        year.age + 1,
        np.repeat(year.choices.saved[some], len(weights)),
        np.repeat(
            (year.permanent[:, some, None] + lasting[:, None]).reshape(2, -1), len(second), 1
        ),
        np.tile(passing, len(some) * len(first)),
    )
    expected = np.exp(later.choices.log_lambda).reshape(len(some), -1) @ weights
    ratio = model.discount * model.interest * expected / np.exp(year.choices.log_lambda[some])
    return np.abs(ratio**-model.eta - 1)[year.choices.saved[some] > 0]


def hours_errors(year: Year) -> np.ndarray:
    """The larger of the spouses' gaps between the table's hours and the exact ones."""
    chosen, some, gaps = year.choices, _checked(year), []
    log_price = chosen.q + np.log(year.wages)
    log_price[1, chosen.her_hours == 0] = -np.inf
    for sign, part in types(len(some)).items():
        exact = time_use(blocks_of(year.solution.model, year.kids, sign), log_price[:, some[part]])
        tabled = np.array([chosen.his_hours, chosen.her_hours])[:, some[part]]
        gaps.append(HOURS * np.abs(exact.hours - tabled).max(axis=0))
    return np.concatenate(gaps)
