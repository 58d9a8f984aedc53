"""Matches the rows of files that have different columns, by household and year."""

from dataclasses import dataclass, replace
from itertools import chain, permutations

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError, listed, rows_text
from eulerbounds.notices import warning
from eulerbounds.surveys.assembly.keys import key_of
from eulerbounds.surveys.assembly.reading import RENAMED, short_names
from eulerbounds.surveys.layouts import Layout
from eulerbounds.surveys.ledger import Ledger
from eulerbounds.surveys.values import identity, repeats, wanted
from eulerbounds.surveys.values.cells import NOWHERE, SurveyCells

JOINED = "joined to a row of another file"
LOOKED_UP = "looked up by household or by year"
LEFT_OUT_ELSEWHERE = "its match in another file was left out above"


@dataclass(frozen=True)
class _Kind:
    """The rows of the files that have the same columns."""

    rows: pd.DataFrame  # Indexed by their place among the cells.
    seen: pd.DataFrame  # The rows of every kind, before any filter or rule left some out.
    columns: set[str]
    has_ids: bool
    has_years: bool
    has_dates: bool  # Whether a household has several within a year.

    @property
    def years(self) -> np.ndarray:
        return np.where(self.has_years, self.rows["year"], np.nan)

    def keys(self, rows: pd.DataFrame) -> np.ndarray:
        """The keys under which `rows` of any kind find their match in this kind."""
        household, year = rows["household"].to_numpy(), rows["year"].to_numpy()
        year = year if self.has_dates else np.floor(year)
        return key_of(household * self.has_ids, year if self.has_years else np.zeros(len(rows)))

    def find(self, rows: pd.DataFrame) -> np.ndarray:
        found = pd.Index(self.keys(self.rows)).get_indexer(self.keys(rows))
        return np.append(self.rows.index, NOWHERE)[found]

    def saw(self, rows: pd.DataFrame) -> np.ndarray:
        if rows.empty:
            return np.zeros(0, dtype=bool)
        own = self.seen[self.seen["kind"] == self.rows["kind"].iloc[0]]
        return pd.Index(self.keys(rows)).isin(pd.unique(self.keys(own)))


def joined(
    cells: SurveyCells, rows: pd.DataFrame, seen: pd.DataFrame, layout: Layout, ledger: Ledger
) -> SurveyCells:
    """A row for each household and time that has what the bounds need.

    Files with coarser keys, such as prices by year, are looked up, and add no rows.
    """
    kinds = [_kind(cells, own, seen, layout, ledger) for _, own in rows.groupby("kind")]
    if layout.drop_repeats:
        kinds = _without_repeaters(kinds, rows, ledger)
    has_dates = any(kind.has_dates for kind in kinds if kind.has_ids)
    main = [one for one in kinds if one.has_ids and one.has_years and one.has_dates == has_dates]
    others = [kind for kind in kinds if not any(kind is one for one in main)]
    if not main:
        names = " and ".join(map(repr, layout.keys))
        raise InputError(f"{cells.source}: no row has {names}. Check those columns.")
    if not has_dates and (dated := [kind for kind in others if kind.has_dates]):
        raise InputError(
            f"{cells.source}: the file with {listed(sorted(dated[0].columns))} has several rows a "
            "year, and the households' files have one. Give it one row for each year."
        )
    stacked = pd.concat([kind.rows for kind in main])
    is_joined = pd.Index(main[0].keys(stacked)).duplicated()
    base = stacked[~is_joined]
    if others:
        years = np.concatenate([kind.years for kind in others])
        ledger.drop(LOOKED_UP, years, np.ones(len(years), dtype=bool), "merge")
    ledger.drop(JOINED, stacked["year"], is_joined, "merge")
    kinds = main + others
    found = [kind.find(base) for kind in kinds]
    keep = _matched(cells, base, kinds, found, layout, ledger)
    base, found = base[keep], [places[keep] for places in found]
    places = {
        name: base.index.to_numpy()
        if name in layout.keys
        else _supplier(cells, name, found, layout)
        for name in cells.columns
        if name in wanted.in_panel(layout)
    }
    return cells.gathered({name: own for name, own in places.items() if own is not None})


def _kind(
    cells: SurveyCells, rows: pd.DataFrame, seen: pd.DataFrame, layout: Layout, ledger: Ledger
) -> _Kind:
    has_ids, has_years = bool(rows["household"].iloc[0] >= 0), bool(rows["year"].notna().iloc[0])
    rows = repeats.one_row_each(identity.in_order(rows.fillna(0)), cells, layout, ledger)
    within_a_year = identity.links(rows) & (np.diff(np.floor(rows["year"])) == 0)
    # The odd second interview in a calendar year does not make a file quarterly.
    has_dates = bool(within_a_year.sum() > 0.2 * len(rows))
    if within_a_year.any() and not has_dates:
        rows = repeats.one_row_each(rows.assign(year=np.floor(rows["year"])), cells, layout, ledger)
    columns = {name for name in cells.columns if cells.has(name)[rows.index].any()}
    return _Kind(rows, seen, columns - set(layout.keys), has_ids, has_years, has_dates)


def _without_repeaters(kinds: list[_Kind], rows: pd.DataFrame, ledger: Ledger) -> list[_Kind]:
    """A household that `drop_repeats` took out of one kind of file goes from all."""
    gone = np.concatenate(
        [
            np.setdiff1d(own["household"], kind.rows["household"])
            for kind, (_, own) in zip(kinds, rows.groupby("kind"), strict=True)
        ]
    )
    lost = [kind.rows["household"].isin(gone).to_numpy() for kind in kinds]
    if any(own.any() for own in lost):
        years = np.concatenate([kind.years for kind in kinds])
        ledger.drop("another file's row of such a household", years, np.concatenate(lost), "merge")
    kept = [replace(kind, rows=kind.rows[~own]) for kind, own in zip(kinds, lost, strict=True)]
    return [kind for kind in kept if len(kind.rows)]


def _matched(
    cells: SurveyCells,
    base: pd.DataFrame,
    kinds: list[_Kind],
    found: list[np.ndarray],
    layout: Layout,
    ledger: Ledger,
) -> np.ndarray:
    """The rows with an age, children, the filters' columns and some measure of consumption."""

    def has(name: str) -> np.ndarray:
        """Whether each row has a match in a kind of file that has the column in some wave."""
        there = [own >= 0 for kind, own in zip(kinds, found, strict=True) if name in kind.columns]
        return np.any([np.full(len(base), name in layout.keys), *there], axis=0)

    needs = _needs(layout)
    lacking = {
        need: ~np.any([np.all(list(map(has, names)), axis=0) for names in choices], axis=0)
        for need, choices in needs.items()
    }
    keep = ~np.any(list(lacking.values()), axis=0)
    explained = np.zeros(len(base), dtype=bool)
    for kind, own in zip(kinds, found, strict=True):
        explained[~keep] |= (own[~keep] < 0) & kind.saw(base[~keep])
    if explained.any():
        ledger.drop(LEFT_OUT_ELSEWHERE, base["year"], explained, "merge")
    unmatched, years = ~keep & ~explained, np.floor(base["year"].to_numpy())
    for need, without in lacking.items():
        if (own := unmatched & without).any():
            ledger.drop(f"no match in a file with {need}", years, own, "meant")
            whole = np.setdiff1d(years[own], years[~without])
            _require_same_columns(cells, kinds, whole, {*chain(*needs[need])}, layout)
            files = _files_of(cells, base.index[own], layout)
            found_none = {"need": need, "rows": own.sum(), "files": files, "waves": whole}
            cells.table.warn(warning("unmatched_rows", keys=layout.keys, **found_none))
            unmatched &= ~own
    if not keep.any():
        raise InputError(
            f"{cells.source}: the files match in no row. Check that "
            f"{' and '.join(map(repr, layout.keys))} mean the same in every file."
        )
    return keep


def _needs(layout: Layout) -> dict[str, list[tuple[str, ...]]]:
    """What a row must have, each with the sets of columns of which one will do."""
    single = (layout.birth_year or layout.age, *layout.kids.names)
    spending = [measure.names for measure in layout.consumption.values()]
    needs: dict[str, list[tuple[str, ...]]] = {name: [(name,)] for name in single}
    needs[" or ".join(layout.consumption)] = spending
    return needs | {
        rule.column: [(rule.column,)] for rule in layout.filters if rule.column not in needs
    }


def _require_same_columns(
    cells: SurveyCells, kinds: list[_Kind], years: np.ndarray, names: set[str], layout: Layout
) -> None:
    """A wave whose file has only some of the columns of another wave's may have renamed one."""
    essential = set(wanted.essential(layout))
    for kind, other in permutations(kinds, 2):
        own, rows = kind.columns & essential, kind.rows[np.floor(kind.rows["year"]).isin(years)]
        if own and own < other.columns and len(rows) and (absent := names & other.columns - own):
            raise InputError(
                f"{listed(_files_of(cells, rows.index, layout))}: no column '{min(absent)}', "
                f"which the files of other waves have. {RENAMED} Otherwise leave that wave out."
            )


def _files_of(cells: SurveyCells, rows: pd.Index, layout: Layout) -> list[str]:
    marked = np.zeros(len(cells), dtype=bool)
    marked[rows] = True
    return short_names(cells.sources(layout.household[0], marked))


def _supplier(
    cells: SurveyCells, name: str, found: list[np.ndarray], layout: Layout
) -> np.ndarray | None:
    """For each joined row, the file's row that gives it this column. Files must agree on it."""
    has = np.append(cells.has(name), False)
    if not (suppliers := [np.where(has[own], own, NOWHERE) for own in found if has[own].any()]):
        return np.full(len(found[0]), NOWHERE) if name in wanted.named(layout) else None
    chosen, *rivals = suppliers
    values = np.append(repeats.comparable(cells, name), np.nan) if rivals else np.empty(0)
    for rival in rivals:
        # A Stata float has seven digits.
        clash = np.abs(values[chosen] - values[rival]) > 1e-6 * np.abs(values[chosen])
        if clash.any():
            pair = repeats.rows_named(cells, name, chosen[clash][0], rival[clash][0])
            if name in wanted.named(layout):
                raise InputError(
                    f"{pair}: two files differ in column '{name}' for one household and year "
                    f"({rows_text(clash.sum())}). Leave one file out, or rename the column in one."
                )
            cells.warn(name, warning("files_differ", rows=clash.sum(), first=pair))
            return None
        chosen = np.where(np.isnan(values[chosen]) & (rival != NOWHERE), rival, chosen)
    return chosen
