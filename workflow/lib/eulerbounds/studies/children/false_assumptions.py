"""Worlds in which tastes change with age, or children differ, which the methods assume away.

In the first, what is measured, such as food, is a share of consumption that falls with age. Its
yearly fall, in logs, rises in a straight line from none at entry to `taste_fall` at the last
working age.
"""

import numpy as np

from eulerbounds.model.calibration import Calibration
from eulerbounds.model.family import families, schedule_probabilities
from eulerbounds.model.tastes import OLDER_CHILD, Taste


def taste_growth(differences: int, taste_fall: float) -> np.ndarray:
    """The change in the log of the share, into each working age after entry."""
    return -taste_fall * np.arange(1, differences + 1) / differences


def unequal_children(theta: float, later: float, older: float) -> Taste:
    """The oldest child at home is the first. Either factor multiplies θ where it applies."""

    def taste(ages: np.ndarray) -> np.ndarray:
        by_order = np.where(np.arange(ages.shape[1]) > 0, later, 1)
        by_age = np.where(ages >= OLDER_CHILD, older, 1)
        return np.exp(theta * (by_order * by_age * (ages >= 0)).sum(axis=1))

    return taste


def mean_effects(model: Calibration, later: float, older: float) -> dict[str, float]:
    """Of any child, a first and a later one, as multiples of θ: the mean over its years at home."""
    if later == older == 1:
        return dict.fromkeys(("any", "first", "later"), 1.0)
    family, chance = families(model), schedule_probabilities(model)
    schedules = np.arange(len(chance))
    ages = np.array([family.child_ages(year, schedules) for year in range(model.working_years)])
    years = ((ages >= 0) * chance[:, None]).sum(axis=(0, 1))  # By order.
    effects = ((ages >= 0) * np.where(ages >= OLDER_CHILD, older, 1) * chance[:, None]).sum(
        axis=(0, 1)
    )
    effects[1:] *= later
    orders = {"any": slice(None), "first": slice(1), "later": slice(1, None)}
    with np.errstate(invalid="ignore"):  # A model may allow only one child.
        return {name: effects[these].sum() / years[these].sum() for name, these in orders.items()}
