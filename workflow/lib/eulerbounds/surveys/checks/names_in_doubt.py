"""Columns whose names or labels say that they are not quite what the method needs."""

from collections.abc import Iterator

from eulerbounds.notices import Notice, warning
from eulerbounds.surveys.layouts import Layout, Measure
from eulerbounds.surveys.values import roles
from eulerbounds.surveys.values.cells import SurveyCells

# A band that ends below this age leaves out many of the children at home.
OLDEST_NEEDED = 13


def per_head(name: str, measure: Measure, cells: SurveyCells) -> Iterator[Notice]:
    for stored in () if measure.times else (cells.stored(one)[0] for one in measure.columns):
        if unit := roles.divided_by(stored, cells.table.header[stored]):
            yield warning("named_per_head", measure=name, unit=unit, name=stored)
            return


def some_children(cells: SurveyCells, layout: Layout) -> Iterator[Notice]:
    if len(layout.kids.names) > 1 or layout.members:
        return
    header, used = cells.table.header, cells.stored(layout.kids.columns[0])[0]
    band = roles.age_band(used, header[used])
    if band and (band[0] > 1 or band[1] < OLDEST_NEEDED):
        yield warning("some_children", name=used)


def another_age(cells: SurveyCells, layout: Layout) -> Iterator[Notice]:
    header, role = cells.table.header, "birth_year" if layout.birth_year else "age"
    used = cells.stored(layout.birth_year or layout.age)[0]
    if roles.is_the_wifes(used, header[used]):
        return
    hers = [
        name
        for name, label in header.items()
        if roles.fitness(role, name, label) and roles.is_the_wifes(name, label)
    ]
    if (
        len(cells.stored(layout.birth_year or layout.age)) == 1
    ):  # In a wide file, they are its waves.
        hers = hers or _lookalikes(role, used, header)
    if hers:
        yield warning("another_age", name=used, others=hers, setting=role)
    elif roles.is_the_husbands(used, header[used]):
        yield warning("husbands_age", name=used, setting=role)


def _lookalikes(role: str, used: str, header: dict[str, str]) -> list[str]:
    """Such as yob_b beside yob_a, where nothing says whose each is."""
    return [
        name
        for name, label in header.items()
        if name != used and name[:-1] == used[:-1] and roles.fitness(role, name, label)
        if label == header[used] and not roles.is_the_husbands(name, label)
    ]
