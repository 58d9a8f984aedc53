"""Projections, and two-stage least squares that keeps each household's part in the error."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import orth

from eulerbounds.estimators.fitting.covariance import by_cluster


def basis(columns: np.ndarray) -> np.ndarray:
    """Orthonormal, and without the columns that others imply."""
    lengths = np.linalg.norm(columns, axis=0)
    return orth(columns / np.where(lengths > 0, lengths, 1), rcond=1e-9)


def net_of(spanned: np.ndarray, values: np.ndarray) -> np.ndarray:
    return values - spanned @ (spanned.T @ values)


class Design(NamedTuple):
    controls: np.ndarray  # a basis
    instruments: np.ndarray  # a basis, net of the controls
    household: np.ndarray
    households: int  # in the whole panel, so that two samples' parts can be added

    @classmethod
    def of(
        cls, controls: np.ndarray, instruments: np.ndarray, household: np.ndarray, households: int
    ) -> "Design":
        inner, whole = basis(controls), basis(np.column_stack([controls, instruments]))
        excluded = np.linalg.svd(net_of(inner, whole), full_matrices=False)[0]
        return cls(inner, excluded[:, : whole.shape[1] - inner.shape[1]], household, households)

    def scores(self, errors: np.ndarray) -> np.ndarray:
        """Each household's sum of instruments times errors."""
        products = self.instruments * net_of(self.controls, errors)[:, None]
        return by_cluster(self.household, products, self.households)

    def two_stage_slopes(self, y: np.ndarray, x: np.ndarray) -> np.ndarray:
        return np.linalg.pinv(self.instruments.T @ x) @ (self.instruments.T @ y)

    def two_stage(self, y: np.ndarray, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The slopes, and each household's part in their error: its square is the sandwich."""
        slopes = self.two_stage_slopes(y, x)
        return slopes, self.scores(y - x @ slopes) @ np.linalg.pinv(self.instruments.T @ x).T

    def f_statistic(self, x: np.ndarray, others: np.ndarray | None = None) -> float:
        """Of the first stage. Beside `others`, it is Sanderson and Windmeijer's conditional F."""
        rows, count = self.instruments.shape
        freedom = rows - count - self.controls.shape[1]
        if others is not None and others.shape[1]:
            x, count = x - others @ self.two_stage_slopes(x, others), count - others.shape[1]
        left = net_of(self.instruments, net_of(self.controls, x))
        return float(np.sum((self.instruments.T @ x) ** 2) / count / (left @ left / freedom))
