"""What looks wrong in a clean panel, though it could be right."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from eulerbounds.errors import listed
from eulerbounds.surveys.checks import names_in_doubt
from eulerbounds.surveys.cleaning import cross_sections
from eulerbounds.surveys.cleaning.spacing import LEAST_LINKS
from eulerbounds.surveys.layouts import Layout
from eulerbounds.surveys.panel import logs
from eulerbounds.surveys.values import roles
from eulerbounds.surveys.values.amounts import WILD_RATIO, looks_like_logs
from eulerbounds.surveys.values.cells import SurveyCells
from eulerbounds.surveys.values.identity import links, near_twins

# A wave is off if the typical household's real consumption changes by this factor.
OFF_LEVEL = 1.5
LEAST_FALL = 0.04  # Of log consumption when a child arrives, for it to look like a share.
MOST_MEMBERS = 20


def doubts(rows: pd.DataFrame, cells: SurveyCells, layout: Layout) -> Iterator[str]:
    yield from _copies_under_other_ids(next(iter(layout.consumption)), rows, layout)
    for name, measure in layout.consumption.items():
        if per_head := list(names_in_doubt.per_head(name, measure, cells)):
            yield from per_head
        elif not (layout.cross_sections or measure.times):
            yield from _falls_with_children(name, rows)
        yield from _wild_values(name, rows[name], rows["year"])
        stored = cells.stored(measure.columns[0])[0]
        named_so = roles.says_logs(stored, cells.table.header[stored])
        if not measure.log and looks_like_logs(rows[name].to_numpy(), named_so):
            yield (
                f"{name}: the values are small and bunched around {rows[name].median():.3g}, as "
                "logarithms would be. If they are logs, write "
                f"`consumption: {{columns: {measure.columns[0]}, log: true}}` in a layout."
            )
        yield from _waves_off_level(name, rows, layout)
    yield from names_in_doubt.some_children(cells, layout)
    yield from near_twins("group", rows["group"].cat.categories)
    if layout.cross_sections:
        yield from cross_sections.doubts(rows, layout)
    else:
        yield from _ages_out_of_step(rows, layout)
        yield from names_in_doubt.another_age(cells, layout)
    if layout.bpp2008 and "nondurable" in rows and rows["nondurable"][rows["year"] < 1980].count():
        yield (
            "nondurable: the CEX starts in 1980, so the earlier years are imputed with the "
            "budget elasticity of 1992."
        )


def _wild_values(name: str, values: pd.Series, years: pd.Series) -> Iterator[str]:
    positive = values[values > 0]
    if positive.empty:
        return
    median = positive.median()
    distance = np.abs(np.log(positive / median))
    if wild := int((distance > np.log(WILD_RATIO)).sum()):
        worst = distance.idxmax()
        yield (
            f"{name}: {wild:,} wild value{'s' * (wild > 1)}. The wildest is "
            f"{_amount(values[worst])}, in {years[worst]}. Correct them, or set `missing`."
        )


def _medians_by_year(values: np.ndarray, years: np.ndarray) -> pd.Series:
    known = np.isfinite(values)
    by_year = pd.Series(values[known]).groupby(years[known])
    return by_year.median()[by_year.size() >= LEAST_LINKS]


def _waves_off_level(name: str, rows: pd.DataFrame, layout: Layout) -> Iterator[str]:
    real, years = logs(rows[name] / rows.get("price", 1.0)), rows["year"].to_numpy()
    if layout.cross_sections:
        typical = _medians_by_year(real, years).diff()
    else:
        typical = _medians_by_year(np.where(links(rows), np.diff(real), np.nan), years[1:])
    if len(off := typical[typical.abs() > np.log(OFF_LEVEL)]):
        changes = listed(f"{np.exp(change):.3g} in {year}" for year, change in off.items())
        yield (
            f"{name}: a wave's level is far from the rest. The typical household has its amount of "
            f"the wave before times {changes}. If the period or the currency differs, as with "
            "weekly amounts among yearly ones, rescale with a `price` column, or leave the wave "
            "out with `filters`."
        )


def _ages_out_of_step(rows: pd.DataFrame, layout: Layout) -> Iterator[str]:
    """Where they all are. Single jumps have ended their households by now."""
    elapsed, aged = np.diff(rows["year"]), np.diff(rows["age"])
    known = links(rows) & ~np.isnan(aged)
    if known.sum() < LEAST_LINKS:
        return
    pace, slips = aged[known].sum() / elapsed[known].sum(), (elapsed - aged)[known]
    check = (
        f"Check that '{', '.join(layout.household)}' follows one household, that '{layout.year}' "
        f"counts years, and that '{layout.age}' is the age then."
    )
    if abs(pace - 1) > 0.3:
        yield f"Age rises by {pace:.2g} a year. {check}"
    elif (np.abs(slips) > 2).any():
        waves = pd.Series(slips).groupby(rows["year"].to_numpy()[1:][known]).median()
        if len(off := waves[waves.abs() > 2]):
            yield f"Age and year move out of step up to {listed(map(str, off.index))}. {check}"


def _falls_with_children(name: str, rows: pd.DataFrame) -> Iterator[str]:
    """A household does not spend much less on gaining a child, but each member may get less."""
    growth, change = np.diff(logs(rows[name])), np.diff(rows["kids"])
    known = links(rows) & np.isfinite(growth)
    arrivals, others = growth[known & (change > 0)], growth[known & (change == 0)]
    if min(len(arrivals), len(others)) < LEAST_LINKS:
        return
    fall = others.mean() - arrivals.mean()
    error = np.sqrt(arrivals.var() / len(arrivals) + others.var() / len(others))
    if fall - 2 * error > LEAST_FALL:
        yield (
            f"{name} may be per head or per adult equivalent: it falls by {fall:.2f} log points "
            f"when a child arrives. {names_in_doubt.NEEDS_THE_HOUSEHOLDS}"
        )


def _copies_under_other_ids(name: str, rows: pd.DataFrame, layout: Layout) -> Iterator[str]:
    """Round amounts also coincide by chance, but then as often among those with other children."""
    amount = rows[name].to_numpy()
    shared = {"year": rows["year"].to_numpy(), "amount": amount}
    usable = (amount > 0) & rows["kids"].notna().to_numpy()
    if not layout.cross_sections:
        shared["before"] = np.append(np.nan, np.where(links(rows), amount[:-1], np.nan))
        usable &= shared["before"] > 0
    if (step := len(rows) // 200_000) > 1:  # Chosen by amount, so that copies stay together.
        usable &= pd.util.hash_array(amount) % step == 0
    alike = pd.DataFrame(shared | {"kids": rows["kids"].to_numpy()})[usable]
    with_amounts = alike.groupby(list(shared))["kids"].transform("size")
    with_kids_too = alike.groupby([*shared, "kids"])["kids"].transform("size")
    copied = int(with_kids_too.between(2, MOST_MEMBERS).sum())
    by_chance = int((with_amounts > with_kids_too).sum())
    if copied > max(0.1 * len(alike), 3 * by_chance, LEAST_LINKS) and alike["kids"].nunique() > 1:
        yield (
            f"There seems to be a row for each person, and not for each household: "
            f"{copied / len(alike):.0%} have the same year, children and {name} as a row with "
            "another id. A household then counts several times, so the intervals are too short, "
            "and men's ages may be used. Keep the wife's rows with `filters`, or name the "
            "household's id and describe the people with `members`."
        )


def _amount(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
