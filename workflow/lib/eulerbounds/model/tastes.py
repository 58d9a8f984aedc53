"""Taste shifters: how the children at home scale marginal utility."""

from collections.abc import Callable, Sequence

import numpy as np

# Takes the ages of the children at home (a row a family, oldest first, negative if absent).
Taste = Callable[[np.ndarray], np.ndarray]

OLDER_CHILD = 11


def per_child(theta: float) -> Taste:
    """exp(θ·k)."""
    return lambda ages: np.exp(theta * (ages >= 0).sum(axis=1))


def by_order_and_age(thetas: Sequence[float]) -> Taste:
    """One plus a term for each child, by order and age group (Jørgensen's thesis, chapter 3).

    `thetas` is θ11, θ12, θ21, θ22, θ31, θ32: the first index is the order among the children
    at home, and the second is 1 up to age 10 and 2 after it.
    """
    table = np.reshape(thetas, (3, 2))

    def taste(ages: np.ndarray) -> np.ndarray:
        terms = table[np.arange(ages.shape[1]), (ages >= OLDER_CHILD).astype(int)]
        return 1 + np.where(ages >= 0, terms, 0).sum(axis=1)

    return taste
