"""The answer first: one table, on one screen with what it rests on."""

import numpy as np
import pandas as pd

from eulerbounds.estimators.panel import sentences
from eulerbounds.estimators.panel.display import gmm_text, number, span, warning_lines
from eulerbounds.estimators.panel.groups import described, samples_of
from eulerbounds.estimators.panel.headings import plain_table
from eulerbounds.estimators.panel.options import Robustness
from eulerbounds.estimators.panel.tables import PAPERS, WHY_NO_PAPERS, BoundsTables
from eulerbounds.exhibits.text import printable, wrapped

TITLE = "Inequality bounds on θ/ρ, one more child's effect on log consumption"
SAMPLE, ENDS = ["measure", "group"], ["ci_low", "ci_high"]
MOST_PAPERS_WARNINGS, MOST_CLOSING_ROWS = 3, 4
PERCENT, SCREEN_WIDTH = "% of consumption", 100


def headline_table(result: BoundsTables) -> pd.DataFrame:
    samples = samples_of(result)
    ours, checks, papers = (
        table.set_index(SAMPLE).reindex(pd.MultiIndex.from_frame(samples[SAMPLE]))
        for table in (result.inequality, result.checks, result.intervals)
    )
    with np.errstate(over="ignore"):
        percent = 100 * np.expm1(ours[ENDS]).set_axis(["percent_low", "percent_high"], axis=1)
    parts = [checks["pairs"], ours[ENDS], percent, ours["breakdown_drift"]]
    table = pd.concat([*parts, papers[ENDS].add_prefix("paper_"), ours["drift"]], axis=1)
    table = table.reset_index().assign(
        level=result.options.level, controls=sentences.effects(result)
    )
    table.insert(0, "panel", sentences.label(result))
    return table


def headline_cells(result: BoundsTables) -> pd.DataFrame:
    rows = headline_table(described(result))
    ours = pd.Series(map(span, rows["ci_low"], rows["ci_high"]))
    counts = result.inequality["cells"].reindex(rows.index)
    ours = ours.mask(rows["ci_low"].isna() & (counts > 0), "drift rejected")
    ours = ours.mask(counts == 0, "no usable cell")
    percent = zip(rows["percent_low"], rows["percent_high"], strict=True)
    cells = {
        f"{100 * result.options.level:g}% interval": ours,
        PERCENT: [_percentages(*ends) for ends in percent],
        "breakdown drift": [number(drift, 4) for drift in rows["breakdown_drift"]],
    }
    if not result.cross_sections:
        cells["paper's interval"] = list(map(span, rows["paper_ci_low"], rows["paper_ci_high"]))
    return rows[SAMPLE].assign(**cells)


def _percentages(low: float, high: float) -> str:
    ends = (f"{end:z.3g}" if abs(end) >= 1e5 else f"{end:z.1f}" for end in (low, high))
    return "" if np.isnan(low) else f"[{', '.join(ends)}]"


def one_screen(result: BoundsTables) -> str:
    columns = f"{sentences.columns_in_brief(result)} The option --details prints the rest.".lstrip()
    sections = [
        _paragraphs(f"{TITLE}: {sentences.label(result)}", sentences.sample_used(result), columns),
        _headline_text(result),
        _theta_text(result),
        gmm_text(result),
        footnotes(result),
    ]
    return "\n\n".join(filter(None, sections))


def _headline_text(result: BoundsTables) -> str:
    cells = headline_cells(result)
    text = plain_table(cells, text_columns=2)
    if len(text.partition("\n")[0]) <= SCREEN_WIDTH:
        return text
    return plain_table(cells.rename(columns={PERCENT: "in percent"}), text_columns=2)


def assumptions(result: BoundsTables) -> str:
    """What the headline rests on, and how to read it."""
    assumed = sentences.NO_BOUNDS if result.inequality.empty else sentences.assumption(result)
    return " ".join([assumed, *sentences.conditions(result), sentences.how_to_read(result)])


def footnotes(result: BoundsTables) -> str:
    """The assumptions and the warnings, which must go wherever a table does."""
    result = described(result)
    papers = [text for text in result.warnings if text.startswith(PAPERS)]
    shown = [text for text in result.warnings if text not in papers[MOST_PAPERS_WARNINGS:]]
    if hidden := len(result.warnings) - len(shown):
        shown.append(f"{PAPERS}: --details and `result.warnings` have {hidden} more.")
    warnings = "\n".join(wrapped(line, indent="  ") for line in warning_lines(shown))
    return "\n\n".join(filter(None, [wrapped(assumptions(result)), warnings]))


def closing_lines(result: BoundsTables, source: str = "") -> list[str]:
    """For the end of a pipeline run, whose report has the rest."""
    options, rows = result.options, headline_cells(result).itertuples(index=False)
    lines = [
        f"{100 * options.level:g}% intervals for θ/ρ, if the drift is at least "
        f"{sentences.drift_used(result):z.4f} a year"
    ]
    samples = [
        f"{measure}, {group}: {interval}" + f", breakdown drift {breakdown}" * bool(breakdown)
        for measure, group, interval, _, breakdown, *_ in rows
    ]
    lines += samples[:MOST_CLOSING_ROWS]
    if others := samples[MOST_CLOSING_ROWS:]:
        lines.append(f"The report has {len(others)} more.")
    lines += [source] * bool(source)
    lines += [*sentences.conditions(result), *[WHY_NO_PAPERS] * result.cross_sections]
    if count := len(result.warnings) - result.synthetic - result.cross_sections:
        lines.append(
            f"Read the {count} warning{'s' * (count > 1)} in the report before you quote it."
        )
    options_named = [f"`{name}`" for name in Robustness.model_fields]
    if advised := [name for name in options_named if name in " ".join(result.warnings)]:
        lines.append(f"They advise setting {' and '.join(advised)}.")
    return list(map(printable, lines))


def _theta_text(result: BoundsTables) -> str:
    if (rho := result.options.rho) is None:
        return ""
    rows = headline_table(described(result))
    methods = {f"{100 * result.options.level:g}% interval": ""}
    methods |= {} if result.cross_sections else {"paper's interval": "paper_"}
    cells = {
        heading: list(map(span, *(rho * rows[prefix + end] for end in ENDS)))
        for heading, prefix in methods.items()
    }
    return f"The same for θ at ρ = {rho:g}\n{plain_table(rows[SAMPLE].assign(**cells), 2)}"


def _paragraphs(*texts: str) -> str:
    return "\n".join(wrapped(text) for text in texts if text)
