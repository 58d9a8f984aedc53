"""Warnings for the steps of the sample flow that drop a large share of the data."""

from collections.abc import Iterator

from eulerbounds.estimators.panel.pairs import FIRST_ROW, OTHER_AGE, OTHER_GAP
from eulerbounds.surveys.cleaning.spacing import gap_counts
from eulerbounds.surveys.panel import NO_KEY, NO_YEAR, Drop, Panel

LARGE_SHARE = 0.2
# By how a step starts. Some are meant to drop much, and those that the user asked for never warn.
_OWN_SHARES = {OTHER_GAP: 0.1, OTHER_AGE: 0.5, FIRST_ROW: 0.7, "growth in the": 1.0}


def large_losses(panel: Panel, drops: dict[str, list[Drop]]) -> Iterator[str]:
    seen: set[Drop] = set()
    for measure, steps in drops.items():
        remaining = len(panel.rows) + sum(count for _, count in panel.drops)
        for place, (step, count) in enumerate(steps):
            # The reader warns of its own steps, and a filter or a paper's selection is intended.
            watched = place >= len(panel.drops) or step in (NO_KEY, NO_YEAR)
            limit = next(
                (share for start, share in _OWN_SHARES.items() if step.startswith(start)),
                LARGE_SHARE,
            )
            if watched and count > limit * remaining and (step, count) not in seen:
                seen.add((step, count))
                whose = f" of {measure}" if step.startswith("consumption") else ""
                advice = (
                    _other_gaps(panel)
                    if step.startswith(OTHER_GAP)
                    else "Check that this is meant."
                )
                share = f"{count:,} of {remaining:,} rows ({count / remaining:.0%})"
                yield f"The step '{step}'{whose} drops {share}. {advice}"
            remaining -= count


def _other_gaps(panel: Panel) -> str:
    counts = gap_counts(panel.rows)
    counts[list(panel.wave_gaps)] = 0
    gaps = sorted([*panel.wave_gaps, int(counts.argmax())])
    return (
        f"Of these, {counts.max():,} have a gap of {counts.argmax()}. To use those too, "
        f"set `wave_gap: {gaps}` in a layout, or --wave-gap {','.join(map(str, gaps))}."
    )
