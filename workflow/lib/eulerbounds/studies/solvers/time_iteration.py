"""Time iteration: solve the Euler equation for consumption at each point of a cash grid."""

import numpy as np

from eulerbounds.numerics.jit import helper, kernel

ROOT_TOLERANCE = 1e-11


@kernel
def time_step(
    cash: np.ndarray,
    later: np.ndarray,
    income: np.ndarray,
    weights: np.ndarray,
    interest: float,
    beta: float,
    rho: float,
) -> tuple[np.ndarray, int]:
    """Today's consumption from tomorrow's, and the number of root-finding steps.

    Newton's method starts from tomorrow's value, and bisects if it would leave the bracket.
    """
    now, steps = np.zeros_like(cash), 0
    for i in range(1, len(cash)):
        low, high, c = 0.0, cash[i], later[i]
        while True:
            steps += 1
            carried = interest * (cash[i] - c)
            marginal, slope = _expected_marginal(cash, later, carried, income, weights, rho)
            wanted = (interest * beta * marginal) ** (-1 / rho)
            low, high = (c, high) if wanted > c else (low, c)
            newton = min(c + (wanted - c) / (1 + interest * wanted * slope / marginal), cash[i])
            previous, c = c, newton if low <= newton <= high else (low + high) / 2
            if not abs(c - previous) > ROOT_TOLERANCE:
                break
        now[i] = c
    return now, steps


@helper
def _expected_marginal(
    cash: np.ndarray,
    later: np.ndarray,
    carried: float,
    income: np.ndarray,
    weights: np.ndarray,
    rho: float,
) -> tuple[float, float]:
    """E[c'^−ρ], and its derivative in next period's cash over −ρ."""
    marginal = slope = 0.0
    for q in range(len(income)):
        m = carried + income[q]
        j = min(np.searchsorted(cash, m), len(cash) - 1)
        propensity = (later[j] - later[j - 1]) / (cash[j] - cash[j - 1])
        c = later[j] + propensity * (m - cash[j])
        term = weights[q] * c**-rho
        marginal += term
        slope += term * propensity / c
    return marginal, slope
