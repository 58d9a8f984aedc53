"""How far apart a household's rows are, in whole years. The rows are sorted."""

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError, listed
from eulerbounds.notices import warning
from eulerbounds.surveys.formats.dates import CALENDAR
from eulerbounds.surveys.layouts import AS_CROSS_SECTIONS, OFFER_CROSS_SECTIONS, Layout
from eulerbounds.surveys.ledger import LOSSES, Ledger
from eulerbounds.surveys.values.cells import SurveyCells
from eulerbounds.surveys.values.identity import LEAST_LINKS, links

MOST_WAVES = 40  # A column of years in which none is higher may only number the waves.
ROUGHEST = 7  # Ages that miss by more years than this are of different people.
_FREQUENCIES = {2: "half-yearly", 3: "four-monthly", 4: "quarterly", 12: "monthly", 52: "weekly"}


def waves_in_years(
    rows: pd.DataFrame, cells: SurveyCells, layout: Layout, ledger: Ledger
) -> np.ndarray:
    """The `year` column, respaced where ages show that it only numbers the waves."""
    numbers = rows["year"].to_numpy()
    if layout.years or numbers.max() - layout.year_offset >= CALENDAR or (numbers % 1).any():
        return numbers
    wave, waves = pd.factorize(numbers, sort=True)
    aged = np.diff(rows["age"].to_numpy())
    adjacent = links(rows) & (np.diff(wave) == 1) & ~np.isnan(aged)
    steps = np.diff(waves)
    pace = _typical(aged[adjacent] / steps[wave[:-1][adjacent]])
    if np.isnan(pace) or pace < 0.06:
        if len(waves) > 1 and numbers.max() <= MOST_WAVES and not layout.cross_sections:
            cells.warn(layout.year, warning("waves_of_unknown_length"))
        return numbers
    if pace < 0.6:
        years = waves / _waves_a_year(pace)
    else:
        seen = pd.Series(aged[adjacent]).groupby(wave[:-1][adjacent]).agg(_typical)
        lengths = seen.reindex(range(len(steps))).to_numpy()
        clear = (np.abs(lengths - lengths.round()) < 0.35) & (lengths > 0.5)
        lengths = np.where(clear, lengths.round(), steps * round(pace))
        years = waves[0] + np.cumsum([0, *lengths])
    if (years == waves).all():
        return numbers
    apart = np.unique(np.diff(years).round(3))
    if (
        layout.wave_gap
        and pace > 0.6
        and not np.isin(np.diff(years[wave])[links(rows)], layout.wave_gap).any()
    ):
        cells.warn(layout.year, warning("waves_as_years", apart=apart))
        return numbers
    cells.warn(layout.year, warning("waves_by_ages", apart=apart))
    ledger.respace(waves, years)
    return years[wave]


def _waves_a_year(step: float) -> int:
    """The usual frequency that is nearest to waves `step` years apart."""
    return min(_FREQUENCIES, key=lambda count: abs(np.log(count * step)))


def _typical(changes: np.ndarray | pd.Series) -> float:
    """The mean without misreported ages, or NaN if the ages are too few or too rough."""
    if len(changes) < LEAST_LINKS:
        return np.nan
    distance = np.abs(changes - np.median(changes))
    if (near := distance <= 1.5).mean() > 0.7:
        return float(changes[near].mean())
    # Where people give their ages roughly, many households still show the distance.
    spread = np.quantile(distance, 0.7)
    usable = changes[distance <= 3 * spread]
    is_clear = spread <= ROUGHEST and usable.std() / np.sqrt(len(usable)) < 0.2
    return float(usable.mean()) if is_clear else np.nan


def yearly(rows: pd.DataFrame, cells: SurveyCells, layout: Layout, ledger: Ledger) -> pd.DataFrame:
    """Whole years: the calendar's, unless a household has two dates within one."""
    when, linked = rows["year"].to_numpy(), links(rows)
    years = np.floor(when)
    if not (linked & (np.diff(years) == 0)).any():
        return rows.assign(year=years.astype(np.int64))
    first = rows["year"].groupby(rows["household"].to_numpy()).transform("first").to_numpy()
    elapsed = np.round(when - first)
    rows = rows.assign(year=(np.floor(first) + elapsed).astype(np.int64))
    step = float(np.median(np.diff(when)[linked]))
    if step > 0.75:
        cells.warn(layout.year, warning("years_from_first_date"))
        return rows
    miss = np.abs(when - first - elapsed)
    nearest = pd.Series(miss).groupby([rows["household"].to_numpy(), elapsed]).transform("min")
    keep = (miss < 0.51 * step) & (miss == nearest.to_numpy())
    keep[1:] &= ~(keep[:-1] & linked & (np.diff(elapsed) == 0))
    frequency = _FREQUENCIES[_waves_a_year(step)]
    if not links(rows[keep]).any():
        raise InputError(
            f"{cells.source}, column '{layout.year}': the panel is {frequency}, and the bounds use "
            "differences over whole years. No household has two rows a year apart, so this survey "
            f"cannot give them as a panel. You can {AS_CROSS_SECTIONS}"
        )
    cells.warn(layout.year, warning("rows_within_years", frequency=frequency))
    ledger.drop("between a household's yearly rows", rows["year"], ~keep, "meant")
    return rows[keep]


def gap_counts(rows: pd.DataFrame) -> np.ndarray:
    """How many consecutive rows of a household are 0, 1, 2 and so on years apart."""
    return np.bincount(np.diff(rows["year"])[links(rows)])


def wave_gaps(
    rows: pd.DataFrame, stated: tuple[int, ...] | None, cells: SurveyCells, ledger: Ledger
) -> tuple[int, ...]:
    """The stated distances between a household's rows, the commonest first, or else that alone."""
    counts = gap_counts(rows)
    if not counts.any() and rows["year"].nunique() == 1 and len(ledger.waves) > 1:
        steps = listed(repr(tally.name) for tally in ledger.tallies if tally.nature in LOSSES)
        raise InputError(
            f"{cells.source}: of {len(ledger.waves)} waves only {rows['year'].iloc[0]} is left, "
            f"and the bounds need two. Check the steps that dropped rows: {steps}."
        )
    if not counts.any():
        raise InputError(
            f"{cells.source}: no household has two rows. The bounds need a panel, with one row for "
            f"each household and year. Check the household column. {OFFER_CROSS_SECTIONS}"
        )
    found = [gap for gap in np.argsort(-counts, kind="stable").tolist() if counts[gap]]
    if stated is None:
        return (found[0],)
    if absent := sorted(set(stated) - set(found)):
        if len(absent) == len(set(stated)):
            raise InputError(
                f"{cells.source}: no two consecutive rows of a household are "
                f"{listed(map(str, absent))} years apart. Remove wave_gap, or set it to the "
                f"commonest distance, {found[0]}."
            )
        cells.table.warn(warning("unmatched_gap", gaps=absent))
    return tuple(gap for gap in found if gap in stated)
