"""A finished run's main results in a few short lines, read from its saved tables."""

import csv
from collections import Counter
from pathlib import Path

from eulerbounds.studies.children.config import ChildrenConfig

MOST_PANELS = 3
SCORECARDS = {
    "scorecard_claims": "the paper's {} claims",
    "scorecard_tests": "our {} further tests of its bounds",
}


def headline(results: Path, config: ChildrenConfig) -> list[str]:
    if not config.own_survey:
        return [*_replication(results), *_surveys(results)]
    from eulerbounds.studies.children.own_survey.answers import answers

    lines = ["These answers are from synthetic surveys like yours."]
    for answer in answers(results / "tables", config.own_survey):
        lines += [answer.headline, *(f"  warning: {warning}" for warning in answer.warnings)]
    return lines + (_surveys(results) if config.reports_surveys else [])


def _replication(results: Path) -> list[str]:
    lines = [
        f"Table {row['table']}: our estimates are {float(row['mean_gap']):.3f} from the published "
        f"ones on average, and {float(row['largest_gap']):.3f} at worst."
        for row in _rows(results, "scorecard_summary")
        if row["mean_gap"]
    ]
    for table, what in SCORECARDS.items():
        verdicts = Counter(row["verdict"] for row in _rows(results, table))
        counts = ", ".join(f"{verdict} ({count})" for verdict, count in verdicts.most_common())
        lines.append(f"Verdicts on {what.format(verdicts.total())}: {counts}.")
    return lines


def _surveys(results: Path) -> list[str]:
    lines, panels = [], _rows(results, "panel_notes")
    for row in panels[:MOST_PANELS]:
        first, *rest = row["closing_lines"].split("\n")
        lines += [f"Panel {row['panel']}: {first}", *(f"  {line}" for line in rest)]
    if others := panels[MOST_PANELS:]:
        lines.append(f"The report has {len(others)} more.")
    return [*lines, f"A picture of the intervals is {results / 'figures/inequality_drifts.png'}"]


def _rows(results: Path, table: str) -> list[dict[str, str]]:
    """Without pandas, whose import would be a good part of a run with nothing to do."""
    csv.field_size_limit(2**31 - 1)  # a panel of many groups has many warnings
    with (results / "tables" / f"{table}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
