"""Cells of pairs that are known a wave before, with their means and sampling error."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from scipy import sparse

from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.pairs import Pairs

BAND_YEARS = 5
LEAST_PAIRS = 50
WEALTH_QUANTILE = 2 / 3
LAST_YOUNG_AGE = 34  # Of the cells by the number of children.
_STATISTICS = ("pairs", "used", "households", "kid_change", "growth", "se_growth", "wave_gap")


class Cell(NamedTuple):
    from_age: int
    to_age: int
    leaving: bool
    subset: str  # Of such pairs; "all" for all of them.
    places: np.ndarray


class Scores(NamedTuple):
    households: np.ndarray  # Those in a cell.
    effects: np.ndarray  # A row for each of the cell's means, and a column for each household.


@dataclass(frozen=True)
class Cells:
    table: pd.DataFrame  # Every cell that has a pair. Those under LEAST_PAIRS are not `used`.
    covariance: np.ndarray  # Of the used cells' mean Δk, mean growth and, if it varies, mean gap.

    @cached_property
    def used(self) -> pd.DataFrame:
        return self.table[self.table["used"]]

    @classmethod
    def of(
        cls,
        rows: pd.DataFrame,
        pairs: Pairs,
        places: np.ndarray,
        growth: np.ndarray,
        options: BoundsOptions,
    ) -> Self:
        """Of the pairs at `places`. `rows` are the panel's."""
        cells = list(_by_age(pairs, places, options))
        if options.wealth_cells:
            cells = list(_by_wealth(cells, rows, pairs))
        if options.parity_cells:
            cells += _by_parity(places, rows, pairs, options)
        described, scores = [], []
        # With one gap for all, its mean has no sampling error.
        variables = [pairs.kid_change, growth, pairs.gap][: 3 if np.ptp(pairs.gap) else 2]
        for cell in (cell for cell in cells if len(cell.places)):
            statistics, effects = _means(cell.places, pairs, variables)
            described.append(cell._asdict() | statistics)
            scores += [effects] if statistics["used"] else []
        table = pd.DataFrame(described, columns=[*Cell._fields[:-1], *_STATISTICS])
        return cls(table.astype({"used": bool}), _covariance(scores, pairs.households))


def _means(
    places: np.ndarray, pairs: Pairs, variables: list[np.ndarray]
) -> tuple[dict[str, Any], Scores]:
    share, household = pairs.weight[places], pairs.household[places]
    share = share / share.sum()
    values = np.array([variable[places] for variable in variables])
    means = (share * values).sum(axis=1)
    first = np.flatnonzero(np.diff(household, prepend=-1))
    effects = np.add.reduceat(share * (values - means[:, None]), first, axis=1)
    effects *= np.sqrt(len(first) / (len(first) - 1)) if len(first) > 1 else np.nan
    # Kish's effective number, which is the smaller the more unequal the weights are.
    households = 1 / (np.add.reduceat(share, first) ** 2).sum()
    se_growth = np.sqrt((effects[1] ** 2).sum())
    gap = means[2] if len(means) > 2 else pairs.gap[0]
    statistics = (len(places), len(places) >= LEAST_PAIRS, households, *means[:2], se_growth, gap)
    return dict(zip(_STATISTICS, statistics, strict=True)), Scores(household[first], effects)


def _covariance(scores: list[Scores], households: int) -> np.ndarray:
    if not scores:
        return np.empty((0, 0))
    members = [cell.households for cell in scores] * len(scores[0].effects)
    effects = np.hstack([cell.effects for cell in scores]).ravel()
    layout = (effects, np.concatenate(members), np.cumsum([0, *map(len, members)]))
    matrix = sparse.csr_array(layout, shape=(len(members), households))
    return (matrix @ matrix.T).toarray()


def _by_age(pairs: Pairs, places: np.ndarray, options: BoundsOptions) -> Iterator[Cell]:
    """Each band's pairs in which no child leaves, and then those in which one does."""
    band, leaves = pairs.age[places].astype(np.int16) // BAND_YEARS, pairs.kid_change[places] < 0
    for one in np.flatnonzero(np.bincount(band)).tolist():
        first, last = BAND_YEARS * one, BAND_YEARS * (one + 1) - 1
        ages = max(first, options.min_age), min(last, options.max_age)
        for leaving in (False, True):
            yield Cell(*ages, leaving, "all", places[(band == one) & (leaves == leaving)])


def _by_wealth(cells: list[Cell], rows: pd.DataFrame, pairs: Pairs) -> Iterator[Cell]:
    """Pairs of unknown wealth go with the poorer ones: that too is known a wave before."""
    for band in zip(cells[::2], cells[1::2], strict=True):
        places = np.concatenate([cell.places for cell in band])
        ratio, cut = wealth_ratio(rows, pairs.row[places]), np.inf
        if (known := ~np.isnan(ratio)).any():
            weights = pairs.weight[places[known]]
            cut = np.quantile(ratio[known], WEALTH_QUANTILE, weights=weights, method="inverted_cdf")
        for cell in band:
            richer = wealth_ratio(rows, pairs.row[cell.places]) > cut
            yield cell._replace(subset="poorer", places=cell.places[~richer])
            yield cell._replace(subset="richer", places=cell.places[richer])


def wealth_ratio(rows: pd.DataFrame, later: np.ndarray) -> np.ndarray:
    """Wealth over income in the row before each of the `later` rows, or NaN."""
    wealth, income = (rows[name].to_numpy()[later - 1] for name in ("wealth", "income"))
    return wealth / np.where(income > 0, income, np.nan)


def _by_parity(
    places: np.ndarray, rows: pd.DataFrame, pairs: Pairs, options: BoundsOptions
) -> Iterator[Cell]:
    """More cells, which overlap the others. Births are likelier in some, so those say more."""
    leaves = pairs.kid_change[places] < 0
    young = places[~leaves & (pairs.age[places] <= LAST_YOUNG_AGE)]
    before, last = (
        rows["kids"].to_numpy()[pairs.row[young] - 1],
        min(LAST_YOUNG_AGE, options.max_age),
    )
    for count, name in enumerate(("no child", "one child", "two children")):
        yield Cell(options.min_age, last, False, name, young[before == count])
    yield Cell(options.min_age, options.max_age, True, "all", places[leaves])
