"""The results of several panels, as one set of tables."""

import pandas as pd

from eulerbounds.estimators.panel.headline import closing_lines
from eulerbounds.estimators.panel.result import BoundsResult
from eulerbounds.estimators.panel.sentences import columns_used, headline, label
from eulerbounds.estimators.panel.tables import PAPERS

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


def collect(results: list[BoundsResult], paper: list[str]) -> dict[str, pd.DataFrame]:
    """`paper` names the panels that may be compared with the published Table 3."""
    tables = {
        name: pd.concat([_labelled(result, table) for result in results], ignore_index=True)
        for name, table in TABLES.items()
    }
    about = [
        {
            "panel": label(result),
            "synthetic": result.synthetic,
            "paper": result.name in paper and not result.synthetic,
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
            "closing_lines": "\n".join(closing_lines(result)),
            "cross_sections": result.cross_sections,
        }
        for result in results
    ]
    return tables | {"notes": pd.DataFrame(about)}


def _labelled(result: BoundsResult, table: str) -> pd.DataFrame:
    rows = getattr(result, table).drop(columns="panel", errors="ignore")
    rows.insert(0, "panel", label(result))
    return rows
