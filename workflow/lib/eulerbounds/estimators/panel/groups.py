"""Which group each observation is in, and whether households stay in theirs."""

from collections.abc import Iterator

import numpy as np

from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.pairs import Pairs
from eulerbounds.notices import Notice, warning
from eulerbounds.surveys.layouts import ONE_GROUP
from eulerbounds.surveys.panel import Panel

MANY_MOVE = 0.1  # Of households.
LEAST_MOVES = 20
# A group follows the children if this share of the moves come with a change in children.
WITH_CHILDREN = 0.75


def groups_of(
    panel: Panel, rows: np.ndarray, options: BoundsOptions
) -> tuple[np.ndarray, list[str]]:
    """The code at each of `rows`, which is −1 for no group, and the names of the codes."""
    if options.pooled:
        return np.zeros(len(rows), np.int8), [ONE_GROUP]
    groups = panel.rows["group"].cat
    return groups.codes.to_numpy()[rows], list(groups.categories)


def groups_of_pairs(
    panel: Panel, pairs: Pairs, options: BoundsOptions
) -> tuple[np.ndarray, list[str]]:
    """By the earlier row, since the later row's group can be chosen by a birth or by bad news."""
    return groups_of(panel, pairs.row - 1, options)


def moving_groups(panel: Panel, pairs: Pairs, options: BoundsOptions) -> Iterator[Notice]:
    earlier, later = (groups_of(panel, rows, options)[0] for rows in (pairs.row - 1, pairs.row))
    moves = earlier != later
    if moves.sum() < LEAST_MOVES:
        return
    with_children = np.mean(pairs.kid_change[moves] != 0)
    if with_children >= max(WITH_CHILDREN, 2 * np.mean(pairs.kid_change[~moves] != 0)):
        yield warning("group_follows_children", share=with_children)
        return
    movers, households = (len(np.unique(pairs.household[these])) for these in (moves, slice(None)))
    if movers >= MANY_MOVE * households:
        yield warning("group_changes", share=movers / households)
