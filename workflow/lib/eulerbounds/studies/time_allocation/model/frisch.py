"""Frisch elasticities of hours, in closed form, as [whose hours, whose wage, household]."""

import numpy as np

from eulerbounds.studies.time_allocation.model.time_use import Block, home_time_slopes


def to_net_wages(
    blocks: tuple[Block, ...], wages: np.ndarray, hours: np.ndarray, care: np.ndarray
) -> np.ndarray:
    """For couples who both work, at a constant marginal tax rate."""
    times = [1 - hours - care, care][: len(blocks)]
    return -home_time_slopes(blocks, times, wages) / hours[:, None]


def to_pretax_wages(net: np.ndarray, shares: np.ndarray, mu: float) -> np.ndarray:
    """E − μ·(E1)·s'(I + E)/(1 + μ·s'E1), where s holds each spouse's earnings over Y."""
    to_both = net.sum(axis=1)
    income = shares + np.einsum("jn,jin->in", shares, net)
    return net - mu * to_both[:, None] * income / (1 + mu * (shares * to_both).sum(axis=0))
