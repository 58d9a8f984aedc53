"""Warnings for the steps of the sample flow that drop a large share of the data."""

from collections.abc import Iterator

from eulerbounds.estimators.panel import pairs
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.notices import Notice, warning
from eulerbounds.surveys.cleaning.spacing import gap_counts
from eulerbounds.surveys.panel import NO_KEY, NO_YEAR, Drop, Panel

LARGE_SHARE = 0.2
_OF_ONE_MEASURE = (pairs.NO_CONSUMPTION, pairs.NO_PAIR_OF_CONSUMPTION, pairs.NOT_POSITIVE)


def large_losses(
    panel: Panel, options: BoundsOptions, drops: dict[str, list[Drop]]
) -> Iterator[Notice]:
    other_gap = pairs.other_gap_step(panel)
    # Some steps are meant to drop much, and the user asked for the trim.
    limits = {other_gap: 0.1, pairs.other_age_step(options): 0.5, pairs.FIRST_ROW: 0.7}
    limits[pairs.trim_step(panel)] = 1
    seen: set[Drop] = set()
    for measure, steps in drops.items():
        remaining = len(panel.rows) + sum(count for _, count in panel.drops)
        for place, (step, count) in enumerate(steps):
            # The reader warns of its own steps, and a filter or a paper's selection is intended.
            watched = place >= len(panel.drops) or step in (NO_KEY, NO_YEAR)
            is_large = count > limits.get(step, LARGE_SHARE) * remaining
            if watched and is_large and (step, count) not in seen:
                seen.add((step, count))
                loss = {"step": step, "rows": count, "share": count / remaining}
                if step == other_gap:
                    yield warning("other_gaps", **loss, **_commonest_other_gap(panel))
                else:
                    whose = measure if step in _OF_ONE_MEASURE else None
                    yield warning("large_loss", **loss, measure=whose)
            remaining -= count


def _commonest_other_gap(panel: Panel) -> dict[str, object]:
    counts = gap_counts(panel.rows)
    counts[list(panel.wave_gaps)] = 0
    return {"gap": counts.argmax(), "with_gap": counts.max(), "gaps_used": panel.wave_gaps}
