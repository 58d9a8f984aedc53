"""The elasticity of intertemporal substitution (IES) and relative risk aversion (RRA).

With f(a) = a/(1 − a), and a as in the Euler equation,

    1/IES = ρ + (ρ − 1)·(f(a_{t+1}) + α·f(a_{t+2})),   RRA = ρ + (ρ − 1)(1 + α)·f(a_{t+1}).
"""

import numpy as np

from eulerbounds.studies.habits.estimator.terms import ALPHA, RHO, T1, T2, T3, terms
from eulerbounds.studies.habits.estimator.windows import Windows

BOUNDS = ("inverse_ies_lower", "inverse_ies_upper", "rra_lower", "rra_upper")


def habit_weights(windows: Windows, parameters: np.ndarray) -> np.ndarray:
    """a_{t+1} and a_{t+2} as observed, over A3. Their means are those of the true ones."""
    found = terms(parameters, balanced=False)
    logs = np.array([found.slopes[T3], found.slopes[T2] - found.slopes[T1]]) @ windows.x
    return found.level[T3] * np.exp(logs)


def curvature(a: np.ndarray, parameters: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """1/IES and RRA, which have their meaning only where a is below 1."""
    rho, alpha, f = parameters[RHO], parameters[ALPHA], a / (1 - a)
    return rho + (rho - 1) * (f[0] + alpha * f[1]), rho + (rho - 1) * (1 + alpha) * f[0]


def curvature_bounds(windows: Windows, parameters: np.ndarray) -> dict[str, float]:
    """On mean 1/IES and mean RRA, by Jensen's inequality. One that does not exist is NaN.

    The upper ones need every a to be below 1. Trimming those that are not would be no bound.
    """
    a = habit_weights(windows, parameters)
    mean = np.average(a, axis=1, weights=windows.weight)
    lower = curvature(mean, parameters) if (mean < 1).all() else (np.nan, np.nan)
    upper = np.full(2, np.nan)
    if (a < 1).all():
        upper = np.average(curvature(a, parameters), axis=1, weights=windows.weight)
    limits = dict(zip(BOUNDS, (lower[0], upper[0], lower[1], upper[1]), strict=True))
    return limits | {
        "mean_a": mean[0],
        "share_above_one": (a[0] >= 1).mean(),
        # The source takes this as a bound on mean IES, which it is only if IES is concave in a.
        "ies_upper": 1 / lower[0],
        "ies_is_concave": float(parameters[ALPHA] * (parameters[RHO] - 1) <= 1),
    }


def true_curvature(windows: Windows, parameters: np.ndarray) -> dict[str, float]:
    """From consumption without noise. A single a above 1 leaves RRA without a mean."""
    a = habit_weights(windows, parameters)
    inverse_ies, rra = curvature(a, parameters)
    return {
        "mean_ies": np.mean(1 / np.abs(inverse_ies)),
        "mean_rra": rra.mean() if (a[0] < 1).all() else np.nan,
        "median_rra": np.median(rra),
    }
