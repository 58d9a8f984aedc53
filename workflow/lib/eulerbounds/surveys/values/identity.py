"""Which rows are one household's, and which households one sampling cluster's."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow as pa

from eulerbounds.errors import InputError
from eulerbounds.notices import Notice, note, warning
from eulerbounds.surveys.formats.column import categories_of, is_single
from eulerbounds.surveys.layouts import CLUSTER, Layout
from eulerbounds.surveys.values.cells import SurveyCells

LEAST_LINKS = 20  # The households that it takes to tell how far apart two waves are.
_GROUPED = r"[1-9]\d{0,2}(?:[,. '’]\d{3})+"


def id_parts(cells: SurveyCells, layout: Layout) -> dict[str, pd.Categorical]:
    return {name: cells.ids(name) for name in layout.household}


def has_id(parts: dict[str, pd.Categorical]) -> np.ndarray:
    return np.all([ids.codes >= 0 for ids in parts.values()], axis=0)


def households(
    cells: SurveyCells, parts: dict[str, pd.Categorical], rows: pd.DataFrame
) -> np.ndarray:
    """A code for each of `rows`, which need a year and an age, in the order of the ids as text."""
    codes = combined(list(parts.values()))
    for name, ids in parts.items():
        if (bare := plainly_spelt(ids.categories)) is None:
            continue
        first, second = first_alike(ids.categories, bare)
        stripped = parts | {name: categories_of(pa.array(bare.tolist()), ids.codes)}
        merged = combined(list(stripped.values()))
        if are_one := _fit_together(rows.assign(household=merged), codes):
            parts, codes = stripped, merged
        cells.warn(name, warning("padded_ids", first=first, second=second, are_one=are_one))
    return codes


def plainly_spelt(ids: pd.Index) -> pd.Index | None:
    """Without leading zeros and thousands separators. None unless two ids differ only in those."""
    if not ids.str.contains(rf"(?:^|\D)0\d|^{_GROUPED}$").any():
        return None
    bare = ids.where(~ids.str.fullmatch(_GROUPED), ids.str.replace(r"\D", "", regex=True))
    bare = bare.str.replace(r"(^|\D)0+(\d)", r"\1\2", regex=True)
    return bare if bare.has_duplicates else None


def first_alike(names: pd.Index, plain: pd.Index) -> pd.Index:
    """Two of `names` whose `plain` forms are the same."""
    return names[plain == plain[plain.duplicated()][0]][:2]


def links(rows: pd.DataFrame) -> np.ndarray:
    """Whether each of the sorted rows but the last is followed by one of the same household."""
    return np.diff(rows["household"].to_numpy()) == 0


def cluster_codes(cells: SurveyCells, name: str) -> np.ndarray:
    codes = cells.ids(name).codes
    return np.where(codes < 0, np.nan, codes)


def first_clusters(rows: pd.DataFrame, cells: SurveyCells, name: str, followed: bool) -> np.ndarray:
    """Each row's cluster as a code from 0, or −1. A `followed` household keeps its first known."""
    own = rows[CLUSTER]
    first = own.groupby(rows["household"]).transform("first") if followed else own
    codes, clusters = pd.factorize(first.to_numpy(), sort=True)
    if len(clusters) < 2:
        raise InputError(
            f"{cells.source}: column '{name}' puts the households in {len(clusters)} clusters, and "
            "an interval needs many. Name another column as `cluster`, or leave it out."
        )
    if movers := rows["household"][(own - first).abs() > 0].nunique():
        cells.warn(name, note("cluster_movers", households=movers))
    return codes


def near_twins(role: str, names: pd.Index) -> Iterator[Notice]:
    plain = names.str.lower().str.rstrip(".")
    if plain.has_duplicates:
        first, second = first_alike(names, plain)
        yield warning("near_twins", role=role, first=first, second=second)


def combined(parts: list[pd.Categorical]) -> np.ndarray:
    codes = parts[0].codes.astype(np.int64)
    for part in parts[1:]:
        codes = pd.factorize(codes * len(part.categories) + part.codes, sort=True)[0]
    return codes


def _fit_together(rows: pd.DataFrame, apart: np.ndarray) -> bool:
    order = _order(rows)
    rows = rows.iloc[order]
    seams = links(rows) & (np.diff(apart[order]) != 0)
    clash = np.abs(np.diff(rows["year"] - rows["age"]))[seams] > 2
    return bool((np.diff(rows["year"])[seams] > 0).all() and clash.sum() <= 0.2 * seams.sum())


def rounded_id(cells: SurveyCells, name: str, ids: pd.Categorical) -> str | None:
    """One that has lost precision, in a spreadsheet or as a large float, if there is any."""
    if (rounded := ids.categories.str.fullmatch(r"\d[.,]\d{1,6}[eE]\+\d\d")).any():
        return ids.categories[rounded][0]
    for column in cells.columns[name]:
        limit = 2**24 if is_single(column.values) else 2**53
        if column.values.dtype.kind == "f" and column.values.abs().max() > limit:
            return f"{column.values.abs().max():.0f}"
    return None


def _order(rows: pd.DataFrame) -> np.ndarray:
    time, times = pd.factorize(rows["year"].to_numpy(), sort=True)
    keys, bits = rows["household"].to_numpy(np.int64) * len(times) + time, len(rows).bit_length()
    if int(keys.max()).bit_length() + bits > 63:
        return np.argsort(keys, kind="stable")
    # Sorting each key with its place in the low bits is several times as fast, and as stable.
    return np.sort(keys << bits | np.arange(len(rows))) & (2**bits - 1)


def in_order(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.iloc[_order(rows)]


def renumbered(rows: pd.DataFrame) -> pd.DataFrame:
    """With households and rows both counted from 0."""
    codes = pd.factorize(rows["household"].to_numpy())[0]
    return rows.assign(household=codes).reset_index(drop=True)


def were_floats(ids: pd.Categorical) -> bool:
    """Every long id is one that a float can hold, or ends in a zero past Excel's 15 digits."""
    numbers = pd.to_numeric(ids.categories, errors="coerce").to_numpy(float)
    long = numbers[numbers > 2**25]
    if len(long) <= 10:
        return False
    padded = ids.categories[numbers > 2**25].str.fullmatch(r"\d{15}0+").all()
    with np.errstate(over="ignore"):
        return bool(padded or ((long.astype(np.float32) == long).all() and (long % 10).any()))
