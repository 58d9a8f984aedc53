"""Log wages: a profile by age, a random walk F and a transitory shock u. A row for each spouse."""

from collections.abc import Iterator

import numpy as np

from eulerbounds.model.calibrate import normal_nodes
from eulerbounds.studies.time_allocation.model.settings import TimeModel

# With points √3·σ apart, these chances of a step give a normal shock's first five moments.
STEP_CHANCES = np.array([1, 4, 1]) / 6


def profile(model: TimeModel, age: int) -> np.ndarray:
    powers = ((age - 40) / 10) ** np.arange(3)
    return (np.array([model.profile1, model.profile2]) @ powers)[:, None]


def loading(model: TimeModel, shock: str) -> np.ndarray:
    """Turns two standard normals into the shock u, v or f. A variance may be 0."""
    his, hers = (getattr(model, f"var_{shock}{spouse}") for spouse in (1, 2))
    shared = getattr(model, f"cov_{shock}") / his**0.5 if his else 0.0
    return np.array([[his**0.5, 0], [shared, max(hers - shared**2, 0) ** 0.5]])


def quadrature(model: TimeModel, shock: str, count: int) -> tuple[np.ndarray, np.ndarray]:
    nodes, weights = normal_nodes(count)
    return loading(model, shock) @ pairs(nodes, nodes), np.outer(weights, weights).ravel()


def pairs(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.reshape(np.meshgrid(first, second, indexing="ij"), (2, -1))


def spacing(model: TimeModel) -> np.ndarray:
    return np.sqrt(3 * np.array([[model.var_v1], [model.var_v2]]))


def lattice(model: TimeModel) -> np.ndarray:
    steps = np.arange(model.wage_points) - (model.wage_points - 1) / 2
    return spacing(model) * pairs(steps, steps)


def step_chances(model: TimeModel) -> np.ndarray:
    """Of each pair of steps on the lattice. Chance moves among the corners for the covariance."""
    tilt = model.cov_v / (4 * spacing(model).prod())
    return np.outer(STEP_CHANCES, STEP_CHANCES) + tilt * np.outer([-1, 0, 1], [-1, 0, 1])


def histories(
    model: TimeModel, households: int, generator: np.random.Generator
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """F and u at each age."""
    permanent = np.zeros((2, households))
    for age in model.ages:
        lasting, passing = generator.standard_normal((2, 2, households))
        permanent = permanent + loading(model, "f" if age == model.entry_age else "v") @ lasting
        yield permanent, loading(model, "u") @ passing
