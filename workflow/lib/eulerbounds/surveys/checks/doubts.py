"""What looks wrong in a clean panel, though it could be right."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from eulerbounds.notices import Notice, gathered, note, warning
from eulerbounds.surveys.checks import names_in_doubt
from eulerbounds.surveys.cleaning.cross_sections import ids_are_reused
from eulerbounds.surveys.formats.dates import CALENDAR
from eulerbounds.surveys.layouts import Layout
from eulerbounds.surveys.panel import logs, real
from eulerbounds.surveys.values import roles
from eulerbounds.surveys.values.amounts import WILD_RATIO, looks_like_logs, wildness
from eulerbounds.surveys.values.cells import SurveyCells
from eulerbounds.surveys.values.identity import LEAST_LINKS, links, near_twins, rounded_id

FEW_PAIRS = 0.005
LEAST_FALL = 0.04  # Of log consumption when a child arrives, for it to look like a share.
MOST_MEMBERS = 20
WILD = "wild_values"


def doubts(
    rows: pd.DataFrame, cells: SurveyCells, ids: dict[str, pd.Categorical], layout: Layout
) -> Iterator[Notice]:
    for name, values in ids.items():
        if example := rounded_id(cells, name, values):
            yield warning("rounded_ids", name=name, example=example)
        yield from near_twins("household", values.categories)
    yield from _copies_under_other_ids(next(iter(layout.consumption)), rows, layout)
    yield from gathered(_wild_values(rows, layout))
    for name, measure in layout.consumption.items():
        if per_head := list(names_in_doubt.per_head(name, measure, cells)):
            yield from per_head
        elif not (layout.cross_sections or measure.times):
            yield from _falls_with_children(name, rows)
        stored = cells.stored(measure.columns[0])[0]
        named_so = roles.says_logs(stored, cells.table.header[stored])
        if not measure.log and looks_like_logs(rows[name].to_numpy(), named_so):
            yield warning("looks_like_logs", measure=name, median=rows[name].median())
    yield from names_in_doubt.some_children(cells, layout)
    yield from near_twins("group", rows["group"].cat.categories)
    if layout.cross_sections:
        yield from _of_cross_sections(rows, layout)
    else:
        yield from _ages_out_of_step(rows, layout)
        yield from _no_age_a_wave_before(rows, layout)
        yield from names_in_doubt.another_age(cells, layout)
    if layout.bpp2008 and "nondurable" in rows and rows["nondurable"][rows["year"] < 1980].count():
        yield warning("imputed_before_1980")


def _wild_values(rows: pd.DataFrame, layout: Layout) -> Iterator[Notice]:
    for name in layout.consumption:
        if (distance := wildness(real(rows, name))).any():
            value, year = rows[name].iloc[distance.argmax()], rows["year"].iloc[distance.argmax()]
            count = np.count_nonzero(distance)
            yield warning(WILD, ratio=WILD_RATIO).on(
                measure=name, count=count, value=value, year=year
            )


def _of_cross_sections(rows: pd.DataFrame, layout: Layout) -> Iterator[Notice]:
    if rows["year"].max() < CALENDAR and not (layout.years or layout.year_offset):
        yield warning("surveys_as_years", name=layout.year, years=np.sort(rows["year"].unique()))
    if ids_are_reused(rows):
        yield note("ids_reused", ids=layout.household, year=layout.year)
    if repeats := (links(rows) & (np.diff(rows["year"]) == 0)).sum():
        yield warning("repeats_within_a_year", ids=layout.household, rows=repeats)


def _no_age_a_wave_before(rows: pd.DataFrame, layout: Layout) -> Iterator[Notice]:
    """Only a pair's later row needs an age, but an earlier one without may be of a man alone.

    That is likely if 0, the usual code for no wife, is listed, or if such pairs grow otherwise.
    """
    is_known = rows["age"].notna().to_numpy()
    pairs = links(rows) & is_known[1:]
    if not (ageless := pairs & ~is_known[:-1]).any():
        return
    growth = pd.Series(np.diff(logs(rows[next(iter(layout.consumption))])))
    own, others = growth[ageless].dropna(), growth[pairs & ~ageless]
    differs = abs(own.mean() - others.mean()) * np.sqrt(len(own)) > 3 * others.std()
    if differs or "0" in layout.missing.get(layout.age, ()):
        notice = warning("no_age_a_wave_before", pairs=ageless.sum())
        yield notice.as_note() if ageless.sum() < FEW_PAIRS * pairs.sum() else notice


def _ages_out_of_step(rows: pd.DataFrame, layout: Layout) -> Iterator[Notice]:
    """Ages that are out of step for everyone. Cleaning has already split single households."""
    elapsed, aged = np.diff(rows["year"]), np.diff(rows["age"])
    known = links(rows) & ~np.isnan(aged)
    if known.sum() < LEAST_LINKS:
        return
    pace, slips = aged[known].sum() / elapsed[known].sum(), (elapsed - aged)[known]
    columns = {"ids": layout.household, "year": layout.year, "age": layout.age}
    if abs(pace - 1) > 0.3:
        yield warning("ageing_at_odd_pace", pace=pace, **columns)
    elif (np.abs(slips) > 2).any():
        waves = pd.Series(slips).groupby(rows["year"].to_numpy()[1:][known]).median()
        if len(off := waves[waves.abs() > 2]):
            yield warning("ages_out_of_step", waves=off.index, **columns)


def _falls_with_children(name: str, rows: pd.DataFrame) -> Iterator[Notice]:
    """A household does not spend much less on gaining a child, but each member may get less."""
    growth, change = np.diff(logs(rows[name])), np.diff(rows["kids"])
    known = links(rows) & np.isfinite(growth)
    arrivals, others = growth[known & (change > 0)], growth[known & (change == 0)]
    if min(len(arrivals), len(others)) < LEAST_LINKS:
        return
    fall = others.mean() - arrivals.mean()
    error = np.sqrt(arrivals.var() / len(arrivals) + others.var() / len(others))
    if fall - 2 * error > LEAST_FALL:
        yield warning("falls_with_children", measure=name, fall=fall)


def _copies_under_other_ids(name: str, rows: pd.DataFrame, layout: Layout) -> Iterator[Notice]:
    """Rows with different ids but the same amounts and children, as a household's members have.

    Round amounts also coincide by chance, but then as often between rows whose children differ.
    """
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
        yield warning("rows_are_people", measure=name, share=copied / len(alike))
