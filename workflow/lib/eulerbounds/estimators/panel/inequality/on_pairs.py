"""The inequality bounds on a panel, with the warnings that only a panel can need."""

from collections.abc import Iterator

import numpy as np

from eulerbounds.errors import some_of
from eulerbounds.estimators.panel.clustered import in_clusters
from eulerbounds.estimators.panel.inequality.cells import LEAST_PAIRS
from eulerbounds.estimators.panel.inequality.choice import PARITIES, Choice
from eulerbounds.estimators.panel.inequality.concerns import (
    NO_PRICE,
    Findings,
    allow_for_a_shock,
    differing_years,
    has_few_years,
    idle_control,
    weak_results,
)
from eulerbounds.estimators.panel.inequality.estimate import Bounds, Row
from eulerbounds.estimators.panel.inequality.pair_samples import describe, pair_samples
from eulerbounds.estimators.panel.inequality.years import LEAST_YEARS

NEEDS = f"a cell of {LEAST_PAIRS} pairs, and consumption growth that varies within a year"


def bounds_on_pairs(choice: Choice) -> tuple[dict[str, list[Row]], list[str]]:
    """The rows of this method's tables, and warnings."""
    bounds, used = Bounds(choice.panel), np.zeros(len(choice.pairs.row), bool)
    for sample in pair_samples(choice):
        bounds.add(sample)
        used[sample.places] = True
    about = describe(choice, in_clusters(choice.pairs, np.flatnonzero(used)))
    return bounds.tables | {"sample": [about]}, list(_concerns(choice, bounds.findings))


def _concerns(choice: Choice, samples: list[Findings]) -> Iterator[str]:
    yield from weak_results(samples, choice.panel, NEEDS)
    if choice.options.leavings == "all":
        yield from _surprise_leavings([found for found in samples if found.cells])
    if not choice.options.common_shock:
        yield from differing_years(samples) or _few_years(samples)
    yield from _columns(choice)
    yield from _extra_cells(choice)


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


def _few_years(samples: list[Findings]) -> Iterator[str]:
    if has_few_years(samples):
        yield (
            f"with under {LEAST_YEARS} pairs of years to compare, a shock common to a year can go "
            f"unseen. To allow for one, set {allow_for_a_shock(samples)}"
        )


def _columns(choice: Choice) -> Iterator[str]:
    panel, pairs = choice.panel, choice.pairs
    if "price" not in panel.rows:
        yield NO_PRICE
    elif unpriced := int(np.isnan(pairs.inflation(panel)).sum()):
        yield f"pairs without a positive price in both rows are left out ({unpriced:,})."
    for name, change in choice.controls.items():
        if unknown := int(np.isnan(change).sum()):
            yield f"pairs without the control '{name}' in both rows are left out ({unknown:,})."
        if not (np.abs(change) > 0).any():
            yield idle_control(name)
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
