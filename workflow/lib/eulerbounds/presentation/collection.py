"""The results of a pipeline's surveys, as one set of tables."""

import pandas as pd
from pydantic import Field

from eulerbounds.estimators.panel.result import SurveyBounds
from eulerbounds.notices import Notice
from eulerbounds.presentation import savers, sentences
from eulerbounds.presentation.notices import sentences as notices
from eulerbounds.presentation.screen import closing_lines
from eulerbounds.presentation.sentences import notices_on, place_of
from eulerbounds.settings import Settings
from eulerbounds.surveys.bundled import CEX_IN_BRIEF

TABLES = {
    "inequality": "inequality",
    "cells": "cells",
    "drifts": "by_drift",
    "bounds": "estimates",
    "intervals": "intervals",
    "gmm": "gmm",
    "split_ages": "by_split_age",
    "flow": "flow",
    "cohorts": "cohorts",
    "savers": "savers",
    "by_order": "by_order",
    "by_savings": "by_savings",
}


class Origins(Settings):
    """What a result does not record of its panel. Each key goes by the panels' names."""

    paper: list[str] = Field(default_factory=list, description="those that are the paper's own")
    bundled: list[str] = Field(default_factory=list, description="those that are the bundled CEX")
    true_rho: dict[str, float] = Field(
        default_factory=dict, description="of synthetic ones; by default, any ρ in their options"
    )


def collect(results: list[SurveyBounds], origins: Origins) -> dict[str, pd.DataFrame]:
    tables = {
        name: pd.concat([_labelled(result, table) for result in results], ignore_index=True)
        for name, table in TABLES.items()
    }
    return tables | {"notes": pd.DataFrame([_notes(result, origins) for result in results])}


def _notes(result: SurveyBounds, origins: Origins) -> dict[str, object]:
    """Its facts, and each text whole, as the table or the screen that shows it needs it."""

    def in_print(chosen: list[Notice]) -> list[str]:
        return notices.sentences(chosen, place_of(result, "print"))

    def in_full(chosen: list[Notice]) -> list[str]:
        return notices.sentences(chosen, place_of(result, "config"), with_method=True)

    columns = [sentences.columns_used(result), sentences.groups_meant(result)]
    ours, on_the_data = ("data", "inequality"), notices_on(result, "data", severity="warning")
    papers = _text(*in_print([*on_the_data, *notices_on(result, "paper")]))
    source = CEX_IN_BRIEF * (result.name in origins.bundled)
    return {
        "panel": sentences.label(result),
        "synthetic": result.synthetic,
        "paper": result.name in origins.paper and not result.synthetic,
        "wave_gap": result.wave_gap,
        "split_age": result.options.split_age,
        "level": result.options.level,
        "warnings": _text(*in_full(result.notices)),
        "truth": result.truth,
        "summary": _text(sentences.answer(result), *columns, *in_full(notices_on(result, *ours))),
        "closing_lines": "\n".join(closing_lines(result, source)),
        "cross_sections": result.cross_sections,
        "rho": origins.true_rho.get(result.name, result.options.rho),
        **result.sample[["first_year", "last_year"]].min(),
        "college_groups": result.college_groups,
        "inequality_note": _text(
            *sentences.conditions(result), *in_print(notices_on(result, *ours, severity="warning"))
        ),
        "inequality_details": _text(
            *in_print(notices_on(result, *ours, severity="note")), *columns
        ),
        "paper_note": sentences.NO_PAPERS if result.cross_sections else papers,
        "paper_details": _text(*in_print(notices_on(result, "gmm"))),
        "savers_note": _text(
            savers.assumption(result.options.savings) * savers.is_shown(result),
            *in_print(notices_on(result, "savers")),
        ),
    }


def _text(*parts: str) -> str:
    return " ".join(filter(None, parts))


def _labelled(result: SurveyBounds, table: str) -> pd.DataFrame:
    rows = getattr(result, table).drop(columns="panel", errors="ignore")
    rows.insert(0, "panel", sentences.label(result))
    return rows
