"""The variance σ² of the error in log consumption, which the GMM bounds must allow for."""

from typing import NamedTuple

import numpy as np

from eulerbounds.estimators.panel.pairs import Pairs

LEAST_HOUSEHOLDS = 30


class Noise(NamedTuple):
    variance: float = 0.0
    scores: np.ndarray | float = 0.0  # Each cluster's effect on an estimated variance.

    @property
    def se(self) -> float:
        return float(np.linalg.norm(self.scores))


def estimate_noise(pairs: Pairs, sample: np.ndarray, growth: np.ndarray) -> Noise | None:
    """Minus the covariance of growth with that of the pair before, net of Δk; at least 0.

    An error raises one pair's growth and lowers the next one's, while the true growth of
    unconstrained households is nearly uncorrelated. `sample` holds the later pairs.
    """
    later = sample[(sample > 0) & (pairs.row[sample] == pairs.row[sample - 1] + 1)]
    later = later[~np.isnan(growth[later] + growth[later - 1])]
    households = len(np.unique(pairs.household[later]))
    if households < LEAST_HOUSEHOLDS:
        return None
    share = pairs.weight[later] / pairs.weight[later].sum()
    # With the same regressors for both, their estimation adds no error to the covariance.
    x = np.column_stack([np.ones(len(later)), pairs.kid_change[later], pairs.kid_change[later - 1]])
    if np.ptp(pairs.gap):
        # Mean growth is greater over a longer gap, which is no error.
        x = np.column_stack([x, pairs.gap[later], pairs.gap[later - 1]])
    y = np.column_stack([growth[later], growth[later - 1]])
    slopes = np.linalg.lstsq((share * x.T) @ x, (share * x.T) @ y)[0]
    products = -(y - x @ slopes).prod(axis=1)
    variance = float(share @ products)
    scores = np.bincount(pairs.cluster[later], share * (products - variance), pairs.clusters)
    return Noise(max(variance, 0.0), scores)
