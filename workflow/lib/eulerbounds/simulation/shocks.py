"""Income shocks, drawn for many households at once.

Each household has its own xoshiro128++ generator (Blackman and Vigna 2021), so its draws do not
depend on who else is simulated. Normals come from the Box–Muller transform.
"""

import math

import numpy as np
from numpy import float32, int32, uint32

from eulerbounds.model.calibration import Calibration
from eulerbounds.numerics.elementary import exp2_single, log2_single, sine_cosine_single
from eulerbounds.numerics.jit import helper

Words = tuple[uint32, uint32, uint32, uint32]


def shock_laws(calibration: Calibration) -> np.ndarray:
    """For each working year: mean and sd of log₂ G·η, the same of the usual ε, then ℘ and μ.

    Entry has no permanent or low-income draw.
    """
    later = np.arange(calibration.working_years) > 0
    permanent, transitory = calibration.var_permanent * later, calibration.var_transitory
    chance, low = calibration.low_income_prob * later, calibration.low_income
    columns = (
        (np.log(calibration.growth[: len(later)]) - permanent / 2) / math.log(2),
        np.sqrt(permanent) / math.log(2),
        (np.log((1 - low * chance) / (1 - chance)) - transitory / 2) / math.log(2),
        math.sqrt(transitory) / math.log(2),
        chance,
        low,
    )
    return np.column_stack(np.broadcast_arrays(*columns)).astype(float32)


@helper
def _rotate(word: uint32, bits: int) -> uint32:
    return uint32(uint32(word << uint32(bits)) | uint32(word >> uint32(32 - bits)))


@helper
def _next(state: Words) -> tuple[uint32, Words]:
    a, b, c, d = state
    result = uint32(_rotate(uint32(a + d), 7) + a)
    c, d = uint32(c ^ a), uint32(d ^ b)
    return result, (uint32(a ^ d), uint32(b ^ c), uint32(c ^ (b << uint32(9))), _rotate(d, 11))


@helper
def _uniform(word: uint32) -> float32:
    return (float32(int32(word >> uint32(1))) + float32(0.5)) * float32(2.0**-31)


@helper
def draw_shocks(
    streams: np.ndarray,
    live: slice,
    law: np.ndarray,
    growth: np.ndarray,
    transitory: np.ndarray,
    spare: np.ndarray,
) -> None:
    """Advance the `live` streams, and fill `growth` with G·η and `transitory` with ε.

    Short loops let the processor overlap their iterations; one long loop is slower.
    """
    a, b, c, d = streams[0, live], streams[1, live], streams[2, live], streams[3, live]
    growth_mean, growth_sd, usual_mean, usual_sd = law[0], law[1], law[2], law[3]
    low_income_prob, low_income = law[4], law[5]
    for i in range(len(growth)):
        first, state = _next((a[i], b[i], c[i], d[i]))
        second, state = _next(state)
        third, state = _next(state)
        a[i], b[i], c[i], d[i] = state
        growth[i], transitory[i], spare[i] = _uniform(first), _uniform(second), _uniform(third)
    for i in range(len(growth)):
        growth[i] = float32(-2 * math.log(2)) * log2_single(growth[i])
    for i in range(len(growth)):
        radius = np.sqrt(growth[i])
        sine, cosine = sine_cosine_single(float32(2 * math.pi) * (transitory[i] - float32(0.5)))
        growth[i] = growth_mean + growth_sd * radius * cosine
        transitory[i] = usual_mean + usual_sd * radius * sine
    for i in range(len(growth)):
        growth[i], usual = exp2_single(growth[i]), exp2_single(transitory[i])
        transitory[i] = low_income if spare[i] < low_income_prob else usual
