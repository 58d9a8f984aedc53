"""Columns whose names or labels say that they are not quite what the method needs."""

from collections.abc import Iterator

from eulerbounds.errors import listed
from eulerbounds.surveys.layouts import Layout, Measure
from eulerbounds.surveys.values import roles
from eulerbounds.surveys.values.cells import SurveyCells

NEEDS_THE_HOUSEHOLDS = (
    "The bounds need the whole household's spending, or they come out far too low. Multiply it "
    "back with `times` in a layout, as in `consumption: {columns: each, times: size}`, where "
    "`size` is the column that it was divided by."
)
# A band that ends below this age leaves out many of the children at home.
OLDEST_NEEDED = 13


def per_head(name: str, measure: Measure, cells: SurveyCells) -> Iterator[str]:
    for stored in () if measure.times else (cells.stored(one)[0] for one in measure.columns):
        if unit := roles.divided_by(stored, cells.table.header[stored]):
            finding = f"{name} seems to be per {unit}, as '{stored}' is named or labelled so."
            yield f"{finding} {NEEDS_THE_HOUSEHOLDS}"
            return


def some_children(cells: SurveyCells, layout: Layout) -> Iterator[str]:
    if len(layout.kids.names) > 1 or layout.members:
        return
    header, used = cells.table.header, cells.stored(layout.kids.columns[0])[0]
    band = roles.age_band(used, header[used])
    if band and (band[0] > 1 or band[1] < OLDEST_NEEDED):
        yield (
            f"Column '{used}' seems to count only some of the children, those in one age band. A "
            "child who outgrows it would count as leaving home. Add up the bands in a layout, as "
            "in `kids: [small, big]`."
        )


def another_age(cells: SurveyCells, layout: Layout) -> Iterator[str]:
    header, role = cells.table.header, "birth_year" if layout.birth_year else "age"
    used = cells.stored(layout.birth_year or layout.age)[0]
    if roles.is_the_wifes(used, header[used]):
        return
    hers = [
        repr(name)
        for name, label in header.items()
        if roles.fitness(role, name, label) and roles.is_the_wifes(name, label)
    ]
    if len(cells.stored(layout.birth_year or layout.age)) == 1:  # Or the others are its waves.
        hers = hers or list(map(repr, _lookalikes(role, used, header)))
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


def _lookalikes(role: str, used: str, header: dict[str, str]) -> list[str]:
    """Such as yob_b beside yob_a, where nothing says whose each is."""
    return [
        name
        for name, label in header.items()
        if name != used and name[:-1] == used[:-1] and roles.fitness(role, name, label)
        if label == header[used] and not roles.is_the_husbands(name, label)
    ]
