"""Results that were saved as JSON."""

import math
from collections.abc import Mapping
from typing import Any

import pandas as pd

from eulerbounds.released.panels import notices_from
from eulerbounds.synthetic import NOTICE

_LATER_TABLES = ("inequality", "by_drift", "checks", "controls", "sample", "cohorts")
_NEWEST_TABLES = ("savers", "by_order", "by_savings", "usual", "waves")
# These were left out of a result while they were the defaults.
_UNSTORED_DEFAULTS = {"leavings": "all", "common_shock": None}
_PSID = {"household": "person", "age": "agew", "group": "educ"}
# With the columns above, one of these tells a built-in PSID layout from a user's own.
_BUILT_IN = ({"year": "year + 1900", "youngest": "age_youngest"}, {"nondurable": "lc (in logs)"})


def is_of_bounds(content: Mapping[str, Any]) -> bool:
    """The bounds came before the other kinds of result, and do not name theirs."""
    return "flow" in content and "kind" not in content


def bounds(content: dict[str, Any]) -> dict[str, Any]:
    if isinstance(options := content.get("options"), dict):
        content = content | {"options": _UNSTORED_DEFAULTS | options}
    content = {table: [] for table in _NEWEST_TABLES} | content
    if "notices" in content:
        return content
    gap = content.get("wave_gap")
    cells = [
        {"wave_gap": gap, "net_growth": cell["growth"]} | cell for cell in content.get("cells", [])
    ]
    absent: dict[str, Any] = {"truth": None, "wave_gaps": [gap], "columns": {}, "labels": {}}
    absent |= {table: [] for table in _LATER_TABLES}
    absent |= {"cross_sections": False, "provenance": {}, "is_named": True}
    absent["college_groups"] = _has_college_groups(content, content.get("intervals", []))
    return absent | content | {"cells": cells, "notices": notices_from(content.get("warnings", []))}


def study(kind: str, content: dict[str, Any]) -> dict[str, Any]:
    """The result of a further study."""
    absent = {"synthetic": NOTICE in content["warnings"]}
    if kind in ("habits", "structural"):
        rows = content["tables"]["estimates"]["rows"]
        absent["college_groups"] = _has_college_groups(content, rows)
    if kind == "structural":
        content["tables"]["profiles"]["types"].setdefault("se_gap", "float64")
    return absent | content


def flaws(inequality: pd.DataFrame, sample: pd.DataFrame, drift: float) -> list[str]:
    """What a later release has corrected in a result whose options imply that `drift`."""
    if inequality.empty:
        return ["no_inequality"]
    found = {
        "withdrawn_cells": sample.empty,
        "stale_drift": not math.isclose(inequality["drift"].iloc[0], drift, abs_tol=1e-9),
    }
    return [flaw for flaw, is_there in found.items() if is_there]


def _has_college_groups(content: Mapping[str, Any], rows: list[dict[str, Any]]) -> bool:
    """No layout was recorded, so its columns must tell."""
    columns = content.get("columns", {}).items()
    is_built_in = any((_PSID | own).items() <= columns for own in _BUILT_IN)
    return is_built_in and {row["group"] for row in rows} <= {"low", "high"}
