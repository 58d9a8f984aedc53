"""A result in full: as text for a terminal, and as LaTeX tables."""

import math

import pandas as pd

from eulerbounds.estimators.panel.groups import described
from eulerbounds.estimators.panel.headings import TITLES, in_words, latex_table, plain_table
from eulerbounds.estimators.panel.sentences import (
    assumption,
    caveats,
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
from eulerbounds.exhibits.latex.text import comments
from eulerbounds.exhibits.text import printable, wrapped


def details_text(result: BoundsTables) -> str:
    result = described(result)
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
    if result.gmm.empty:
        return ""
    return f"The paper's GMM bounds on θ at {_given(result)}\n{plain_table(gmm_cells(result), 3)}"


def _given(result: BoundsTables) -> str:
    options = result.options
    return f"ρ = {options.rho:g}, " + (
        "with the instrument demeaned for noise of unknown distribution"
        if options.noise == "unknown"
        else f"β = {options.beta:g}, R = {options.interest:g}"
    )


def gmm_note(result: BoundsTables) -> str:
    doubts = sum(text.startswith(PAPERS) and "GMM" in text for text in result.warnings)
    warned = f" Read the {doubts} warning{'s' * (doubts > 1)} on GMM before you quote these."
    return f"The estimator of Jørgensen (2016), at {_given(result)}." + warned * bool(doubts)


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
    result = described(result)
    note = (
        f"θ/ρ is one more child's effect on log consumption. {assumption(result)} They allow any "
        "borrowing limit, but no habit. Each cell of observations gives one inequality. "
        f"{how_to_read(result)} {caveats(result)}"
    )
    note += f" {WHY_NO_PAPERS}" * result.cross_sections
    tables = [_latex(result, _inequality_cells(result), TITLES["inequality"], note)]
    tables += [] if result.cross_sections else _papers_latex(result)
    return "\n".join([*tables, latex_comments(result)])


def latex_comments(result: BoundsTables) -> str:
    """What is too long for a note goes with the tables all the same."""
    return comments(
        [inequality_method(result), columns_used(result), *warning_lines(result.warnings)]
    )


def _latex(result: BoundsTables, cells: pd.DataFrame, title: str, note: str, names: int = 2) -> str:
    return latex_table(in_words(cells), f"{title}: {label(result)}", note.strip(), names)


def _papers_latex(result: BoundsTables) -> list[str]:
    cells = _interval_cells(result).drop(columns=["leave-one-out", "its F", "Anderson-Rubin"])
    for bound, rows in result.estimates.groupby("bound"):
        cells[bound] = [
            f"{number(row.estimate)} ({number(row.se_cluster)})" if row.se_cluster >= 0 else ""
            for row in rows.itertuples()
        ]
        pairs = [f"{count:,}" for count in rows["n"]]
        cells.insert(cells.columns.get_loc(bound) + 1, f"pairs, {bound}", pairs)
    errors = f"Standard errors in parentheses are clustered by {clustering(result)}."
    tables = [_latex(result, cells, f"{PAPERS} on θ/ρ", f"{papers_method(result)} {errors}")]
    if result.options.rho is not None:
        title = f"{PAPERS} on θ at ρ = {result.options.rho:g}"
        note = "The bounds on θ/ρ of Jørgensen (2016), times the relative risk aversion ρ."
        tables.append(_latex(result, _theta_cells(result), title, note))
    if len(result.gmm):
        tables.append(_latex(result, gmm_cells(result), TITLES["gmm"], gmm_note(result), 3))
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
    rows = described(result).gmm.drop(columns=["panel", *unused])
    return _with_truth(formatted(rows), result, result.options.rho or 1)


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
