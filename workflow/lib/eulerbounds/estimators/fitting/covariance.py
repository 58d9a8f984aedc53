"""Clustered scores, weights, the rank check and the sandwich."""

from typing import NamedTuple, Self

import numpy as np

# The relative error of slopes. Parameters whose slopes differ by less cannot be told apart.
EXACT, DIFFERENCED = 1e-12, 1e-4


def by_cluster(cluster: np.ndarray, values: np.ndarray, count: int = 0) -> np.ndarray:
    """Sums of the rows of `values`, for at least `count` clusters."""
    return np.column_stack([np.bincount(cluster, column, count) for column in values.T])


def inverse_root(covariance: np.ndarray) -> np.ndarray:
    """R, for the weights R'R. Directions in which the moments do not vary have no row."""
    variances, directions = np.linalg.eigh(require_finite(covariance))
    kept = variances > 1e-14 * variances.max()
    return (directions[:, kept] / np.sqrt(variances[kept])).T


def require_finite(values: np.ndarray) -> np.ndarray:
    """Their squares must be finite too."""
    if not (np.abs(values) < 1e150).all():
        raise np.linalg.LinAlgError("the values overflow")
    return values


class Curvature(NamedTuple):
    """G'G for slopes G, in the directions that the data see, and with each parameter rescaled."""

    sizes: np.ndarray  # the singular values
    directions: np.ndarray  # a row for each
    units: np.ndarray

    @classmethod
    def of(cls, slopes: np.ndarray, precision: float) -> Self:
        units = np.sqrt(np.einsum("ij,ij->j", slopes, slopes))
        units[units == 0] = 1
        if precision**2 > EXACT:  # squaring loses no digit that they have, and is far quicker
            squares, directions = np.linalg.eigh(slopes.T @ slopes / np.outer(units, units))
            sizes, directions = np.sqrt(np.maximum(squares, 0)), directions.T
        else:
            _, sizes, directions = np.linalg.svd(slopes / units, full_matrices=False)
        return cls(sizes[sizes > precision], directions[sizes > precision], units)

    @property
    def identified(self) -> np.ndarray:
        """Whether each parameter has no part in a direction that the data leave flat."""
        return (self.directions**2).sum(axis=0) > 1 - 1e-4

    @property
    def inverse(self) -> np.ndarray:
        root = self.directions / self.sizes[:, None] / self.units
        return root.T @ root

    def sandwich(self, meat: np.ndarray | None = None) -> np.ndarray:
        """`meat` is the gradient's covariance, if that is not G'G. NaN where not identified."""
        covariance = self.inverse if meat is None else self.inverse @ meat @ self.inverse
        return np.where(np.outer(self.identified, self.identified), covariance, np.nan)


def influence(slopes: np.ndarray, root: np.ndarray) -> np.ndarray:
    """(G'WG)⁻¹G'W, with W = root'·root: how an error in the moments moves the estimates."""
    weighted = root @ slopes
    if not np.isfinite(weighted).all():
        return np.full(slopes.T.shape, np.nan)
    curvature = Curvature.of(weighted, 1e-8)
    return np.where(curvature.identified[:, None], curvature.inverse @ weighted.T @ root, np.nan)
