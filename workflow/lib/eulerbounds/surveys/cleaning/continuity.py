"""Whether an id follows the same woman from wave to wave, by her age."""

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError, listed
from eulerbounds.notices import warning
from eulerbounds.surveys.layouts import AS_CROSS_SECTIONS, Layout
from eulerbounds.surveys.values.cells import SurveyCells
from eulerbounds.surveys.values.identity import LEAST_LINKS, links

# An age may be this many years out of step, or more in a survey whose ages are rough.
LEAST_SLACK, MOST_SLACK = 2, 12


def split_where_ages_jump(rows: pd.DataFrame, cells: SurveyCells, layout: Layout) -> pd.DataFrame:
    """From a jump on, the rows are a new household's, so that no pair spans it. They are sorted."""
    year, age = rows["year"].to_numpy(), rows["age"].to_numpy()
    slips = np.diff(year - age)
    at = np.flatnonzero(links(rows) & ~np.isnan(slips))
    if not (np.abs(slips[at]) > LEAST_SLACK).any():
        return rows
    if layout.bpp2008:
        count = (np.abs(slips[at]) > LEAST_SLACK).sum()
        cells.table.warn(warning("age_jumps_kept", years=LEAST_SLACK, rows=count))
        return rows
    pairs = pd.DataFrame({"from": year[at], "to": year[at + 1], "slip": slips[at]})
    pairs = pairs.assign(before=age[at], after=age[at + 1])
    renumbered, distance, waves = np.zeros(len(at), dtype=bool), np.abs(slips[at]), []
    for (first, second), own in pairs.groupby(["from", "to"]):
        if len(own) >= LEAST_LINKS:
            # If all ages slip alike, the fault is the year's, and another warning names it.
            distance[own.index] = np.abs(own["slip"] - own["slip"].median())
            if _are_strangers(own, distance[own.index]):
                renumbered[own.index] = True
                waves.append((first, second))
    ids = layout.household
    if renumbered.mean() > 0.9:
        between = listed(f"{first} and {second}" for first, second in waves)
        raise InputError(
            f"{cells.source}: between {between}, the ages show that an id in '{', '.join(ids)}' is "
            "not the same household. Name an id that stays with the household. If each survey "
            f"numbers its own households, {AS_CROSS_SECTIONS}"
        )
    if waves:
        cells.table.warn(warning("renumbered", waves=waves, ids=ids, pairs=renumbered.sum()))
    slack = np.clip(4 * np.quantile(distance[~renumbered], 2 / 3), LEAST_SLACK, MOST_SLACK)
    if count := int((jumps := (distance > slack) & ~renumbered).sum()):
        counts = {"years": slack, "pairs": count, "all_pairs": (~renumbered).sum()}
        cells.table.warn(warning("age_jumps", ids=ids, year=layout.year, **counts))
    starts = np.append(True, ~links(rows))
    starts[at[jumps | renumbered] + 1] = True
    return rows.assign(household=np.cumsum(starts) - 1)


def _are_strangers(pairs: pd.DataFrame, distance: np.ndarray) -> bool:
    """Whether an id's ages in two waves differ about as much as two random women's would."""
    spread = pairs["before"].var() + pairs["after"].var()
    return bool((distance > LEAST_SLACK).mean() > 0.5 and pairs["slip"].var() > 0.5 * spread)
