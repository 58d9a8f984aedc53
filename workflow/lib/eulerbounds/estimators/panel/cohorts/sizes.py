"""Signs that a cohort is not the same population in every survey: its weighted size moves."""

from collections.abc import Iterator
from itertools import chain, combinations
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from eulerbounds.estimators.panel.cohorts.grid import Grid, ratio
from eulerbounds.estimators.panel.cohorts.paths import COHORT_YEARS
from eulerbounds.notices import Notice, warning

SHARP = 1.5  # The factor, either way, from which a move is sharp.
FALSE_ALARMS = 0.01  # The chance that sampling error alone gives any sharp move in a sample.


class Move(NamedTuple):
    factor: float
    errors: float  # Its size in standard errors.
    earlier: int
    later: int
    born: tuple[int, ...]  # The years of birth, or none for all cohorts together.


def moving_sizes(moves: dict[tuple[str, str], list[Move]], weighted: bool) -> Iterator[Notice]:
    """Warnings, from the sharp moves of each measure and group."""
    every = sorted(chain(*moves.values()), key=lambda move: -move.errors)
    if clearest := next((move for move in every if move.born), None):
        born = {"born_from": clearest.born[0], "born_to": clearest.born[-1]}
        notice = _notice("cohort_size_moves", clearest).with_values(weighted=weighted, **born)
        for (measure, group), found in moves.items():
            if any(move.born for move in found):
                yield notice.on(measure=measure, group=group)
    # Without weights, that is only the size of the survey.
    if weighted and (clearest := next((move for move in every if not move.born), None)):
        yield _notice("population_moves", clearest)


def _notice(code: str, move: Move) -> Notice:
    return warning(code, factor=move.factor, earlier=move.earlier, later=move.later)


def sharp_moves(grid: Grid) -> list[Move]:
    """Between any two surveys."""
    moves = [
        move for pair in combinations(range(len(grid.years)), 2) for move in _moves(grid, *pair)
    ]
    critical = -ndtri(FALSE_ALARMS / 2 / max(len(moves), 1))
    return [one for one in moves if one.errors > critical and not 1 / SHARP < one.factor < SHARP]


def _moves(grid: Grid, earlier: int, later: int) -> Iterator[Move]:
    places = grid.same_cohorts(earlier, later)
    born = grid.born[places[0]]
    cohort = np.arange(len(born)) // COHORT_YEARS
    before, after, noise_before, noise_after = (
        np.bincount(cohort, values[place])
        for values in (grid.weight, grid.squared_weight)
        for place in places
    )
    both = (before > 0) & (after > 0)
    if not both.any():
        return

    def move(part: slice, expected: float, years: tuple[int, ...]) -> Move:
        old, new = expected * before[part].sum(), after[part].sum()
        # Were there no move, both would have the variance of a count with their common mean.
        noise = expected * _row_weight(noise_before, before, part)
        noise += _row_weight(noise_after, after, part)
        if years:  # The median that is expected has an error too.
            noise *= 1 + np.pi / 2 * after[part].sum() / after.sum()
        errors = abs(new - old) / np.sqrt(noise * (new + old) / 2)
        factor = new / old if old else np.inf
        return Move(factor, errors, grid.years[earlier], grid.years[later], years)

    # Surveys differ in size, so a cohort is judged against the median of them all.
    factors, weights = after[both] / before[both], np.sqrt(before * after)[both]
    typical = float(np.quantile(factors, 0.5, weights=weights, method="inverted_cdf"))
    yield move(slice(None), 1, ())
    for one in np.flatnonzero(before + after):
        yield move(slice(one, one + 1), typical, tuple(sorted(born[cohort == one])))


def _row_weight(squared: np.ndarray, weight: np.ndarray, part: slice) -> float:
    """A sum of weights' variance over its mean. A few rows may miss the heavy weights."""
    return max(
        float(ratio(squared[rows].sum(), weight[rows].sum())) for rows in (part, slice(None))
    )
