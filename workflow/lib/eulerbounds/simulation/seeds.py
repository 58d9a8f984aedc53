"""A run's random numbers depend on the seed and its own number alone."""

import numpy as np

NOISE_STREAM, FAULT_STREAM = 1, 2


def run_generator(seed: int, run: int) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(run,)))


def noise_generator(seed: int, run: int) -> np.random.Generator:
    """Draws for measurement error, independent of the run's own."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(run, NOISE_STREAM)))


def fault_generator(seed: int, run: int) -> np.random.Generator:
    """Draws for a survey's other faults."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(run, FAULT_STREAM)))
