"""Whether an id follows the same woman from wave to wave, by her age."""

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError, listed, rows_text
from eulerbounds.surveys.cleaning.spacing import LEAST_LINKS
from eulerbounds.surveys.layouts import AS_CROSS_SECTIONS, Layout
from eulerbounds.surveys.values.cells import SurveyCells
from eulerbounds.surveys.values.identity import links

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
        cells.table.warn(
            f"Age and year move more than {LEAST_SLACK} years out of step in "
            f"{rows_text((np.abs(slips[at]) > LEAST_SLACK).sum())}. They stay, as the layout "
            "follows the paper's choice of sample."
        )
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
                waves.append(f"{first} and {second}")
    ids = ", ".join(layout.household)
    finding = (
        f"between {listed(waves)}, the ages show that an id in '{ids}' is not the same household"
    )
    remedy = "Name an id that stays with the household."
    if renumbered.mean() > 0.9:
        raise InputError(
            f"{cells.source}: {finding}. {remedy} If each survey numbers its own households, "
            f"{AS_CROSS_SECTIONS}"
        )
    if waves:
        cells.table.warn(
            f"Households seem to have been renumbered: {finding}. All {int(renumbered.sum()):,} "
            f"such pairs are left out, and the later rows count as new households. {remedy}"
        )
    slack = np.clip(4 * np.quantile(distance[~renumbered], 2 / 3), LEAST_SLACK, MOST_SLACK)
    if count := int((jumps := (distance > slack) & ~renumbered).sum()):
        cells.table.warn(
            f"Age and year move more than {slack:.0f} years out of step in {count:,} of "
            f"{int((~renumbered).sum()):,} pairs of rows. That may be another woman, so those "
            f"pairs are left out, and the later rows count as new households. Check that '{ids}' "
            f"follows one household and '{layout.year}' counts years."
        )
    starts = np.append(True, ~links(rows))
    starts[at[jumps | renumbered] + 1] = True
    return rows.assign(household=np.cumsum(starts) - 1)


def _are_strangers(pairs: pd.DataFrame, distance: np.ndarray) -> bool:
    """Rough ages miss too, but by less than two women of the survey differ."""
    spread = pairs["before"].var() + pairs["after"].var()
    return bool((distance > LEAST_SLACK).mean() > 0.5 and pairs["slip"].var() > 0.5 * spread)
