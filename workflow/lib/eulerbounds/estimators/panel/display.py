"""A result as text for a terminal, and as a LaTeX table."""

import math
import textwrap
from typing import Any

import pandas as pd
from tabulate import tabulate

from eulerbounds.estimators.panel.tables import BoundsTables
from eulerbounds.tabular import latex_table


def summary_text(result: BoundsTables) -> str:
    options = result.options
    sections = [
        f"{_title(result)}\n{textwrap.fill(_method(result), 100)}",
        _plain(_formatted(result.estimates), text_columns=3),
        _plain(_interval_cells(result), text_columns=2),
    ]
    if options.rho is not None:
        sections.append(f"Bounds on θ at ρ = {options.rho:g}\n{_plain(_theta_cells(result), 2)}")
    if len(result.gmm):
        given = f"ρ = {options.rho:g}, β = {options.beta:g}, R = {options.interest:g}"
        sections.append(f"GMM bounds on θ at {given}\n{_plain(_formatted(result.gmm), 3)}")
    return "\n\n".join([*sections, diagnostics_text(result)])


def diagnostics_text(result: BoundsTables) -> str:
    """The sample flow, and the warnings."""
    columns = {}
    for measure, steps in result.flow.groupby("measure", sort=False):
        counts = [f"{-dropped:,}" for dropped in steps["dropped"]]
        counts[0], counts[-1] = (f"{count:,}" for count in steps["remaining"].iloc[[0, -1]])
        columns[measure] = pd.Series(counts, index=steps["step"].to_numpy())
    flow = pd.DataFrame(columns).reset_index(names="sample flow", allow_duplicates=True)
    warnings = "\n".join(f"warning: {_printable(text)}" for text in result.warnings)
    return "\n\n".join(filter(None, [_plain(flow, text_columns=1), warnings]))


def summary_latex(result: BoundsTables) -> str:
    cells = _interval_cells(result).drop(columns=["leave-one-out", "its F", "Anderson-Rubin"])
    for bound, rows in result.estimates.groupby("bound"):
        cells[bound] = [
            f"{_number(row.estimate)} ({_number(row.se_cluster)})" if row.se_cluster >= 0 else ""
            for row in rows.itertuples()
        ]
        cells.insert(cells.columns.get_loc(bound) + 1, f"pairs, {bound}", rows["n"].to_numpy())
    note = f"{_method(result)} Standard errors in parentheses are clustered by household."
    tables = [latex_table(cells, _title(result), note, text_columns=2)]
    if result.options.rho is not None:
        caption = f"Bounds on θ at ρ = {result.options.rho:g}: {_name(result)}"
        tables.append(latex_table(_theta_cells(result), caption, text_columns=2))
    if len(result.gmm):
        caption = f"GMM bounds on θ: {_name(result)}"
        tables.append(latex_table(_formatted(result.gmm), caption, text_columns=3))
    return "\n".join(tables)


def _name(result: BoundsTables) -> str:
    unlabelled = result.synthetic and "synthetic" not in result.name
    return result.name + (" (synthetic)" if unlabelled else "")


def _title(result: BoundsTables) -> str:
    return f"Bounds on θ/ρ: {_name(result)}"


def _method(result: BoundsTables) -> str:
    options = result.options
    mean = "leave-one-out mean" if options.leave_one_out else "mean"
    return (
        f"Lower: OLS, ages {options.split_age}-{options.max_age}. Upper: 2SLS, ages "
        f"{options.min_age}-{options.split_age}, instrumented by the {mean} change in children of "
        f"{options.cohort_width}-year cohorts. Both use {result.wave_gap}-year differences and "
        "year dummies."
    )


def _interval_cells(result: BoundsTables) -> pd.DataFrame:
    rows = result.intervals
    cells = _bound_cells(result, prefix="")
    cells["leave-one-out"] = rows["leave_out_upper"].map(_number)
    cells["its F"] = [_number(value, 1) for value in rows["leave_out_f"]]
    cells["Anderson-Rubin"] = list(map(_span, rows["ar_low"], rows["ar_high"]))
    cells["note"] = [
        ", ".join(flag for flag in ("crossed", "weak") if row[flag]) for _, row in rows.iterrows()
    ]
    return cells


def _theta_cells(result: BoundsTables) -> pd.DataFrame:
    return _bound_cells(result, prefix="theta_")


def _bound_cells(result: BoundsTables, prefix: str) -> pd.DataFrame:
    rows = result.intervals
    spans = map(_span, rows[f"{prefix}ci_low"], rows[f"{prefix}ci_high"])
    bounds = {bound: rows[prefix + bound].map(_number) for bound in ("lower", "upper")}
    interval = {f"{100 * result.options.level:g}% interval": list(spans)}
    return rows[["measure", "group"]].assign(**bounds, **interval)


def _formatted(table: pd.DataFrame) -> pd.DataFrame:
    cells = table.drop(columns="panel")
    for column in cells.select_dtypes(float):
        digits = 1 if column == "first_stage_f" else 3
        cells[column] = [_number(value, digits) for value in cells[column]]
    return cells


def _number(value: float, digits: int = 3) -> str:
    return "" if math.isnan(value) else f"{value:.{digits}f}"


def _span(low: float, high: float) -> str:
    return "" if math.isnan(low) else f"[{_number(low)}, {_number(high)}]"


def _printable(value: Any) -> str:
    """Control characters in a name must not steer the terminal."""
    return "".join(char if char >= " " else repr(char)[1:-1] for char in str(value))


def _plain(cells: pd.DataFrame, text_columns: int) -> str:
    alignment = ["left"] * text_columns + ["right"] * (cells.shape[1] - text_columns)
    body, header = cells.map(_printable).to_numpy().tolist(), list(map(_printable, cells.columns))
    return tabulate(body, header, disable_numparse=True, colalign=alignment)
