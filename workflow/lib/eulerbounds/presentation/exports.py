"""What the command writes: a survey's whole result, or one of its tables, in each format."""

from pathlib import Path

import pandas as pd

from eulerbounds.errors import InputError, did_you_mean
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.result import SurveyBounds
from eulerbounds.exhibits.stata import save_stata
from eulerbounds.files import json_text
from eulerbounds.presentation import frames, in_print, savers, screen, stored, tables
from eulerbounds.presentation.headings import variable_label
from eulerbounds.presentation.notices.places import Kind
from eulerbounds.synthetic import RESULT_MARK, is_labelled
from eulerbounds.tabular import csv_text


def check_table(table: str | None) -> None:
    if table is not None and table not in tables.NAMES:
        advice = did_you_mean(table, tables.NAMES)
        raise InputError(f"--table: a result has no table '{table}'. {advice}")


def whole(result: SurveyBounds, form: str, kind: Kind, details: bool = False) -> str:
    if form == "html":
        from eulerbounds.presentation.page import survey_page  # imports Matplotlib

        return survey_page(result, kind)
    if form == "csv":
        return csv_text(frames.estimates_with_headline(result))
    if form == "json":
        return json_text(stored.to_dict(result, kind))
    if form in ("latex", "markdown"):
        return in_print.latex(result) if form == "latex" else in_print.markdown(result)
    return (screen.details if details else screen.one_screen)(result, kind) + "\n"


def one_table(result: SurveyBounds, name: str, form: str) -> str:
    rows = table_of_numbers(result, name)
    if form == "csv":
        return csv_text(rows)
    if form == "json":
        return json_text({name: stored.strict_records(rows)})
    if form == "latex":  # Its caption has the label of synthetic data.
        return in_print.latex(result, name)
    table = in_print.table(result, name) if form == "html" else tables.of(result, name)
    if result.synthetic:
        mark = {key: pd.Series(word, table.data.index) for key, word in RESULT_MARK.items()}
        table = table._replace(cells={**table.cells, **mark})
    return str(table.html()) if form == "html" else table.plain() + "\n"


def save_for_stata(path: Path, table: pd.DataFrame) -> None:
    """An option that can be a word is text even if it is unset, so that files can be appended."""
    words = [key for key in BoundsOptions.keys_that_take_words() if key in table]
    text = {key: table[key].astype(object).fillna("").astype(str) for key in words}
    save_stata(path, table.assign(**text), variable_label)


def table_of_numbers(result: SurveyBounds, name: str) -> pd.DataFrame:
    """With a column that says so, if it is synthetic and has no name that does."""
    if name == "headline":
        return frames.headline(result)
    rows = getattr(result, name)
    if name == "cohorts" and not result.cross_sections:
        raise InputError("--table cohorts: only cross-sections have it, and this is a panel.")
    if name == "gmm" and rows.empty and not result.cross_sections:
        raise InputError("--table gmm: the GMM bounds need --rho, --beta and --interest.")
    if name in savers.TABLES and result.savers.empty:
        raise InputError(f"--table {name}: it needs a panel with --wealth and --income.")
    if name == "by_order" and rows.empty:
        raise InputError(
            "--table by_order: it needs three waves, and enough savers with and without children."
        )
    is_unlabelled = result.synthetic and not (is_labelled(result.name) and "panel" in rows)
    return rows.assign(**RESULT_MARK) if is_unlabelled else rows
