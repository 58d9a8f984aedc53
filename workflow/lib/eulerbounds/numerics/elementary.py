"""log, exp, sine and cosine as plain arithmetic.

A call to the C library stops the compiler from using vector instructions in a loop. These
series have no calls and no branches, and are accurate to a few units in the last place.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from eulerbounds.numerics.jit import helper

Scalar = Any  # numba's float32 or float64


@helper
def polynomial(x: Scalar, coefficients: tuple[Scalar, ...]) -> Scalar:
    """Horner's rule, highest power first."""
    value = coefficients[0]
    for index in range(1, len(coefficients)):
        value = value * x + coefficients[index]
    return value


def _make_log2(real: Any, integer: Any, terms: int) -> Callable[[Scalar], Scalar]:
    mantissa_bits = np.finfo(real).nmant
    root_half = real(math.sqrt(0.5)).view(integer)
    series = tuple(real(2 / math.log(2) / (2 * k + 1)) for k in reversed(range(terms)))

    @helper
    def log2(x: Scalar) -> Scalar:
        """For positive x = m·2^e with m near 1, log m = 2 artanh((m − 1)/(m + 1))."""
        bits = real(x).view(integer)
        exponent = integer(integer(bits - root_half) >> mantissa_bits)
        mantissa = integer(bits - integer(exponent << mantissa_bits)).view(real)
        ratio = (mantissa - real(1)) / (mantissa + real(1))
        return real(np.int32(exponent)) + ratio * polynomial(ratio * ratio, series)

    return log2


def _make_exp2(real: Any, integer: Any, terms: int) -> Callable[[Scalar], Scalar]:
    mantissa_bits = np.finfo(real).nmant
    largest = real(np.finfo(real).maxexp - 3)
    series = tuple(real(math.log(2) ** k / math.factorial(k)) for k in reversed(range(terms)))

    @helper
    def exp2(x: Scalar) -> Scalar:
        """The whole part of x goes into the exponent bits. Saturates instead of overflowing."""
        x = min(max(x, -largest), largest)
        whole = np.rint(x)
        bits = real(polynomial(x - whole, series)).view(integer)
        return integer(bits + integer(integer(np.int32(whole)) << mantissa_bits)).view(real)

    return exp2


log2_single = _make_log2(np.float32, np.int32, terms=4)
exp2_single = _make_exp2(np.float32, np.int32, terms=7)
log2_double = _make_log2(np.float64, np.int64, terms=9)
exp2_double = _make_exp2(np.float64, np.int64, terms=12)

_SINE = tuple(np.float32((-1) ** k / math.factorial(2 * k + 1)) for k in reversed(range(6)))
_COSINE = tuple(np.float32((-1) ** k / math.factorial(2 * k)) for k in reversed(range(7)))


@helper
def sine_cosine_single(angle: Scalar) -> tuple[Scalar, Scalar]:
    """For an angle between −π and π, by doubling its half."""
    half = angle * np.float32(0.5)
    sine, cosine = half * polynomial(half * half, _SINE), polynomial(half * half, _COSINE)
    return np.float32(2) * sine * cosine, (cosine - sine) * (cosine + sine)


@helper
def log(x: float) -> float:
    return log2_double(x) * math.log(2)


@helper
def exp(x: float) -> float:
    return exp2_double(x * (1 / math.log(2)))
