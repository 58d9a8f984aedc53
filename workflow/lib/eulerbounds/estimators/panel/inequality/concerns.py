"""Why the inequality bounds may be wrong or weak, each with its remedy."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from eulerbounds.errors import some_of
from eulerbounds.estimators.panel.inequality.years import LEAST_YEARS
from eulerbounds.surveys.layouts import CLUSTER
from eulerbounds.surveys.panel import Panel

FEW_IN_A_CELL = 15
# The years' mean growth differs beyond noise if its p-value is below this.
YEARS_DIFFER = 0.01
NO_PRICE = (
    "with no `price` column, consumption is taken as real. If it is nominal, inflation leaves "
    "these bounds valid, but wider."
)


class Findings(NamedTuple):
    """Of one sample. The tables `inequality` and `checks` have their columns from here."""

    measure: str
    group: str
    pairs: int
    drift: float
    cells: int
    lower: float = np.nan
    upper: float = np.nan
    ci_low: float = np.nan
    ci_high: float = np.nan
    breakdown_drift: float = np.nan
    largest_drift: float = np.nan
    ci_low_without_leavings: float = np.nan
    fewest_clusters: float = np.nan
    years: int = 0  # Pairs of years that are large enough to compare.
    years_p_value: float = np.nan
    common_shock: float = np.nan

    @property
    def label(self) -> str:
        return f"{self.measure}, {self.group}"


def weak_results(samples: list[Findings], panel: Panel, needs: str) -> Iterator[str]:
    """`needs` says what it takes to have a cell."""
    units = "clusters" if CLUSTER in panel.rows else "households"
    for found in samples:
        yield from (f"{found.label}: {text}" for text in _weak_result(found, needs, units))


def _weak_result(found: Findings, needs: str, units: str) -> Iterator[str]:
    if not found.cells:
        yield f"there are none. They need {needs}. Check the columns, or merge groups."
        return
    if np.isnan(found.ci_low):
        yield (
            f"the data reject a drift of {found.drift:.4f}. The largest that they accept is "
            f"{found.largest_drift:.4f}. Check the price index, and that consumption is the "
            "whole household's and not per head. Or set a lower `drift`."
        )
    elif np.isnan(found.lower):
        yield (
            "the drift is nearly rejected, so there is an interval but no bounds. A short "
            "interval is then no sign of precision. Try a lower `drift`."
        )
    for end, side, verb in ((found.ci_low, "lower", "leave"), (found.ci_high, "upper", "arrive")):
        if np.isinf(end):
            yield (
                f"no {side} limit, as in no cell that is large enough do children clearly {verb}. "
                f"It needs more households at the ages when they {verb}."
            )
    if found.fewest_clusters < FEW_IN_A_CELL:
        yield (
            f"a cell rests on the equivalent of {found.fewest_clusters:.0f} equally weighted "
            f"{units}, so the interval may be too short. Try `pooled`, or a higher `level`."
        )


def has_few_years(samples: list[Findings]) -> bool:
    return any(one.cells and one.years < LEAST_YEARS for one in samples)


def allow_for_a_shock(samples: list[Findings]) -> str:
    value = "its standard deviation, such as 0.02" if has_few_years(samples) else "estimate"
    return f"`common_shock` to {value}."


def differing_years(samples: list[Findings]) -> list[str]:
    differing = [one.label for one in samples if one.years_p_value < YEARS_DIFFER]
    text = (
        f"mean growth differs between years beyond noise ({some_of(differing)}), so the intervals "
        f"may be too short. Set {allow_for_a_shock(samples)}"
    )
    return [text] if differing else []


def idle_control(name: str) -> str:
    return f"the control '{name}' never changes, so it has no effect. Check its columns."
