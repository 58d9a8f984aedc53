"""The savers' tables: by variant, by birth order and by the threshold for savings."""

from collections.abc import Iterator

import numpy as np

from eulerbounds.estimators.panel.inequality.estimate import Row
from eulerbounds.estimators.panel.inequality.pair_samples import PairSample
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.savers.moments import Moments, equality_p
from eulerbounds.estimators.panel.savers.samples import (
    ACROSS,
    POOLED,
    VARIANTS,
    WITHIN,
    Savers,
    candidates,
)

NEEDED = ("wealth", "income")
ORDERS = ("first", "later")
THRESHOLDS = (0.25, 0.5, 1.0, 2.0, 4.0)  # In years of income.


def savers_rows(sample: PairSample) -> Iterator[tuple[str, Row]]:
    """Each with the name of its table. There are none if the panel lacks a column."""
    if not all(role in sample.panel.rows for role in NEEDED):
        return
    options, savers = sample.options, candidates(sample)
    for savings in sorted({*THRESHOLDS, options.savings}):
        savers = savers.with_at_least(savings)
        if in_use := savings == options.savings:
            pooled, *others = by_variant(savers, options)
            yield from (("savers", row) for row in (pooled, *others))
            yield from (("by_order", row) for row in by_order(savers, options))
        else:
            pooled = _row(savers, savers.moments(POOLED), options)
        yield "by_savings", pooled | {"savings": savings, "in_use": in_use}


def by_variant(savers: Savers, options: BoundsOptions) -> list[Row]:
    found = {variant: savers.moments(variant) for variant in VARIANTS}
    across, within = found[ACROSS], found[WITHIN]
    agreement = equality_p(across, within) if across and within else np.nan
    return [
        _row(savers, moments, options) | {"variant": variant, "agreement_p": agreement}
        for variant, moments in found.items()
    ]


def by_order(savers: Savers, options: BoundsOptions) -> Iterator[Row]:
    if found := savers.by_order():
        equality = equality_p(*found)
        for child, moments in zip(ORDERS, found, strict=True):
            yield _row(savers, moments, options) | {"child": child, "equality_p": equality}


def _row(savers: Savers, moments: Moments | None, options: BoundsOptions) -> Row:
    """The estimate takes each control's effect from the middle of its range."""
    numbers = [np.nan] * 4
    if moments:
        interval = moments.interval(options.premium, options.level)
        numbers = [moments.estimate(moments.middle), moments.se, *interval]
    found = dict(zip(("estimate", "se", "ci_low", "ci_high"), numbers, strict=True))
    return savers.names | found | {"pairs": len(savers.places)}
