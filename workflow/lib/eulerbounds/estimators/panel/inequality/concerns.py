"""Why the inequality bounds may be wrong or weak, in a panel or in cross-sections."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from eulerbounds.estimators.panel.inequality.years import LEAST_YEARS
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.notices import Notice, warning
from eulerbounds.surveys.layouts import CLUSTER
from eulerbounds.surveys.panel import Panel

FEW_IN_A_CELL = 15
# The years' mean growth differs beyond noise if its p-value is below this.
YEARS_DIFFER = 0.01
# Wild values matter if leaving them out moves a limit by this share of the interval's width.
NOTABLE_SHIFT = 0.1

Interval = tuple[float, float]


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
    safe_drift: float = np.nan  # The largest of those tried that is not even nearly rejected.
    with_shock: Interval | None = None  # If the years differ, and no shock is allowed for.
    without_wild: Interval | None = None  # If that was tried.

    def concerned(self, notice: Notice, **numbers: Any) -> Notice:
        return notice.on(measure=self.measure, group=self.group, **numbers)


def weak_results(samples: list[Findings], panel: Panel, options: BoundsOptions) -> Iterator[Notice]:
    has_groups = len({found.group for found in samples}) > 1
    # Beside a drift, these two are refused unless they serve the GMM bounds.
    calibration = (options.beta, options.interest)
    replaces = any(calibration) and None in (options.rho, *calibration)
    for found in (one for one in samples if one.cells):
        lower = math.floor(1000 * found.safe_drift) / 1000
        if np.isnan(found.ci_low):
            rejected = warning("drift_rejected", drift=found.drift, replaces=replaces)
            yield found.concerned(rejected, largest=found.largest_drift, lower=lower)
        elif np.isnan(found.lower):
            yield found.concerned(warning("drift_nearly_rejected", replaces=replaces), lower=lower)
        for end, code in ((found.ci_low, "no_lower_limit"), (found.ci_high, "no_upper_limit")):
            if np.isinf(end):
                yield found.concerned(warning(code))
        if found.fewest_clusters < FEW_IN_A_CELL:
            thin = warning("thin_cell", clustered=CLUSTER in panel.rows, has_groups=has_groups)
            yield found.concerned(thin, count=found.fewest_clusters)


def without_cells(samples: list[Findings], notice: Notice) -> Iterator[Notice]:
    notice = notice.with_values(has_groups=len({found.group for found in samples}) > 1)
    return (found.concerned(notice) for found in samples if not found.cells)


def without_shock(samples: list[Findings], options: BoundsOptions) -> list[Findings]:
    """Those for which no common shock is allowed for."""
    return [one for one in samples if not options.common_shock or np.isnan(one.common_shock)]


def has_few_years(samples: list[Findings]) -> bool:
    return any(one.cells and one.years < LEAST_YEARS for one in samples)


def differing_years(samples: list[Findings]) -> list[Notice]:
    differing = [one for one in samples if one.years_p_value < YEARS_DIFFER]
    if has_few_years(samples):
        return [one.concerned(warning("few_years_differ")) for one in differing]
    return [one.concerned(warning("years_differ"), interval=one.with_shock) for one in differing]


def with_effect(wild_values: Notice, samples: list[Findings]) -> Notice:
    """With how far the limits move without them. If that is little, it is only a note."""
    measures = {sample["measure"] for sample in wild_values.samples}
    concerned = [one for one in samples if one.measure in measures and one.cells]
    if not concerned or any(one.without_wild is None for one in concerned):
        return wild_values
    before = np.array([(one.ci_low, one.ci_high) for one in concerned])
    after = np.array([one.without_wild for one in concerned])
    if not np.isfinite([before, after]).all():
        return wild_values
    shifts = np.abs(after - before)
    matters = (shifts > NOTABLE_SHIFT * np.diff(before)) | (np.sign(before) != np.sign(after))
    notice = wild_values.with_values(shift=shifts.max())
    return notice if matters.any() else notice.as_note()
