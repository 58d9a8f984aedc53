"""The paper's claims about its four-period model."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from eulerbounds.exhibits.inputs import select
from eulerbounds.exhibits.table import number
from eulerbounds.studies.children.claims.checks import (
    EQUAL,
    UNTESTED,
    Check,
    Results,
    Sentence,
    Statements,
    range_of,
    within,
)
from eulerbounds.studies.children.four_period.variants import (
    CANCELLING,
    FOUR_PERIOD_BOUNDS,
    PLANNED,
    SCALED,
    WITHOUT_COST,
)

ROUNDING = 1e-8
READINGS = {
    PLANNED: "If households plan for the cost",
    SCALED: "If it only scales parents' consumption",
}

CLAIMS = Statements()


def _bounds(results: Results, variants: Collection[str]) -> pd.DataFrame:
    rows = results.four_period[results.four_period["variant"].isin(variants)]
    estimates = rows.set_index(["variant", "theta"])
    ends = {
        end: select(estimates, **words)["estimate"] for end, words in FOUR_PERIOD_BOUNDS.items()
    }
    bounds = pd.DataFrame(ends).reset_index()
    return bounds.assign(excess=bounds["upper"] - bounds["theta"])


def _contained(bounds: pd.DataFrame) -> Check:
    miss = np.maximum(bounds["lower"] - bounds["theta"], -bounds["excess"]).clip(lower=0)
    return within(miss, ROUNDING, f"The largest miss is {number(miss.max())}.")


def _by_reading(holds: dict[str, bool], found: dict[str, str], remark: str = "") -> Check:
    """Each reading of the cost is a case. The text allows both, so neither can fail it alone."""
    evidence = " ".join(
        f"{condition}, it is {'true' if holds[reading] else 'false'}: {found[reading]}."
        for reading, condition in READINGS.items()
    )
    return Check(pd.Series(holds), None, f"{evidence} {remark}".strip())


@CLAIMS.add(
    "In the four-period model, the bounds contain θ.", Sentence("3.1", "Therefore, I propose to")
)
def _without_cost(results: Results) -> Check:
    return _contained(_bounds(results, WITHOUT_COST))


@CLAIMS.add(
    "Its bounds still contain θ if a foreseen child costs income, up to all of its growth.",
    Sentence("5.2", "The bounds are still valid"),
)
def _with_cost(results: Results) -> Check:
    return _contained(_bounds(results, [f"{CANCELLING}_{reading}" for reading in READINGS]))


@CLAIMS.add(
    "If a foreseen child's cost cancels parents' income growth, the upper bound equals θ.",
    Sentence("5.2", "If children arrive deterministically"),
)
def _cancelling_cost(results: Results) -> Check:
    # Section 3.1 sets apart the small θ at which nobody saves, and the bounds are flat.
    saving = _bounds(results, ["deterministic"]).query(f"lower > {ROUNDING}")["theta"]
    holds, found = {}, {}
    for reading in READINGS:
        rows = _bounds(results, [f"{CANCELLING}_{reading}"])
        if (excess := rows.loc[rows["theta"].isin(saving), "excess"]).empty:
            return UNTESTED
        holds[reading] = bool((excess.abs() <= EQUAL).all())
        found[reading] = f"the bound less θ is {range_of(excess)}"
    remark = f"That is from θ = {saving.min():g} up, where parents save for the child."
    return _by_reading(holds, found, remark)


@CLAIMS.add(
    "If a child who arrives by chance costs income, the upper bound can be below θ.",
    Sentence("5.2", "If children arrives probabilistically"),
)
def _surprising_cost(results: Results) -> Check:
    holds, found = {}, {}
    for reading in READINGS:
        if (excess := _bounds(results, [f"probabilistic_{reading}"])["excess"]).empty:
            return UNTESTED
        holds[reading] = bool(excess.min() < -ROUNDING)
        found[reading] = f"the bound less θ is {number(excess.min())} at its lowest"
    return _by_reading(holds, found)
