"""The four terms of the Euler equation, and what lognormal noise does to each.

With b = 1 − ρ, Q_t = exp(θ·Δw_t + b·(g_t − α·g_{t−1})) and a_t = αβ·Q_t, the residual is

    u = −T0/A0 + T1/A1 − T2/A2 + T3/A3,
    T0 = 1,  T1 = βR'·Q_{t+1}·exp(−g_{t+1}),  T2 = T1·a_{t+2},  T3 = a_{t+1}.

Each T is a product of powers p of four consumptions, so noise of variance σ² multiplies its mean
by A = exp(σ²·Σp²/2). The balanced form multiplies every T by exp(αb·g_t), which has less variance.
"""

from typing import NamedTuple

import numpy as np

# The order of a vector of parameters. The taste shifters' θ follow.
PARAMETERS = ("rho", "alpha", "beta", "sigma2")
RHO, ALPHA, BETA, SIGMA2 = range(len(PARAMETERS))
T0, T1, T2, T3 = range(4)
# Powers of C at t−1, t, t+1 and t+2, from those of its three growth factors.
_POWERS = np.diff(np.eye(4), axis=0)


class Terms(NamedTuple):
    """Term k of u is level[k]·exp(slopes[k]·x).

    x is (g_t, g_{t+1}, g_{t+2}, log R', Δw_{t+1}, Δw_{t+2}).
    """

    level: np.ndarray
    slopes: np.ndarray
    log_a: np.ndarray
    tilt: np.ndarray  # the mean of g_t's noise, when it is weighted by each term


def terms(parameters: np.ndarray, balanced: bool) -> Terms:
    """`parameters` may be complex, which gives derivatives to full precision."""
    (rho, alpha, beta, sigma2), theta = parameters[:4], parameters[4:]
    b, none = 1 - rho, 0 * theta
    lag = 0 if balanced else -alpha * b
    slopes = np.array(
        [
            [lag + alpha * b, 0, 0, 0, *none, *none],
            [lag, -rho, 0, 1, *theta, *none],
            [lag, -rho - alpha * b, b, 1, *theta, *theta],
            [lag, b, 0, 0, *theta, *none],
        ]
    )
    powers = slopes[:, :3] @ _POWERS
    log_a = sigma2 * (powers**2).sum(axis=1) / 2
    level = np.array([-1, beta, -alpha * beta**2, alpha * beta]) * np.exp(-log_a)
    return Terms(level, slopes, log_a, sigma2 * (powers[:, 1] - powers[:, 0]))
