"""The rows of repeated cross-sections, in which a household need not come back or have an id."""

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.notices import warning
from eulerbounds.surveys.cleaning.spacing import waves_in_years
from eulerbounds.surveys.layouts import Layout
from eulerbounds.surveys.ledger import Ledger
from eulerbounds.surveys.values import identity, repeats
from eulerbounds.surveys.values.cells import SurveyCells
from eulerbounds.surveys.values.identity import LEAST_LINKS, links

MOST_SURVEYS = 150


def by_household(
    rows: pd.DataFrame,
    cells: SurveyCells,
    parts: dict[str, pd.Categorical],
    layout: Layout,
    ledger: Ledger,
) -> pd.DataFrame:
    """Sorted, and in whole years. A row without an id is a household of its own."""
    unnamed = ~identity.has_id(parts) if parts else np.ones(len(rows), dtype=bool)
    if (copies := _copies(rows, unnamed, cells, layout, ledger)).any():
        rows, parts = rows[~copies], {name: ids[~copies] for name, ids in parts.items()}
    rows.insert(0, "household", np.arange(len(rows)))
    if parts:
        named = identity.has_id(parts)
        if not named.all():
            cells.warn(layout.household[0], warning("rows_without_ids", rows=(~named).sum()))
        codes, ids = rows["household"].to_numpy(copy=True), {n: parts[n][named] for n in parts}
        codes[named] = len(rows) + identity.households(cells, ids, rows.loc[named, ["year", "age"]])
        rows["household"] = codes
        rows = repeats.one_row_each(
            identity.in_order(rows), cells, layout, ledger, others_stay=True
        )
        rows = identity.renumbered(rows)
        rows["year"] = waves_in_years(rows, cells, layout, ledger)
    return rows.assign(year=np.floor(rows["year"]).astype(np.int64))


def _copies(
    rows: pd.DataFrame, unnamed: np.ndarray, cells: SurveyCells, layout: Layout, ledger: Ledger
) -> np.ndarray:
    copies = np.zeros(len(rows), dtype=bool)
    if unnamed.any():
        copies[unnamed] = repeats.given_twice(rows if unnamed.all() else rows[unnamed])
        repeats.count_once(copies, rows["year"], cells, layout.year, ledger)
    return copies


def follows_households(rows: pd.DataFrame) -> bool:
    return bool(links(rows).any()) and not ids_are_reused(rows)


def comes_back(rows: pd.DataFrame) -> np.ndarray:
    """Whether each row but the last is followed by one with the same id in a later year."""
    return links(rows) & (np.diff(rows["year"]) > 0)


def ids_are_reused(rows: pd.DataFrame) -> bool:
    """Whether most ids that come back in a later year have an age that cannot be the same one's."""
    slips = np.abs(np.diff(rows["year"] - rows["age"]))[comes_back(rows)]
    return len(slips) >= LEAST_LINKS and bool((slips > 2).mean() > 0.5)


def survey_gaps(rows: pd.DataFrame, cells: SurveyCells, layout: Layout) -> tuple[int, ...]:
    """The years between consecutive surveys, the commonest first."""
    years = np.sort(rows["year"].unique())
    place = f"{cells.source}: column '{layout.year}'"
    if len(years) < 2:
        raise InputError(
            f"{place} has only the year {years[0]}. Cohorts are followed from one survey to the "
            "next, so name the files of several years."
        )
    if len(years) > MOST_SURVEYS:
        raise InputError(f"{place} has {len(years):,} different years. Name another as `year`.")
    gaps, counts = np.unique(np.diff(years), return_counts=True)
    return tuple(gaps[np.argsort(-counts, kind="stable")].tolist())
