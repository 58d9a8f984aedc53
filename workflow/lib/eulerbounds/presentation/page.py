"""One survey's result as a page that needs no other file."""

from collections.abc import Callable
from functools import partial

import pandas as pd
from markupsafe import Markup
from matplotlib.figure import Figure

from eulerbounds.estimators.panel.result import SurveyBounds
from eulerbounds.exhibits.catalogue import exhibits
from eulerbounds.exhibits.interactive import own_style, png_of
from eulerbounds.exhibits.report import TEMPLATES, data_address, load_template
from eulerbounds.exhibits.style import PANEL_HEIGHT
from eulerbounds.exhibits.table import Table
from eulerbounds.notices import Notice
from eulerbounds.presentation import savers, sentences, tables
from eulerbounds.presentation.figures.cohorts import cohorts_figure
from eulerbounds.presentation.figures.inequality import cells_figure, drift_figure
from eulerbounds.presentation.figures.intervals import intervals_figure
from eulerbounds.presentation.figures.samples import SAMPLE
from eulerbounds.presentation.figures.savings import savings_figure
from eulerbounds.presentation.figures.split_ages import split_ages_figure
from eulerbounds.presentation.frames import shown_of
from eulerbounds.presentation.headings import TITLES
from eulerbounds.presentation.notices import sentences as notices
from eulerbounds.presentation.notices.places import Kind
from eulerbounds.presentation.sentences import notices_on

# In inches. Each sample has a picture of its own, so that a phone need not shrink a wide one.
WIDTH = 4.0


def survey_page(result: SurveyBounds, kind: Kind = "keyword") -> str:
    def table(name: str) -> Markup:
        return tables.in_words(tables.of(result, name)).html(labelled=True)

    def said(chosen: list[Notice]) -> list[str]:
        return notices.sentences(chosen, sentences.place_of(result, kind))

    rows = partial(shown_of, result)
    ours = rows("inequality")
    figures = {
        "intervals": [_picture(lambda: intervals_figure(rows("headline"), width=WIDTH))],
        "cohort_paths": _pictures(rows("cohorts"), partial(cohorts_figure, columns=1), panels=2),
        "inequality_cells": _pictures(ours, partial(cells_figure, all_cells=rows("cells"))),
        "inequality_drifts": _pictures(ours, partial(drift_figure, by_drift=rows("by_drift"))),
        "savers_by_savings": _pictures(rows("by_savings"), savings_figure),
        "split_ages": _pictures(rows("by_split_age"), split_ages_figure),
    }
    return load_template(TEMPLATES / "survey.html.j2").render(
        name=sentences.label(result),
        result=result,
        sentences=sentences,
        savers=savers,
        titles=TITLES,
        warnings=said(sentences.headline_warnings(result)),
        notes=said(notices_on(result, "data", "inequality", severity="note")),
        on_savers=said(notices_on(result, "savers", severity="note")),
        on_the_paper=said(notices_on(result, "paper")),
        on_gmm=said(notices_on(result, "gmm")),
        table=table,
        columns=_columns_table(result).html(),
        figures=figures,
        exhibits=exhibits(),
    )


def _pictures(
    rows: pd.DataFrame, draw: Callable[[pd.DataFrame], Figure], panels: int = 1
) -> list[str]:
    def narrow(sample: pd.DataFrame) -> Figure:
        (figure := draw(sample)).set_size_inches(WIDTH, PANEL_HEIGHT * panels + 0.8)
        return figure

    return [_picture(partial(narrow, sample)) for _, sample in rows.groupby(SAMPLE, sort=False)]


def _picture(draw: Callable[[], Figure]) -> str:
    with own_style():
        return data_address(png_of(draw(), dpi=180))


def _columns_table(result: SurveyBounds) -> Table:
    used = pd.DataFrame(result.columns.items(), columns=["Role", "Column"])
    used["Its label"] = [result.labels.get(role, "") for role in result.columns]
    return Table(used, dict(used.items()), used.shape[1])
