"""The certainty equivalent of consumption under CRRA marginal utility."""

import numpy as np

from eulerbounds.numerics.elementary import exp2_double, log2_double
from eulerbounds.numerics.jit import helper

TINY = 1e-100  # stands in for zero consumption, whose marginal utility is infinite


@helper
def power_mean(values: np.ndarray, weights: np.ndarray, rho: float, out: np.ndarray) -> None:
    """out[j] = (Σ_q weights[q] · values[q, j]^−ρ)^(−1/ρ).

    Powers are taken of ratios to the first row. No ρ can overflow them if no value is far
    below that row, so the worst outcome comes first.
    """
    nodes, points = values.shape
    if nodes == 1:
        for j in range(points):
            out[j] = values[0, j]
        return
    for j in range(points):
        out[j] = weights[0]
    for q in range(1, nodes):
        weight = weights[q]
        if rho == 2.0:
            for j in range(points):
                ratio = values[0, j] / values[q, j]
                out[j] += weight * ratio * ratio
        else:
            for j in range(points):
                out[j] += weight * exp2_double(rho * log2_double(values[0, j] / values[q, j]))
    if rho == 2.0:
        for j in range(points):
            out[j] = values[0, j] / np.sqrt(out[j])
    else:
        for j in range(points):
            out[j] = values[0, j] * exp2_double(-log2_double(out[j]) / rho)
