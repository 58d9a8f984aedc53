"""What the test needs to know of the cells: their means, and the sampling error of those."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd
from scipy.special import ndtri, stdtrit

BAND_YEARS = 5
LEAST_PAIRS = 50
# The order of the variables. Each control's change follows them.
CHANGE, GROWTH, GAP, FIRST_CONTROL = range(4)
# A small cell's could give away one household's answers, so only used cells report these.
MEANS = ["kid_change", "growth", "se_growth", "net_growth"]


@dataclass(frozen=True)
class CellMoments:
    table: pd.DataFrame  # Every cell that has a pair. Those under LEAST_PAIRS are not `used`.
    means: np.ndarray  # (variables, used cells)
    covariance: np.ndarray  # (variables, used cells, variables, used cells)
    effects: np.ndarray  # (controls, 2): the least and the greatest effect of each

    @cached_property
    def used(self) -> pd.DataFrame:
        return self.table[self.table["used"]]

    def without_leavings(self) -> Self:
        keep = ~self.used["leaving"].to_numpy()
        table, covariance = self.table[~self.table["leaving"]], self.covariance[:, keep][..., keep]
        return replace(self, table=table, means=self.means[:, keep], covariance=covariance)

    def widened(self) -> Self:
        """With each cell's `widening`, in the tail in which a 5% test of all the cells decides."""
        factor = widening(self.used["clusters"].to_numpy(), 0.05 / len(self.used))
        return replace(self, covariance=self.covariance * (factor[:, None, None] * factor))

    def with_error_in_growth(self, added: np.ndarray) -> Self:
        """`added` is a covariance among the used cells."""
        covariance, table = self.covariance.copy(), self.table.copy()
        covariance[GROWTH, :, GROWTH] += added
        table.loc[table["used"], "se_growth"] = np.sqrt(np.diag(covariance[GROWTH, :, GROWTH]))
        return replace(self, table=table, covariance=covariance)


def widening(clusters: np.ndarray | float, tail: float) -> np.ndarray:
    """By how much Student's t exceeds the normal in that tail, for these effective clusters.

    A variance from few clusters, or from a few heavy ones, is itself uncertain.
    """
    return stdtrit(np.maximum(clusters - 1, 1), tail) / ndtri(tail)


def without_small_means(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(
        **{name: table[name].where(table["used"]) for name in MEANS if name in table}
    )


def age_spans(bands: np.ndarray) -> list[tuple[int, int]]:
    """The first and last band of each cell of all pairs: every band, and every adjacent two."""
    present = np.unique(bands).tolist()
    return [(band, band) for band in present] + [
        (band, band + 1) for band in present if band + 1 in present
    ]
