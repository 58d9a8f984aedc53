"""One survey's result as a page that needs no other file."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from eulerbounds.estimators.panel import sentences
from eulerbounds.estimators.panel.collection import Origins, collect
from eulerbounds.estimators.panel.display import gmm_cells
from eulerbounds.estimators.panel.headline import headline_cells
from eulerbounds.estimators.panel.options import FOR_PANELS
from eulerbounds.estimators.panel.result import BoundsResult
from eulerbounds.estimators.panel.tables import WHY_NO_PAPERS
from eulerbounds.exhibits.catalogue import exhibits
from eulerbounds.exhibits.interactive import own_style, png_of
from eulerbounds.exhibits.report import data_address, load_template
from eulerbounds.exhibits.table import Table, numbers, span, with_spread
from eulerbounds.pipeline.project import ROOT
from eulerbounds.sources import own_version
from eulerbounds.studies.children.figures.cohorts import cohorts_figure
from eulerbounds.studies.children.figures.inequality import cells_figure, drift_figure
from eulerbounds.studies.children.figures.intervals import intervals_figure
from eulerbounds.studies.children.figures.samples import SAMPLE
from eulerbounds.studies.children.figures.surveys import split_ages
from eulerbounds.studies.children.tables.beyond import flow_table, intervals_table
from eulerbounds.studies.children.tables.inequality import inequality_table

TEMPLATE = ROOT / "workflow" / "report" / "survey.html.j2"
SAMPLES_IN_A_FIGURE = 8
USED = {True: "yes", False: "too small"}


def survey_page(result: BoundsResult) -> str:
    saved, of_a_panel = collect([result], Origins()), not result.cross_sections
    ours, notes = saved["inequality"], saved["notes"]
    tables = {
        "headline": headline_table(result),
        "inequality": inequality_table(ours, notes),
        "cells": (_cells_table if of_a_panel else _windows_table)(result.cells),
        "drifts": _drifts_table(result.by_drift),
        "flow": flow_table(saved["flow"]),
        "columns": _columns_table(result),
    }
    if of_a_panel:
        tables["intervals"] = intervals_table(saved["intervals"], notes)
        tables["estimates"] = _estimates_table(result.estimates)
    if len(result.gmm):
        tables["gmm"] = _text_table(gmm_cells(result), 3)
    if result.options.rho is not None:
        tables["theta"] = _theta_table(result, result.options.rho)
    figures = {
        "intervals": _picture(lambda: intervals_figure(result.headline, result.truth, of_a_panel)),
        "cohorts": _pictures(saved["cohorts"], cohorts_figure, SAMPLES_IN_A_FIGURE // 2),
        "cells": _pictures(ours, lambda rows: cells_figure(rows, saved["cells"], notes)),
        "drifts": _pictures(ours, lambda rows: drift_figure(rows, saved["drifts"], notes)),
        "split_ages": _pictures(saved["split_ages"], lambda rows: split_ages(rows, notes)),
    }
    return load_template(TEMPLATE).render(
        name=sentences.label(result),
        result=result,
        sentences=sentences,
        why_no_papers=WHY_NO_PAPERS,
        idle_options=() if of_a_panel else FOR_PANELS,
        tables={name: _without_panel(table).html() for name, table in tables.items()},
        figures=figures,
        exhibits=exhibits(),
        version=own_version(),
    )


def _pictures(
    rows: pd.DataFrame, draw: Callable[[pd.DataFrame], Figure], samples: int = SAMPLES_IN_A_FIGURE
) -> list[str]:
    parts = rows.groupby(rows.groupby(SAMPLE, sort=False).ngroup() // samples)
    return [_picture(partial(draw, part)) for _, part in parts]


def _picture(draw: Callable[[], Figure]) -> str:
    with own_style():
        return data_address(png_of(draw()))


def headline_table(result: BoundsResult) -> Table:
    cells = headline_cells(result).rename(columns=lambda heading: heading[0].upper() + heading[1:])
    for heading in cells.columns[2:]:
        cells[heading] = cells[heading].str.replace("-", "−").str.replace("inf", "∞")
    return _text_table(cells, 2)


def _without_panel(table: Table) -> Table:
    """The page names its panel once, and lists the warnings that a table's note would repeat."""
    cells = {heading: column for heading, column in table.cells.items() if heading != "Panel"}
    return Table(table.data, cells, table.text_columns - ("Panel" in table.cells))


def _text_table(cells: pd.DataFrame, text_columns: int) -> Table:
    return Table(cells, dict(cells.items()), text_columns)


def _by_sample(rows: pd.DataFrame, cells: dict[str, Any], text_columns: int = 0) -> Table:
    names = {"Measure": rows["measure"], "Group": rows["group"]}
    return Table(rows, names | cells, len(names) + text_columns)


def _theta_table(result: BoundsResult, rho: float) -> Table:
    methods = {"Inequality": result.inequality}
    methods |= {} if result.cross_sections else {"The paper's": result.intervals}
    cells = {name: span(rho * one["ci_low"], rho * one["ci_high"]) for name, one in methods.items()}
    if result.truth is not None:
        cells["True θ"] = numbers(pd.Series(rho * result.truth, result.inequality.index))
    return _by_sample(result.inequality, cells)


def _columns_table(result: BoundsResult) -> Table:
    used = pd.DataFrame(result.columns.items(), columns=["Role", "Column"])
    if result.labels:
        used["Its label"] = [result.labels.get(role, "") for role in result.columns]
    return _text_table(used, used.shape[1])


def _cells_table(rows: pd.DataFrame) -> Table:
    cells = {
        "Ages": _ages(rows),
        "Leavings only": rows["leaving"].map({True: "yes", False: "no"}),
        "Subset": rows["subset"],
        "Used": rows["used"].map(USED),
        "Pairs": numbers(rows["pairs"], ","),
        "Mean gap": numbers(rows["wave_gap"], ".3g"),
        # A small cell's mean could give away one household's answers.
        "Mean Δk": numbers(rows["kid_change"].where(rows["used"])),
        "Mean Δlog C (se)": with_spread(rows["growth"].where(rows["used"]), rows["se_growth"]),
    }
    return _by_sample(rows, cells, 4)


def _windows_table(rows: pd.DataFrame) -> Table:
    change, growth = (rows[name].where(rows["used"]) for name in ("kid_change", "growth"))
    error = " (" + numbers(rows["se_growth"], ".4f") + ")"
    cells = {
        "Ages": _ages(rows),
        "Used": rows["used"].map(USED),
        "Rows": numbers(rows["pairs"], ","),
        "Slope of children": numbers(change, "z.4f"),
        "Slope of log C (se)": numbers(growth, "z.4f") + error.where(rows["used"], ""),
    }
    return _by_sample(rows, cells, 2)


def _ages(rows: pd.DataFrame) -> pd.Series:
    return rows["from_age"].astype(str) + "–" + rows["to_age"].astype(str)


def _drifts_table(rows: pd.DataFrame) -> Table:
    cells = {
        "Drift": numbers(rows["drift"], "z.4f"),
        "Bounds": span(rows["lower"], rows["upper"]),
        "Interval": span(rows["ci_low"], rows["ci_high"]),
    }
    return _by_sample(rows, cells)


def _estimates_table(rows: pd.DataFrame) -> Table:
    cells = {
        "Bound": rows["bound"],
        "Estimate (clustered se)": with_spread(rows["estimate"], rows["se_cluster"]),
        "Pairs": numbers(rows["n"], ","),
    }
    return _by_sample(rows, cells, 1)
