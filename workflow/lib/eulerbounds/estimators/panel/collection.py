"""The results of several panels, as one set of tables."""

import pandas as pd
from pydantic import Field

from eulerbounds.estimators.panel.headline import closing_lines
from eulerbounds.estimators.panel.result import BoundsResult
from eulerbounds.estimators.panel.sentences import columns_used, headline, label
from eulerbounds.estimators.panel.tables import PAPERS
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
}


class Origins(Settings):
    """What a result does not record of its panel. Each key goes by the panels' names."""

    paper: list[str] = Field(default_factory=list, description="those that are the paper's own")
    bundled: list[str] = Field(default_factory=list, description="those that are the bundled CEX")
    true_rho: dict[str, float] = Field(
        default_factory=dict, description="of synthetic ones; by default, any ρ in their options"
    )


def collect(results: list[BoundsResult], origins: Origins) -> dict[str, pd.DataFrame]:
    tables = {
        name: pd.concat([_labelled(result, table) for result in results], ignore_index=True)
        for name, table in TABLES.items()
    }
    about = [
        {
            "panel": label(result),
            "synthetic": result.synthetic,
            "paper": result.name in origins.paper and not result.synthetic,
            "wave_gap": result.wave_gap,
            "split_age": result.options.split_age,
            "level": result.options.level,
            "warnings": " ".join(result.warnings),
            "truth": result.truth,
            "summary": " ".join(
                [
                    headline(result),
                    columns_used(result),
                    *(text for text in result.warnings if not text.startswith(PAPERS)),
                ]
            ),
            "closing_lines": "\n".join(
                closing_lines(result, CEX_IN_BRIEF * (result.name in origins.bundled))
            ),
            "cross_sections": result.cross_sections,
            "rho": origins.true_rho.get(result.name, result.options.rho),
            **result.sample[["first_year", "last_year"]].min(),
        }
        for result in results
    ]
    return tables | {"notes": pd.DataFrame(about)}


def _labelled(result: BoundsResult, table: str) -> pd.DataFrame:
    rows = getattr(result, table).drop(columns="panel", errors="ignore")
    rows.insert(0, "panel", label(result))
    return rows
