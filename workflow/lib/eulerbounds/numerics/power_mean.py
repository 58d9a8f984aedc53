"""The certainty equivalent of consumption under CRRA marginal utility."""

import numpy as np

from eulerbounds.numerics.elementary import exp2_double, log2_double
from eulerbounds.numerics.jit import helper

TINY = 1e-100  # stands in for zero consumption, whose marginal utility is infinite


@helper
def power_mean(values: np.ndarray, weights: np.ndarray, rho: float, out: np.ndarray) -> None:
    """out[j] = (Σ_q weights[q] · values[q, j]^−ρ)^(−1/ρ). `out` has a second row as work space.

    Powers are taken of ratios to the smallest value, so that no ρ can overflow them.
    """
    nodes, points = values.shape
    for j in range(points):
        out[0, j], out[1, j] = values[0, j], 0.0
    if nodes == 1:
        return
    for q in range(1, nodes):
        for j in range(points):
            out[0, j] = min(out[0, j], values[q, j])
    for q in range(nodes):
        weight = weights[q]
        if rho == 2.0:
            for j in range(points):
                ratio = out[0, j] / values[q, j]
                out[1, j] += weight * ratio * ratio
        else:
            for j in range(points):
                out[1, j] += weight * exp2_double(rho * log2_double(out[0, j] / values[q, j]))
    for j in range(points):
        out[0, j] *= exp2_double(-log2_double(out[1, j]) / rho)
