"""The four terms of the Euler equation, and what lognormal noise does to each.

With b = 1 − ρ, Q_t = exp(θ·Δw_t + b·(g_t − α·g_{t−1})) and a_t = αβ·Q_t, the residual is

    u = −T0/A0 + T1/A1 − T2/A2 + T3/A3,
    T0 = 1,  T1 = βR'·Q_{t+1}·exp(−g_{t+1}),  T2 = T1·a_{t+2},  T3 = a_{t+1}.

Each T is a product of powers p of four consumptions, so noise of variance σ² multiplies its mean
by A = exp(σ²·Σp²/2). The balanced form multiplies every T by exp(αb·g_t), which has less variance.
"""

from functools import cache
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
    """The last axis is the parameter. They may be complex, which gives exact derivatives."""
    rho, alpha, beta, sigma2 = (parameters[..., place, None] for place in range(len(PARAMETERS)))
    theta, one = parameters[..., len(PARAMETERS) :], np.ones_like(rho)
    basis = _slope_basis(theta.shape[-1], balanced)
    slopes = np.concatenate([one, rho, alpha * (1 - rho), theta], -1) @ basis.reshape(
        len(basis), -1
    )
    slopes = slopes.reshape(*parameters.shape[:-1], *basis.shape[1:])
    powers = slopes[..., :3] @ _POWERS
    log_a = sigma2 * (powers**2).sum(axis=-1) / 2
    level = np.concatenate([-one, beta, -alpha * beta**2, alpha * beta], -1) * np.exp(-log_a)
    return Terms(level, slopes, log_a, sigma2 * (powers[..., 1] - powers[..., 0]))


def moving_slopes(shifters: int, balanced: bool) -> np.ndarray:
    """The term and the variable of each slope that depends on a parameter."""
    return np.ascontiguousarray(np.argwhere(_slope_basis(shifters, balanced)[1:].any(axis=0)))


@cache
def _slope_basis(shifters: int, balanced: bool) -> np.ndarray:
    """The slopes are linear in 1, ρ, αb and each θ. This has their part in each."""
    one, rho, alpha_b, *theta = np.eye(3 + shifters)
    b, zero = one - rho, 0 * one
    lag, none = zero if balanced else -alpha_b, [zero] * shifters
    slopes = [
        [lag + alpha_b, zero, zero, zero, *none, *none],
        [lag, -rho, zero, one, *theta, *none],
        [lag, -rho - alpha_b, b, one, *theta, *theta],
        [lag, b, zero, zero, *theta, *none],
    ]
    return np.ascontiguousarray(np.moveaxis(np.array(slopes), -1, 0))
