"""The generator is xoshiro128++."""

import numba
import numpy as np

from eulerbounds.simulation.shocks import _next

# From the state (1, 2, 3, 4), by Blackman and Vigna's xoshiro128plusplus.c, as published in the
# tests of the Rust crate rand_xoshiro.
FIRST_WORDS = [
    641, 1573767, 3222811527, 3517856514, 836907274, 4247214768, 3867114732, 1355841295,
    495546011, 621204420,
]  # fmt: skip
# The word after 102,400 of them, little-endian, as in PHP's test user_xoshiro128plusplus.phpt.
LATER_WORD = "fa3c872c"


def test_the_published_vectors():
    @numba.njit
    def fill(start, words):
        state = (start[0], start[1], start[2], start[3])
        for i in range(len(words)):
            words[i], state = _next(state)

    words = np.empty(102_401, "<u4")
    fill(np.array([1, 2, 3, 4], np.uint32), words)
    assert words[:10].tolist() == FIRST_WORDS
    assert words[-1:].tobytes().hex() == LATER_WORD
