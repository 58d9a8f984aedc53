"""How far apart a household's rows are, in whole years. The rows are sorted."""

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError, listed
from eulerbounds.surveys.layouts import AS_CROSS_SECTIONS, OFFER_CROSS_SECTIONS, Layout
from eulerbounds.surveys.panel import Drop
from eulerbounds.surveys.values.cells import SurveyCells
from eulerbounds.surveys.values.identity import links
from eulerbounds.surveys.values.timing import CALENDAR

LEAST_LINKS = 20  # The households that it takes to tell how far apart two waves are.
MOST_WAVES = 40  # A column of years in which none is higher may only number the waves.
ROUGHEST = 7  # Ages that miss by more years than this are of different people.
_FREQUENCIES = {2: "half-yearly", 3: "four-monthly", 4: "quarterly", 12: "monthly", 52: "weekly"}


def waves_in_years(rows: pd.DataFrame, cells: SurveyCells, layout: Layout) -> np.ndarray:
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
            cells.warn(
                layout.year,
                "it seems to hold wave numbers, and the ages do not show how far apart the waves "
                "are. Each step counts as one year. If that is wrong, so are the bounds: give each "
                "wave's year under `years` in a layout.",
            )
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
    apart = " or ".join(f"{length:.2g}" for length in np.unique(np.diff(years).round(3)))
    finding = f"it holds wave numbers, and by the ages the years between waves are {apart}."
    remedy = "Give each wave's year under `years` in a layout"
    if (
        layout.wave_gap
        and pace > 0.6
        and not np.isin(np.diff(years[wave])[links(rows)], layout.wave_gap).any()
    ):
        cells.warn(layout.year, f"{finding} With this `wave_gap`, each counts as a year. {remedy}.")
        return numbers
    cells.warn(layout.year, f"{finding} They were counted so. {remedy} to confirm that.")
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


def yearly(
    rows: pd.DataFrame, cells: SurveyCells, layout: Layout, drops: list[Drop]
) -> pd.DataFrame:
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
        cells.warn(
            layout.year,
            "some households have two dates in one calendar year, so years were counted from each "
            "household's first date. If the file has a column for the wave's year, name that.",
        )
        return rows
    miss = np.abs(when - first - elapsed)
    nearest = pd.Series(miss).groupby([rows["household"].to_numpy(), elapsed]).transform("min")
    keep = (miss < 0.51 * step) & (miss == nearest.to_numpy())
    keep[1:] &= ~(keep[:-1] & linked & (np.diff(elapsed) == 0))
    frequency = _FREQUENCIES[_waves_a_year(step)]
    finding = f"the panel is {frequency}, and the bounds use differences over whole years."
    if not links(rows[keep]).any():
        raise InputError(
            f"{cells.source}, column '{layout.year}': {finding} No household has two rows a year "
            f"apart, so this survey cannot give them as a panel. You can {AS_CROSS_SECTIONS}"
        )
    cells.warn(
        layout.year,
        f"{finding} Each household's first row was kept, and those whole years after it.",
    )
    drops.append(("between a household's yearly rows", int((~keep).sum())))
    return rows[keep]


def gap_counts(rows: pd.DataFrame) -> np.ndarray:
    """How many consecutive rows of a household are 0, 1, 2 and so on years apart."""
    return np.bincount(np.diff(rows["year"])[links(rows)])


def wave_gaps(
    rows: pd.DataFrame, stated: tuple[int, ...] | None, cells: SurveyCells
) -> tuple[int, ...]:
    """The stated distances between a household's rows, the commonest first, or else that alone."""
    counts = gap_counts(rows)
    if not counts.any():
        raise InputError(
            f"{cells.source}: no household has two rows. The bounds need a panel, with one row for "
            f"each household and year. Check the household column. {OFFER_CROSS_SECTIONS}"
        )
    found = [gap for gap in np.argsort(-counts, kind="stable").tolist() if counts[gap]]
    if stated is None:
        return (found[0],)
    if absent := sorted(set(stated) - set(found)):
        finding = (
            f"no two consecutive rows of a household are {listed(map(str, absent))} years apart"
        )
        if len(absent) == len(set(stated)):
            raise InputError(
                f"{cells.source}: {finding}. Remove wave_gap, or set it to the commonest "
                f"distance, {found[0]}."
            )
        cells.table.warn(f"wave_gap: {finding}.")
    return tuple(gap for gap in found if gap in stated)
