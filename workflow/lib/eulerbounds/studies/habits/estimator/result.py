"""The habit model's estimates on one panel."""

from dataclasses import dataclass
from typing import Any, Self

import pandas as pd

from eulerbounds.exhibits.table import Table, number, numbers, span
from eulerbounds.exhibits.text import printable, wrapped
from eulerbounds.studies.habits.estimator.curvature import BOUNDS

SAMPLE = ["panel", "measure", "group"]
ESTIMATES = [*SAMPLE, "parameter", "estimate", "se", "ci_low", "ci_high", "unreliable"]
FITS = [
    *SAMPLE, "estimator", "households", "windows", "j", "freedom", "p", "unreliable", "doubts",
    *BOUNDS,
]  # fmt: skip


@dataclass(frozen=True, repr=False, eq=False)
class HabitResult:
    name: str
    columns: dict[str, str]
    estimates: pd.DataFrame
    fits: pd.DataFrame
    warnings: list[str]
    synthetic: bool
    college_groups: bool

    @classmethod
    def of(
        cls,
        name: str,
        columns: dict[str, str],
        estimates: list[dict[str, Any]],
        fits: list[dict[str, Any]],
        warnings: list[str],
        synthetic: bool = False,
        college_groups: bool = False,
    ) -> Self:
        tables = pd.DataFrame(estimates, columns=ESTIMATES), pd.DataFrame(fits, columns=FITS)
        return cls(name, columns, *tables, warnings, synthetic, college_groups)

    def __repr__(self) -> str:
        columns = "; ".join(f"{role}: {column}" for role, column in self.columns.items())
        parts = [f"The habit model: {printable(self.name)}\n{wrapped(f'Columns. {columns}')}"]
        samples = self.estimates.groupby(SAMPLE, sort=False)
        for fit, (_, rows) in zip(self.fits.itertuples(), samples, strict=True):
            cells = {
                "parameter": rows["parameter"],
                "estimate": numbers(rows["estimate"], "z.4f"),
                "se": numbers(rows["se"], "z.4f"),
                "95% interval": span(rows["ci_low"], rows["ci_high"]),
            }
            parts.append(f"{wrapped(fit_text(fit))}\n{Table(rows, cells, 1).plain()}")
        notes = ["The estimates assume that no borrowing limit binds."]
        notes += [f"warning: {warning}" for warning in self.warnings]
        return "\n\n".join([*parts, "\n".join(map(wrapped, notes))])


def fit_text(fit: Any) -> str:
    """Of a row of `fits`."""
    verdict = f" UNRELIABLE: {fit.doubts}." if fit.unreliable else ""
    test = f"J is {fit.j:.2f} (p = {fit.p:.3f})" if fit.freedom else "There is no J test"
    limits = f"{number(fit.inverse_ies_lower, '.1f')} and {number(fit.rra_lower, '.1f')}"
    curvature = (
        " At these estimates, the means of the inverse elasticity of intertemporal substitution "
        f"and of relative risk aversion are at least {limits}."
    )
    return (
        f"{fit.measure}, {fit.group}:{verdict} The {fit.estimator} estimator, on "
        f"{fit.windows:,.0f} windows of {fit.households:,.0f} households. {test}."
        + curvature
        * (not fit.unreliable and pd.notna(fit.rra_lower))
    )
