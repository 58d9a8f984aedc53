"""What `Search.newton` minimises, from a study's residuals, moments or likelihood."""

import numpy as np

from eulerbounds.estimators.fitting.covariance import by_cluster
from eulerbounds.estimators.fitting.losses import Loss
from eulerbounds.estimators.fitting.parameters import Function, Slopes
from eulerbounds.estimators.fitting.search import Local, Objective


def regression(residuals: Function, slopes: Slopes, loss: Loss, cluster: np.ndarray) -> Objective:
    """An M-estimator, whose scores are summed by cluster."""

    def near(values: np.ndarray, here: np.ndarray) -> Local:
        if not (scale := loss.scale(here)) > 0:
            raise np.linalg.LinAlgError("the model fits most rows exactly, so errors have no scale")
        pull, bend = loss.derivatives(here / scale)
        moved = slopes(values, here) / scale
        scores = by_cluster(cluster, moved * pull[:, None])
        return Local(
            lambda there: loss.total(there / scale),
            scores.sum(axis=0),
            moved * np.sqrt(bend)[:, None],
            scores.T @ scores,
        )

    return Objective(residuals, near)


def likelihood(by_row: Function, scores: Slopes) -> Objective:
    """The log likelihood of each row. The scores' outer product is the curvature, as in BHHH."""

    def near(values: np.ndarray, here: np.ndarray) -> Local:
        found = scores(values, here)
        return Local(lambda there: -there.sum(), -found.sum(axis=0), found)

    return Objective(by_row, near)


def distance(moments: Function, slopes: Slopes, target: np.ndarray, se: np.ndarray) -> Objective:
    """Each moment's weight is its inverse variance."""

    def near(values: np.ndarray, here: np.ndarray) -> Local:
        scaled = slopes(values, here) / se[:, None]
        gradient = (here - target) / se @ scaled
        return Local(lambda there: np.sum(((there - target) / se) ** 2) / 2, gradient, scaled)

    return Objective(moments, near)
