"""Confidence intervals for a parameter between two bounds, and under a weak instrument."""

import numpy as np
from scipy.special import ndtr, ndtri

from eulerbounds.numerics.brent import root

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(96)
# Widths of the identified set, in standard errors. Past the last, coverage is at its limit.
_WIDTHS = np.linspace(0, 8, 81)[:, None]
_FAR_TAIL = 8.0


def identified_interval(
    lower: float, upper: float, se_lower: float, se_upper: float, correlation: float, level: float
) -> tuple[float, float]:
    """Imbens and Manski's interval in the form of Stoye (2020), which stays valid if bounds cross.

    Each bound moves out by a one-sided critical value. That alone is too short, or empty, when
    the bounds are close or crossed, so it is joined with a two-sided interval around the point
    where they would meet.
    """
    if se_lower + se_upper == 0:
        return min(lower, upper), max(lower, upper)
    critical = critical_value(correlation, level)
    meeting = (se_upper * lower + se_lower * upper) / (se_lower + se_upper)
    se_meeting = se_lower * se_upper * np.sqrt(2 + 2 * correlation) / (se_lower + se_upper)
    margin = ndtri((1 + level) / 2) * se_meeting
    low = min(lower - critical * se_lower, meeting - margin)
    high = max(upper + critical * se_upper, meeting + margin)
    return float(low), float(high)


def critical_value(correlation: float, level: float) -> float:
    """The least value that gives `level` coverage at every width of the identified set."""
    one_sided, two_sided = float(ndtri(level)), float(ndtri((1 + level) / 2))
    if correlation > 0.995:
        return two_sided

    def excess(critical: float) -> float:
        return _chance_of_missing(critical, max(correlation, -0.9), two_sided).max() - (1 - level)

    return (
        one_sided if excess(one_sided) < 1e-9 else root(excess, one_sided, two_sided + 0.1, 2e-12)
    )


def _chance_of_missing(critical: float, correlation: float, two_sided: float) -> np.ndarray:
    """By width, with the parameter at the upper bound.

    The sum and the difference of the two standardised errors are independent. The interval around
    the meeting point misses when the sum is far from the width; the other then misses when the
    difference is large. That leaves one integral over each tail of the sum.
    """
    sd_sum, sd_difference = np.sqrt(2 + 2 * correlation), np.sqrt(2 - 2 * correlation)
    chance = np.zeros(len(_WIDTHS))
    for side in (-1, 1):
        edge = np.clip(_WIDTHS / sd_sum + side * two_sided, -_FAR_TAIL, _FAR_TAIL)
        half = (side * _FAR_TAIL - edge) / 2
        standard = edge + half * (1 + _NODES)
        room = 2 * critical + _WIDTHS - np.abs(standard * sd_sum - _WIDTHS)
        density = np.exp(-(standard**2) / 2) / np.sqrt(2 * np.pi)
        chance += (np.abs(half) * density * ndtr(-room / sd_difference)) @ _WEIGHTS
    return chance


def anderson_rubin(
    moments: np.ndarray, covariance: np.ndarray, level: float
) -> tuple[float, float]:
    """The limits of the slopes b at which Σ Z·y − b·Σ Z·x does not differ from zero.

    The test is a quadratic in b. Where the first stage is itself insignificant, the set runs to
    infinity on both sides.
    """
    form = np.outer(moments, moments) - ndtri((1 + level) / 2) ** 2 * covariance
    if form[1, 1] <= 0:
        return -np.inf, np.inf
    reach = np.sqrt(max(form[0, 1] ** 2 - form[0, 0] * form[1, 1], 0))
    return float((form[0, 1] - reach) / form[1, 1]), float((form[0, 1] + reach) / form[1, 1])
