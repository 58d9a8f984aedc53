"""Why the inequality bounds may be wrong or weak, each with its remedy."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from eulerbounds.estimators.panel.inequality.cells import LEAST_PAIRS
from eulerbounds.estimators.panel.inequality.choice import PARITIES, Choice
from eulerbounds.estimators.panel.inequality.years import LEAST_YEARS
from eulerbounds.estimators.plain_text import some_of

FEW_IN_A_CELL = 15
# The years' mean growth differs beyond noise if its p-value is below this.
YEARS_DIFFER = 0.01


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


def concerns(choice: Choice, samples: list[Findings]) -> Iterator[str]:
    for found in samples:
        yield from (f"{found.label}: {text}" for text in _weak_results(found, choice))
    estimated = [found for found in samples if found.cells]
    if choice.options.leavings == "all":
        yield from _surprise_leavings(estimated)
    if not choice.options.common_shock:
        yield from _common_shocks(estimated)
    yield from _columns(choice)
    yield from _extra_cells(choice)


def _weak_results(found: Findings, choice: Choice) -> Iterator[str]:
    if not found.cells:
        yield (
            f"there are none. They need a cell of {LEAST_PAIRS} pairs, and consumption growth that "
            "varies within a year. Check the columns, or merge groups."
        )
        return
    if np.isnan(found.ci_low):
        yield (
            f"the data reject a drift of {found.drift:.4f}. The largest that they accept is "
            f"{found.largest_drift:.4f}. Check the price index, or set a lower `drift`."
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
        units = "households" if choice.pairs.by_household else "clusters"
        yield (
            f"a cell rests on the equivalent of {found.fewest_clusters:.0f} equally weighted "
            f"{units}, so the interval may be too short. Try `pooled`, or a higher `level`."
        )


def _surprise_leavings(samples: list[Findings]) -> Iterator[str]:
    def limits(these: list[Findings]) -> str:
        texts = [f"{one.ci_low_without_leavings:z.3f} ({one.label})" for one in these]
        return (
            f"Without them the lower limit is {some_of(texts)}. If bad news can make a child "
            "leave, set `leavings`."
        )

    if resting := [one for one in samples if one.ci_low_without_leavings <= 0 < one.ci_low]:
        yield f"the sign rests on the cells in which children leave. {limits(resting)}"
    rejected = [one for one in samples if np.isnan(one.ci_low)]
    if resting := [one for one in rejected if not np.isnan(one.ci_low_without_leavings)]:
        yield f"the rejection rests on the cells in which children leave. {limits(resting)}"


def _common_shocks(samples: list[Findings]) -> Iterator[str]:
    years = min((one.years for one in samples), default=LEAST_YEARS)
    value = "estimate" if years >= LEAST_YEARS else "its standard deviation, such as 0.02"
    if differing := [one.label for one in samples if one.years_p_value < YEARS_DIFFER]:
        yield (
            f"mean growth differs between years beyond noise ({some_of(differing)}), so the "
            f"intervals may be too short. Set `common_shock` to {value}."
        )
    elif years < LEAST_YEARS:
        yield (
            f"with under {LEAST_YEARS} pairs of years to compare, a shock common to a year can go "
            f"unseen. To allow for one, set `common_shock` to {value}."
        )


def _columns(choice: Choice) -> Iterator[str]:
    panel, pairs = choice.panel, choice.pairs
    if "price" not in panel.rows:
        yield (
            "with no `price` column, consumption is taken as real. If it is nominal, inflation "
            "leaves these bounds valid, but wider."
        )
    elif unpriced := int(np.isnan(pairs.inflation(panel)).sum()):
        yield f"pairs without a positive price in both rows are left out ({unpriced:,})."
    for name, change in choice.controls.items():
        if unknown := int(np.isnan(change).sum()):
            yield f"pairs without the control '{name}' in both rows are left out ({unknown:,})."
        if not (np.abs(change) > 0).any():
            yield f"the control '{name}' never changes, so it has no effect. Check its columns."
    if panel.trim:
        yield (
            "`trim` picks pairs by their consumption, which the proof does not allow, so these "
            "bounds ignore it. Only the paper's are trimmed."
        )


def _extra_cells(choice: Choice) -> Iterator[str]:
    options = choice.options
    if options.wealth_cells and (unknown := np.isnan(choice.wealth).sum()):
        yield f"pairs without wealth or a positive income count as poorer ({unknown:,})."
    if options.parity_cells and (choice.parity == len(PARITIES)).all():
        yield "`parity_cells` has no effect, as no young household has three waves in a row."
