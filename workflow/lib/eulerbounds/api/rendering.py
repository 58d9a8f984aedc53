"""A survey's result as text: the whole, or one of its tables, in each format."""

from itertools import takewhile

from eulerbounds.errors import InputError, did_you_mean
from eulerbounds.estimators.panel import sentences
from eulerbounds.estimators.panel.display import formatted, gmm_note, latex_comments, summary_latex
from eulerbounds.estimators.panel.groups import described
from eulerbounds.estimators.panel.headings import TITLES, in_words, latex_table, plain_table
from eulerbounds.estimators.panel.headline import footnotes, headline_cells
from eulerbounds.estimators.panel.result import BoundsResult, strict_records
from eulerbounds.estimators.panel.tables import COLUMNS, WHY_NO_PAPERS
from eulerbounds.files import json_text
from eulerbounds.synthetic import RESULT_MARK, is_labelled
from eulerbounds.tabular import csv_text

TABLES = ("headline", *COLUMNS)
_NAME_COLUMNS = ("panel", "measure", "group", "control", "step")
# With the names, these say which row it is, so every part of a wide table repeats them.
_KEY_COLUMNS = (
    *_NAME_COLUMNS,
    "bound",
    "from_age",
    "to_age",
    "leaving",
    "subset",
    "born_from",
    "born_to",
    "year",
    "split_age",
)


def check_table(table: str | None) -> None:
    if table is not None and table not in TABLES:
        raise InputError(f"--table: a result has no table '{table}'. {did_you_mean(table, TABLES)}")


def rendered(result: BoundsResult, form: str, table: str | None, details: bool) -> str:
    if form not in ("csv", "json"):
        result = described(result)
    if table:
        return _one_table(result, form, table)
    if form == "html":
        from eulerbounds.studies.children.survey_page import survey_page

        return survey_page(result)
    if form == "csv":
        return csv_text(result.estimates)
    if form == "json":
        return json_text(result.to_dict())
    if form == "latex":
        return summary_latex(result)
    return f"{result.details() if details else result}\n"


def beside(result: BoundsResult, form: str, table: str | None, details: bool) -> str:
    """For the screen, when the output goes elsewhere or leaves out the warnings."""
    text = result.details() if details else footnotes(result) if table else str(result)
    if form == "csv" and not table:
        outcome = "so it has no rows" if result.cross_sections else "not these"
        text += (
            f"\n\nThe CSV holds the paper's estimates, {outcome}. Add --table headline for these."
        )
    return text


def _one_table(result: BoundsResult, form: str, name: str) -> str:
    table = getattr(result, name)
    if name == "cohorts" and not result.cross_sections:
        raise InputError("--table cohorts: only cross-sections have it, and this is a panel.")
    if name == "gmm" and table.empty and not result.cross_sections:
        raise InputError("--table gmm: the GMM bounds need --rho, --beta and --interest.")
    labelled = (is_labelled(result.name) and "panel" in table) or name == "headline"
    if result.synthetic and not labelled:
        table = table.assign(**RESULT_MARK)
    if form == "csv":
        return csv_text(table)
    if form == "json":
        return json_text({name: strict_records(table)})
    cells, notes = formatted(table), list(sentences.conditions(result))
    if name == "headline":
        cells = headline_cells(result).assign(**RESULT_MARK if result.synthetic else {})
    if name in ("headline", "inequality"):
        notes.insert(0, sentences.assumption(result))
    notes += [gmm_note(result)] if name == "gmm" and len(table) else []
    notes += [WHY_NO_PAPERS] * (result.cross_sections and table.empty)
    if form == "latex":
        # The caption has the survey's name, with its label if it is synthetic.
        cells = cells.drop(columns=["panel", *RESULT_MARK], errors="ignore")
    if form not in ("latex", "html"):
        return plain_table(cells, sum(column in _NAME_COLUMNS for column in cells)) + "\n"
    names, note = len(list(takewhile(_KEY_COLUMNS.__contains__, cells))), " ".join(notes)
    cells = in_words(cells, result.cross_sections)
    if form == "latex":
        caption = f"{TITLES[name]}: {sentences.label(result)}"
        return latex_table(cells, caption, note, names) + latex_comments(result)
    from eulerbounds.exhibits.table import Table

    return str(Table(table, dict(cells.items()), names, note).html())
