"""A result as text for a terminal, and as a LaTeX table."""

import math

import pandas as pd

from eulerbounds.estimators.panel.sentences import (
    columns_used,
    headline,
    inequality_method,
    label,
    papers_method,
)
from eulerbounds.estimators.panel.tables import OURS, PAPERS, BoundsTables
from eulerbounds.estimators.plain_text import plain_table, printable, wrapped
from eulerbounds.tabular import latex_table


def summary_text(result: BoundsTables) -> str:
    options = result.options
    sections = [
        f"{OURS} on θ/ρ: {printable(label(result))}\n{headline_text(result)}",
        plain_table(_inequality_cells(result), text_columns=2),
        wrapped(inequality_method(result)),
        f"{PAPERS} on θ/ρ\n{wrapped(papers_method(result))}",
        plain_table(_formatted(result.estimates), text_columns=3),
        plain_table(_interval_cells(result), text_columns=2),
    ]
    if options.rho is not None:
        cells = plain_table(_theta_cells(result), 2)
        sections.append(f"{PAPERS} on θ at ρ = {options.rho:g}\n{cells}")
    if len(result.gmm):
        given = f"ρ = {options.rho:g}, " + (
            "with Z demeaned for noise of unknown law"
            if options.noise == "unknown"
            else f"β = {options.beta:g}, R = {options.interest:g}"
        )
        sections.append(
            f"The paper's GMM bounds on θ at {given}\n{plain_table(gmm_cells(result), 3)}"
        )
    return "\n\n".join([*sections, diagnostics_text(result)])


def headline_text(result: BoundsTables) -> str:
    return wrapped(headline(result))


def diagnostics_text(result: BoundsTables) -> str:
    """The columns used, the sample flow, and the warnings."""
    columns = {}
    for measure, steps in result.flow.groupby("measure", sort=False):
        counts = [f"{-dropped:,}" for dropped in steps["dropped"]]
        counts[0], counts[-1] = (f"{count:,}" for count in steps["remaining"].iloc[[0, -1]])
        columns[measure] = pd.Series(counts, index=steps["step"].to_numpy())
    flow = pd.DataFrame(columns).reset_index(names="sample flow", allow_duplicates=True)
    warnings = "\n".join(f"warning: {printable(text)}" for text in result.warnings)
    sections = [wrapped(columns_used(result)), plain_table(flow, text_columns=1), warnings]
    return "\n\n".join(filter(None, sections))


def summary_latex(result: BoundsTables) -> str:
    cells = _interval_cells(result).drop(columns=["leave-one-out", "its F", "Anderson-Rubin"])
    for bound, rows in result.estimates.groupby("bound"):
        cells[bound] = [
            f"{_number(row.estimate)} ({_number(row.se_cluster)})" if row.se_cluster >= 0 else ""
            for row in rows.itertuples()
        ]
        cells.insert(cells.columns.get_loc(bound) + 1, f"pairs, {bound}", rows["n"].to_numpy())
    name, ours = (
        label(result),
        f"{headline(result)} {inequality_method(result)} {columns_used(result)}",
    )
    note = f"{papers_method(result)} Standard errors in parentheses are clustered by household."
    tables = [
        latex_table(_inequality_cells(result), f"{OURS} on θ/ρ: {name}", ours, text_columns=2),
        latex_table(cells, f"{PAPERS} on θ/ρ: {name}", note, text_columns=2),
    ]
    if result.options.rho is not None:
        caption = f"{PAPERS} on θ at ρ = {result.options.rho:g}: {name}"
        tables.append(latex_table(_theta_cells(result), caption, text_columns=2))
    if len(result.gmm):
        caption = f"The paper's GMM bounds on θ: {name}"
        tables.append(latex_table(gmm_cells(result), caption, text_columns=3))
    return "\n".join(tables)


def _inequality_cells(result: BoundsTables) -> pd.DataFrame:
    rows, rho = result.inequality, result.options.rho
    cells = _bound_cells(rows, result.options.level)
    if rho is not None:
        spans = map(_span, rho * rows["ci_low"], rho * rows["ci_high"])
        cells[f"for θ at ρ = {rho:g}"] = list(spans)
    left_out = (
        (~result.cells["used"]).groupby([result.cells["measure"], result.cells["group"]]).sum()
    )
    cells["cells"] = rows["cells"]
    cells["left out"] = [left_out.get((row.measure, row.group), 0) for row in rows.itertuples()]
    return _with_truth(cells, result)


def _with_truth(cells: pd.DataFrame, result: BoundsTables, scale: float = 1) -> pd.DataFrame:
    return cells if result.truth is None else cells.assign(truth=_number(scale * result.truth))


def _interval_cells(result: BoundsTables) -> pd.DataFrame:
    rows = result.intervals
    cells = _with_truth(_bound_cells(rows, result.options.level), result)
    cells["leave-one-out"] = rows["leave_out_upper"].map(_number)
    cells["its F"] = [_number(value, 1) for value in rows["leave_out_f"]]
    cells["Anderson-Rubin"] = list(map(_span, rows["ar_low"], rows["ar_high"]))
    cells["note"] = [
        ", ".join(flag for flag in ("crossed", "weak") if row[flag]) for _, row in rows.iterrows()
    ]
    return cells


def _theta_cells(result: BoundsTables) -> pd.DataFrame:
    cells = _bound_cells(result.intervals, result.options.level, prefix="theta_")
    return _with_truth(cells, result, result.options.rho or 1)


def gmm_cells(result: BoundsTables) -> pd.DataFrame:
    noise = result.options.noise
    unused = ["noise"] * (noise in (None, "unknown")) + ["noise_se"] * (noise != "estimate")
    return _with_truth(_formatted(result.gmm.drop(columns=unused)), result, result.options.rho or 1)


def _bound_cells(rows: pd.DataFrame, level: float, prefix: str = "") -> pd.DataFrame:
    spans = map(_span, rows[f"{prefix}ci_low"], rows[f"{prefix}ci_high"])
    bounds = {bound: rows[prefix + bound].map(_number) for bound in ("lower", "upper")}
    interval = {f"{100 * level:g}% interval": list(spans)}
    return rows[["measure", "group"]].assign(**bounds, **interval)


def _formatted(table: pd.DataFrame) -> pd.DataFrame:
    cells = table.drop(columns="panel")
    for column in cells.select_dtypes(float):
        digits = {"first_stage_f": 1, "noise": 4, "noise_se": 4}.get(column, 3)
        cells[column] = [_number(value, digits) for value in cells[column]]
    return cells


def _number(value: float, digits: int = 3) -> str:
    return "" if math.isnan(value) else f"{value:.{digits}f}"


def _span(low: float, high: float) -> str:
    return "" if math.isnan(low) else f"[{_number(low)}, {_number(high)}]"
