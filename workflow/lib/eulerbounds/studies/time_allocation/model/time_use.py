"""How a couple uses its time, given the price of each spouse's hour in utility.

A block is leisure or parental time. Its utility is −S^(1−ρ)/(1−ρ), where S = Σ exp(a)·x^(−k) and
k = 1/φ − 1. So at the price p, demand is x = (k·exp(a)·S^(−ρ)/p)^φ. Arrays have a row for each
spouse, and time is a share of the year.
"""

from typing import NamedTuple

import numpy as np

from eulerbounds.errors import InputError
from eulerbounds.studies.time_allocation.model.settings import TimeModel

TOLERANCE, MOST_STEPS = 1e-11, 60


class Block(NamedTuple):
    phi: tuple[float, float]
    rho: float
    shifter: tuple[float, float]


class TimeUse(NamedTuple):
    hours: np.ndarray
    care: np.ndarray
    utility: np.ndarray


def blocks_of(model: TimeModel, kids: bool, sign: int = 0) -> tuple[Block, ...]:
    """Leisure, and with `kids` parental time. The `sign` of her type is −1 or 1."""
    his, hers = (model.a_l1_kids, model.a_l2_kids) if kids else (model.a_l1, model.a_l2)
    hers += sign * (model.var_type_kids if kids else model.var_type) ** 0.5
    leisure = Block((model.phi_l1, model.phi_l2), model.rho_l, (his, hers))
    care = Block((model.phi_t1, model.phi_t2), model.rho_t, (model.a_t1, model.a_t2))
    return (leisure, care) if kids else (leisure,)


def time_use(blocks: tuple[Block, ...], log_price: np.ndarray) -> TimeUse:
    """A spouse whose price is too low to work at, such as 0, spends the whole year at home."""
    shadow = _shadow_prices(blocks, log_price)
    times, log_sums = zip(*(demand(block, shadow) for block in blocks), strict=True)
    utility = sum(
        -np.exp((1 - block.rho) * log_sum) / (1 - block.rho)
        for block, log_sum in zip(blocks, log_sums, strict=True)
    )
    hours = np.where(shadow > log_price + 1e-9, 0, np.maximum(1 - sum(times), 0))
    return TimeUse(hours, times[1] if len(times) > 1 else np.zeros_like(hours), utility)


def demand(block: Block, log_price: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each spouse's time, and log S. Its equation is monotone and concave, so Newton's is safe."""
    phi, shifter = (np.array(pair)[:, None] for pair in (block.phi, block.shifter))
    relative = np.log(1 / phi - 1) + shifter - log_price
    base, pull = shifter - (1 - phi) * relative, block.rho * (1 - phi)
    log_sum = np.zeros(log_price.shape[1])
    for _ in range(MOST_STEPS):
        terms = base + pull * log_sum
        top = terms.max(axis=0)
        parts = np.exp(terms - top)
        total = parts.sum(axis=0)
        step = (top + np.log(total) - log_sum) / (1 - (pull * parts).sum(axis=0) / total)
        log_sum += step
        if np.abs(step).max(initial=0) < TOLERANCE**0.5:  # the next step would be its square
            break
    return np.exp(phi * (relative - block.rho * log_sum)), log_sum


def price_elasticities(block: Block, spending: np.ndarray) -> np.ndarray:
    """∂log x_j/∂log p_i as [j, i], where `spending` is in proportion to each p·x."""
    phi = np.array(block.phi)[:, None]
    shares = spending / (1 / phi - 1)
    kappa = (1 - phi) * shares / shares.sum(axis=0)
    cross = block.rho * kappa / (1 - block.rho * kappa.sum(axis=0))
    return -phi[:, None] * (np.eye(2)[..., None] + cross)


def home_time_slopes(
    blocks: tuple[Block, ...], times: list[np.ndarray], price: np.ndarray
) -> np.ndarray:
    """∂(L_j + T_j)/∂log p_i as [j, i]."""
    return np.sum(
        [
            time[:, None] * price_elasticities(block, price * time)
            for block, time in zip(blocks, times, strict=True)
        ],
        axis=0,
    )


def _shadow_prices(blocks: tuple[Block, ...], log_price: np.ndarray) -> np.ndarray:
    """Newton's method on min(shadow − log p, −log(L + T)) = 0, for both spouses at once."""
    shadow = np.maximum(log_price, -3.0)
    unsolved = np.arange(shadow.shape[1])
    for _ in range(MOST_STEPS):
        guess = shadow[:, unsolved]
        times = [demand(block, guess)[0] for block in blocks]
        home = np.sum(times, axis=0)
        slopes = -home_time_slopes(blocks, times, np.exp(guess)) / home[:, None]
        premium, spare = guess - log_price[:, unsolved], -np.log(home)
        works = premium * slopes.diagonal().T < spare
        (a, b), (c, d) = np.where(works[:, None], np.eye(2)[..., None], slopes)
        his, hers = np.where(works, premium, spare)
        step = np.array([d * his - b * hers, a * hers - c * his]) / (a * d - b * c)
        shadow[:, unsolved] -= step
        if not len(unsolved := unsolved[~(np.abs(step).max(axis=0) < TOLERANCE)]):
            return shadow
    raise InputError(
        "time_allocation.model: no use of time was found at some wages. Move rho_l and rho_t "
        "towards 0, or the phi and the shifters towards their defaults."
    )
