"""What looks wrong in a clean panel, though it could be right."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from eulerbounds.errors import listed, rows_text
from eulerbounds.surveys import cross_sections, roles
from eulerbounds.surveys.amounts import WILD_RATIO
from eulerbounds.surveys.cells import Cells
from eulerbounds.surveys.identity import near_twins
from eulerbounds.surveys.layouts import AS_CROSS_SECTIONS, Layout
from eulerbounds.surveys.panel import logs
from eulerbounds.surveys.spacing import LEAST_LINKS, links

# A wave is off if the typical household's real consumption changes by this factor.
OFF_LEVEL = 1.5


def doubts(rows: pd.DataFrame, cells: Cells, layout: Layout) -> Iterator[str]:
    for name, measure in layout.consumption.items():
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
    yield from near_twins("group", rows["group"].cat.categories)
    if layout.cross_sections:
        yield from cross_sections.doubts(rows, layout)
    else:
        yield from _ages_out_of_step(rows, layout)
        yield from _another_age(cells, layout)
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


def looks_like_logs(values: np.ndarray, named_so: bool = False) -> bool:
    """Amounts in any unit are positive, widely spread and skewed. Their logs are none of these."""
    values = values[:: 1 + len(values) // 100_000]
    if len(values := values[np.isfinite(values) & (values != 0)]) < LEAST_LINKS:
        return False
    low, middle, high = np.quantile(values, [0.05, 0.5, 0.95])
    if abs(middle) > 30 or not 0 < high - low < 8:
        return False
    negative = ((values < 0) & (values % 1 > 0)).mean() > 0.01
    symmetric = (high + low - 2 * middle) / (high - low) < 0.12
    return bool(named_so or negative or symmetric or high - low < 0.5 * middle)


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
    linked, elapsed, aged = links(rows), np.diff(rows["year"]), np.diff(rows["age"])
    slips = np.abs(elapsed - aged)[linked]
    jumps = int((slips > 2).sum())
    known = linked & ~np.isnan(aged)
    pace = aged[known].sum() / elapsed[known].sum() if known.sum() >= LEAST_LINKS else 1
    ids = ", ".join(layout.household)
    check = f"Check that '{ids}' follows one household and '{layout.year}' counts years"
    # A slip of decades is a code or a placeholder date, however rare it is.
    if jumps > 0.01 * len(slips) or (slips > 20).any():
        finding = f"Age and year move more than two years out of step in {rows_text(jumps)}."
        offer = f" If each survey numbers its own households, {AS_CROSS_SECTIONS}"
        yield f"{finding} {check}." + offer * cross_sections.ids_are_reused(rows)
    elif abs(pace - 1) > 0.3:
        yield f"Age rises by {pace:.2g} a year. {check}, and that '{layout.age}' is the age then."


def _another_age(cells: Cells, layout: Layout) -> Iterator[str]:
    header, role = cells.table.header, "birth_year" if layout.birth_year else "age"
    used = cells.stored(layout.birth_year or layout.age)[0]
    if roles.is_the_wifes(used, header[used]):
        return
    hers = [
        repr(name)
        for name, label in header.items()
        if roles.fitness(role, name, label) and roles.is_the_wifes(name, label)
    ]
    if hers or roles.is_the_husbands(used, header[used]):
        doubt = (
            f"though the file also has {listed(hers)}"
            if hers
            else "which seems to be a man's or the head's"
        )
        yield (
            f"The age is from '{used}', {doubt}. The method needs the wife's: name it with "
            f"--{role.replace('_', '-')}, or as `{role}` in a layout."
        )


def _amount(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
