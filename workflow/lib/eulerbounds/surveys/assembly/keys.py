"""The household and the time by which rows of different files belong together."""

import numpy as np
import pandas as pd
import pyarrow as pa

from eulerbounds.notices import note, warning
from eulerbounds.surveys.assembly.kinds import ROSTER
from eulerbounds.surveys.formats.column import categories_of
from eulerbounds.surveys.layouts import Layout
from eulerbounds.surveys.ledger import Ledger
from eulerbounds.surveys.panel import NO_KEY
from eulerbounds.surveys.values import identity, timing
from eulerbounds.surveys.values.cells import SurveyCells


def keyed(
    cells: SurveyCells, layout: Layout, kinds: np.ndarray, ledger: Ledger
) -> tuple[SurveyCells, pd.DataFrame]:
    """The rows that have their keys, and the `household`, `year` and `kind` of each.

    Files of one of the `kinds` have the same columns. In a file that lacks a key, it is −1 or NaN.
    """
    kind = kinds[cells.files]
    parts = {
        name: _unpadded(cells, name, ids, kind)
        for name, ids in identity.id_parts(cells, layout).items()
    }
    pa.default_memory_pool().release_unused()  # Lowers the peak of memory.
    years, has_id = timing.calendar(cells, layout), identity.has_id(parts)
    lacking = (cells.has(layout.household[0]) & ~has_id) | (
        cells.has(layout.year) & np.isnan(years)
    )
    ledger.drop(NO_KEY, years, cells.filled(lacking), columns=layout.keys)
    if layout.members and (lost := cells.filled(lacking & (kind == ROSTER)).sum()):
        cells.table.warn(warning("people_without_keys", rows=lost))
    household = np.where(has_id, identity.combined(list(parts.values())), -1).astype(np.int32)
    rows = pd.DataFrame({"household": household, "year": years, "kind": kind}, copy=False)
    return chosen(cells, rows, ~lacking)


def chosen(
    cells: SurveyCells, rows: pd.DataFrame, keep: np.ndarray
) -> tuple[SurveyCells, pd.DataFrame]:
    return (cells, rows) if keep.all() else (cells.where(keep), rows[keep].reset_index(drop=True))


def key_of(household: np.ndarray, year: np.ndarray) -> np.ndarray:
    """One number for both, with the time to within a day. NaN is a time of its own."""
    key = np.rint(np.nan_to_num(year * 372, copy=False, nan=-4e6)).astype(np.int64)
    key += (household.astype(np.int64) + 1) << 24
    return key


def _unpadded(
    cells: SurveyCells, name: str, ids: pd.Categorical, kind: np.ndarray
) -> pd.Categorical:
    """Text has 007 where Stata has 7. They are one id, unless a single file has both."""
    if (bare := identity.plainly_spelt(ids.categories)) is None:
        return ids
    merged = categories_of(pa.array(bare.tolist()), ids.codes)
    spelt = pd.DataFrame({"file": cells.files, "id": ids.codes, "bare": merged.codes})
    if spelt.drop_duplicates().duplicated(["file", "bare"]).any():
        return ids
    if len(np.unique(kind)) > 1:
        first, second = identity.first_alike(ids.categories, bare)
        cells.warn(name, note("ids_matched_unpadded", first=first, second=second))
    return merged
