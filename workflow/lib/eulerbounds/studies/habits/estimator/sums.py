"""The loops over windows, which are nearly all of a search's work."""

import numpy as np

from eulerbounds.numerics.elementary import exp
from eulerbounds.numerics.jit import kernel, summing_helper

CHUNK = 256  # windows whose numbers stay in the fastest cache


@kernel
def factors_of(slopes: np.ndarray, x: np.ndarray) -> np.ndarray:
    """exp(slopes·x), by term and window."""
    factors = np.zeros((len(slopes), x.shape[1]))
    for first in range(0, x.shape[1], CHUNK):
        for term in range(len(slopes)):
            index = factors[term, first : first + CHUNK]
            for variable in range(len(x)):
                slope, values = slopes[term, variable], x[variable, first : first + CHUNK]
                for window in range(len(index) if slope else 0):
                    index[window] += slope * values[window]
            for window in range(len(index)):
                index[window] = exp(index[window])
    return factors


@kernel
def sums_by_slope(
    instruments: np.ndarray, factors: np.ndarray, x: np.ndarray, used: np.ndarray
) -> np.ndarray:
    """Σ instrument·factor·x, by instrument, term and variable, for the pairs that are `used`."""
    sums, product = np.zeros((len(instruments), len(factors), len(x))), np.empty(CHUNK)
    for first in range(0, x.shape[1], CHUNK):
        part = slice(first, first + CHUNK)
        for pair in range(len(used)):
            term, variable = used[pair, 0], used[pair, 1]
            factor, values = factors[term, part], x[variable, part]
            for window in range(len(factor)):
                product[window] = factor[window] * values[window]
            for instrument in range(len(instruments)):
                sums[instrument, term, variable] += _dot(instruments[instrument, part], product)
    return sums


@kernel
def sums_by_household(
    instruments: np.ndarray, factors: np.ndarray, levels: np.ndarray, edges: np.ndarray
) -> np.ndarray:
    """Σ instrument·(levels·factors), and then the same of the first one with the second levels."""
    residuals, sums = levels @ factors, np.empty((len(instruments) + 1, len(edges) - 1))
    for row in range(len(sums)):
        is_extra = row == len(instruments)
        instrument, residual = instruments[0 if is_extra else row], residuals[int(is_extra)]
        for household in range(len(edges) - 1):
            total = 0.0
            for window in range(np.uint64(edges[household]), np.uint64(edges[household + 1])):
                total += instrument[window] * residual[window]
            sums[row, household] = total
    return sums


@summing_helper
def _dot(first: np.ndarray, second: np.ndarray) -> float:
    total = 0.0
    for place in range(len(first)):
        total += first[place] * second[place]
    return total
