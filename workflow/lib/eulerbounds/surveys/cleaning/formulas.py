"""Which of the file's columns a clean panel was made from."""

import re

from eulerbounds.surveys.layouts import Layout, Sum
from eulerbounds.surveys.values.cells import SurveyCells


def described(
    cells: SurveyCells, sources: dict[str, Sum], layout: Layout
) -> tuple[dict[str, str], dict[str, str]]:
    """For each role, its columns as a formula, and the labels that the file gives them."""
    formulas, labels = {}, {}
    for role, parts in sources.items():
        if parts.names[0] not in cells:
            continue  # One group, for want of a column.
        formula = _sum(cells, parts, ", " if role == "household" else " + ")
        formula += " (in logs)" * getattr(parts, "log", False)
        if times := getattr(parts, "times", None):
            factors = formula, _sum(cells, times)
            formula = " × ".join(f"({one})" if re.search(" [+-] ", one) else one for one in factors)
        formulas[role] = formula
        found = {name: cells.table.header.get(cells.stored(name)[0]) for name in parts.names}
        named = [
            f"{name}: {label}" if len(found) > 1 else label
            for name, label in found.items()
            if label
        ]
        if named:
            labels[role] = "; ".join(named)
    if layout.year_offset:
        formulas["year"] += f" + {layout.year_offset}"
    for name in layout.time[1:]:
        formulas["year"] += f", {_own(cells, name)}"
    if layout.birth_year:
        formulas["age"] = f"year - {formulas['age']}"
    return formulas, labels


def _sum(cells: SurveyCells, parts: Sum, plus: str = " + ") -> str:
    added = plus.join(_own(cells, name) for name in parts.columns)
    return " - ".join([added, *(_own(cells, name) for name in parts.subtract)])


def _own(cells: SurveyCells, name: str) -> str:
    """A wide file has a column for each wave."""
    stored = cells.stored(name)
    return stored[0] if len(stored) == 1 else f"[{', '.join(stored)}]"
