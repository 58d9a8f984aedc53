"""A result in full: as text for a terminal, and as LaTeX tables."""

import math

import pandas as pd

from eulerbounds.estimators.panel.sentences import (
    clustering,
    columns_used,
    headline,
    how_to_read,
    inequality_method,
    label,
    papers_method,
    sample_used,
)
from eulerbounds.estimators.panel.tables import OURS, PAPERS, WHY_NO_PAPERS, BoundsTables
from eulerbounds.estimators.plain_text import plain_table, printable, wrapped
from eulerbounds.tabular import latex_table


def details_text(result: BoundsTables) -> str:
    sections = [
        f"{OURS} on θ/ρ: {printable(label(result))}\n{wrapped(headline(result))}",
        plain_table(_inequality_cells(result), text_columns=2),
        wrapped(f"{inequality_method(result)} {how_to_read(result)}"),
        plain_table(_check_cells(result), text_columns=2) if len(result.checks) else "",
        *([] if result.cross_sections else _papers_sections(result)),
        _diagnostics_text(result),
    ]
    return "\n\n".join(filter(None, sections))


def _papers_sections(result: BoundsTables) -> list[str]:
    options = result.options
    sections = [
        f"{PAPERS} on θ/ρ\n{wrapped(papers_method(result))}",
        plain_table(formatted(result.estimates.drop(columns="panel")), text_columns=3),
        plain_table(_interval_cells(result), text_columns=2),
    ]
    if options.rho is not None:
        cells = plain_table(_theta_cells(result), 2)
        sections.append(f"{PAPERS} on θ at ρ = {options.rho:g}\n{cells}")
    return [*sections, gmm_text(result)]


def gmm_text(result: BoundsTables) -> str:
    """Empty unless they were asked for."""
    options = result.options
    if result.gmm.empty:
        return ""
    given = f"ρ = {options.rho:g}, " + (
        "with Z demeaned for noise of unknown law"
        if options.noise == "unknown"
        else f"β = {options.beta:g}, R = {options.interest:g}"
    )
    return f"The paper's GMM bounds on θ at {given}\n{plain_table(gmm_cells(result), 3)}"


def warning_lines(warnings: list[str]) -> list[str]:
    """Each stays on one line, so that a log can be searched for it."""
    return [f"warning: {printable(text)}" for text in warnings]


def _diagnostics_text(result: BoundsTables) -> str:
    """The columns used, the sample flow, and the warnings."""
    columns = {}
    for measure, steps in result.flow.groupby("measure", sort=False):
        counts = [f"{-dropped:,}" for dropped in steps["dropped"]]
        counts[0], counts[-1] = (f"{count:,}" for count in steps["remaining"].iloc[[0, -1]])
        columns[measure] = pd.Series(counts, index=steps["step"].to_numpy())
    flow = pd.DataFrame(columns).reset_index(names="sample flow", allow_duplicates=True)
    sections = [wrapped(sample_used(result)), wrapped(columns_used(result))]
    sections += [plain_table(flow, text_columns=1), "\n".join(warning_lines(result.warnings))]
    return "\n\n".join(filter(None, sections))


def summary_latex(result: BoundsTables) -> str:
    note = f"{headline(result)} {inequality_method(result)} {columns_used(result)}"
    note += f" {WHY_NO_PAPERS}" * result.cross_sections
    ours = latex_table(_inequality_cells(result), f"{OURS} on θ/ρ: {label(result)}", note, 2)
    return "\n".join([ours, *([] if result.cross_sections else _papers_latex(result))])


def _papers_latex(result: BoundsTables) -> list[str]:
    cells = _interval_cells(result).drop(columns=["leave-one-out", "its F", "Anderson-Rubin"])
    for bound, rows in result.estimates.groupby("bound"):
        cells[bound] = [
            f"{number(row.estimate)} ({number(row.se_cluster)})" if row.se_cluster >= 0 else ""
            for row in rows.itertuples()
        ]
        cells.insert(cells.columns.get_loc(bound) + 1, f"pairs, {bound}", rows["n"].to_numpy())
    name = label(result)
    errors = f"Standard errors in parentheses are clustered by {clustering(result)}."
    note = f"{papers_method(result)} {errors}"
    tables = [latex_table(cells, f"{PAPERS} on θ/ρ: {name}", note, text_columns=2)]
    if result.options.rho is not None:
        caption = f"{PAPERS} on θ at ρ = {result.options.rho:g}: {name}"
        tables.append(latex_table(_theta_cells(result), caption, text_columns=2))
    if len(result.gmm):
        caption = f"The paper's GMM bounds on θ: {name}"
        tables.append(latex_table(gmm_cells(result), caption, text_columns=3))
    return tables


def _inequality_cells(result: BoundsTables) -> pd.DataFrame:
    rows, rho = result.inequality, result.options.rho
    cells = _bound_cells(rows, result.options.level)
    if rho is not None:
        spans = map(span, rho * rows["ci_low"], rho * rows["ci_high"])
        cells[f"for θ at ρ = {rho:g}"] = list(spans)
    left_out = (
        (~result.cells["used"]).groupby([result.cells["measure"], result.cells["group"]]).sum()
    )
    cells["cells"] = rows["cells"]
    cells["left out"] = [left_out.get((row.measure, row.group), 0) for row in rows.itertuples()]
    cells["breakdown"] = [number(drift, 4) for drift in rows["breakdown_drift"]]
    return _with_truth(cells, result)


def _check_cells(result: BoundsTables) -> pd.DataFrame:
    rows = result.checks
    cells = rows[["measure", "group"]].copy()
    cells["rows" if result.cross_sections else "pairs"] = rows["pairs"].map("{:,}".format)
    if not result.cross_sections:
        cells["lower limit without leavings"] = rows["ci_low_without_leavings"].map(number)
    cells["p-value, years alike"] = rows["years_p_value"].map(number)
    if result.options.common_shock is not None:
        cells["common shock"] = rows["common_shock"].map(number)
    return cells


def _with_truth(cells: pd.DataFrame, result: BoundsTables, scale: float = 1) -> pd.DataFrame:
    return cells if result.truth is None else cells.assign(truth=number(scale * result.truth))


def _interval_cells(result: BoundsTables) -> pd.DataFrame:
    rows = result.intervals
    cells = _with_truth(_bound_cells(rows, result.options.level), result)
    cells["leave-one-out"] = rows["leave_out_upper"].map(number)
    cells["its F"] = [number(value, 1) for value in rows["leave_out_f"]]
    cells["Anderson-Rubin"] = list(map(span, rows["ar_low"], rows["ar_high"]))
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
    return _with_truth(
        formatted(result.gmm.drop(columns=["panel", *unused])), result, result.options.rho or 1
    )


def _bound_cells(rows: pd.DataFrame, level: float, prefix: str = "") -> pd.DataFrame:
    spans = map(span, rows[f"{prefix}ci_low"], rows[f"{prefix}ci_high"])
    bounds = {bound: rows[prefix + bound].map(number) for bound in ("lower", "upper")}
    interval = {f"{100 * level:g}% interval": list(spans)}
    return rows[["measure", "group"]].assign(**bounds, **interval)


def formatted(table: pd.DataFrame) -> pd.DataFrame:
    cells = table.astype(dict.fromkeys(table.select_dtypes("Int64"), "string"))
    cells = cells.fillna(dict.fromkeys(cells.select_dtypes("string"), ""))
    for column in cells.select_dtypes(float):
        digits = (
            4 if "noise" in column or "drift" in column else 1 if column == "first_stage_f" else 3
        )
        cells[column] = [number(value, digits) for value in cells[column]]
    return cells


def number(value: float, digits: int = 3) -> str:
    return "" if math.isnan(value) else f"{value:.{digits}f}"


def span(low: float, high: float) -> str:
    return "" if math.isnan(low) else f"[{number(low)}, {number(high)}]"
