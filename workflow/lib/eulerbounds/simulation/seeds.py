"""A run's random numbers depend on the seed and its own number alone."""

import numpy as np

NOISE_STREAM = 1


def run_generator(seed: int, run: int) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(run,)))


def noise_generator(seed: int, run: int) -> np.random.Generator:
    """Draws for measurement error, independent of the run's own."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(run, NOISE_STREAM)))
