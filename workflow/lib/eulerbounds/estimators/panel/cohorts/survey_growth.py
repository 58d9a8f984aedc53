"""The cohorts' mean growth from each survey to the next, which shows shocks common to a year."""

import numpy as np

from eulerbounds.estimators.panel.cohorts.grid import Grid, ratio
from eulerbounds.estimators.panel.inequality.cells import BAND_YEARS, GROWTH
from eulerbounds.estimators.panel.inequality.means import (
    Means,
    Observations,
    corrected,
    sampling_error,
)
from eulerbounds.estimators.panel.inequality.years import Years, band_effects


def survey_growth(grid: Grid, seen: Observations, wave_gap: int) -> Years:
    """Scaled to `wave_gap` years. A cohort counts by the precision of its change."""
    steps, logs = len(grid.years) - 1, grid.means[GROWTH]
    if not steps:
        return Years.none()
    scale, rows = wave_gap / np.diff(grid.years), np.zeros(steps)
    factors = np.zeros((*logs.shape, steps))
    shares, change = np.zeros((2, steps, len(grid.ages)))  # By the later survey and age.
    for step in range(steps):
        before, after = grid.same_cohorts(step, step + 1)
        precision = ratio(
            grid.weight[before] * grid.weight[after], grid.weight[before] + grid.weight[after]
        )
        share = ratio(precision, precision.sum())
        shares[step, after[1]] = share
        change[step, after[1]] = scale[step] * (logs[after] - logs[before])
        for place, sign in ((before, -1), (after, 1)):
            factors[(*place, step)] = sign * scale[step] * ratio(share, grid.weight[place])
        rows[step] = min(grid.count[place] @ (share > 0) for place in (before, after))
    if not rows.any():
        return Years.none()

    survey, band = np.meshgrid(np.arange(steps), grid.ages // BAND_YEARS, indexing="ij")
    by_age = band_effects(*(one.ravel() for one in (survey, band, shares, change)))
    growth = (shares * (change - by_age[band])).sum(axis=1)
    factors = factors.reshape(-1, steps)
    seen = seen._replace(variables=[seen.variables[GROWTH]])
    carried = np.abs(factors) / (2 * scale)
    clusters, covariance = sampling_error(seen, factors, logs.reshape(1, -1, 1), carried)
    in_step = factors != 0
    counts = grid.count.ravel() @ in_step, in_step.sum(axis=0)
    means = Means(rows, clusters, growth[None], corrected(covariance, *counts))
    return Years.from_means(means, exposures=scale)
