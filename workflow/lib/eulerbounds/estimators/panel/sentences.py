"""What a result says, and how it was found, in words that every format shares."""

import math
from typing import Any

from eulerbounds.estimators.panel.inequality.cells import BAND_YEARS, LEAST_PAIRS
from eulerbounds.estimators.panel.tables import BoundsTables

QUOTED_SAMPLES = 4


def label(result: BoundsTables) -> str:
    """A synthetic panel says so in its name, since that goes wherever its results do."""
    unmarked = result.synthetic and "synthetic" not in result.name.lower()
    return f"{result.name} (synthetic)" if unmarked else result.name


def headline(result: BoundsTables) -> str:
    """The inequality bounds, with what they assume."""
    table, drift = result.inequality, result.options.assumed_drift
    if table.empty:
        return "This result was saved without the inequality bounds. Estimate it again for them."
    found = table.dropna(subset="ci_low")
    sentences = []
    if len(found):
        ranges = [_range(row) + _sample(row, result) for row in found.itertuples()]
        sentences.append(
            f"If the drift log(Rβ)/ρ is at least {drift:z.4f} a year, then with "
            f"{100 * result.options.level:g}% confidence the effect of one more child on log "
            f"consumption, θ/ρ, is {_listed(ranges)}."
        )
    if len(rejected := table[table["ci_low"].isna() & (table["cells"] > 0)]):
        accepted = result.by_drift.dropna(subset="ci_low").groupby(["measure", "group"])["drift"]
        largest = [
            f"{accepted.max()[row.measure, row.group]:z.4f}{_sample(row, result)}"
            for row in rejected.itertuples()
        ]
        sentences.append(
            f"{'Elsewhere the' if sentences else 'The'} data reject a drift log(Rβ)/ρ of "
            f"{drift:z.4f} a year: the largest that they accept is {_listed(largest)}."
        )
    if not sentences:
        sentences.append(f"There are no inequality bounds, as no cell has {LEAST_PAIRS} pairs.")
    if result.truth is not None:
        sentences.append(f"The true θ/ρ of this synthetic panel is {result.truth:z.3f}.")
    return " ".join(sentences)


def inequality_method(result: BoundsTables) -> str:
    options = result.options
    splits = ["whether a child leaves"] + ["earlier wealth"] * options.wealth_cells
    splits += ["the earlier number of children"] * options.parity_cells
    source = "that of the paper's R = 1.03, β = 0.95 and ρ = 2"
    if options.drift is not None or options.beta is not None:
        source = "as given" if options.drift is not None else "that of the given R, β and ρ"
    return (
        "These bounds are the eulerbounds package's, not the paper's. They follow from the Euler "
        "inequality under any borrowing limit, if only children change tastes and there is no "
        f"habit. Cells are {BAND_YEARS}-year age bands of {_differences(result)}, split by "
        f"{' and by '.join(splits)}; those under {LEAST_PAIRS} pairs are left out. Lower and upper "
        f"each err outward at least half the time. The drift of {options.assumed_drift:z.4f} is "
        f"{source}; a lower one is safer, and widens the bounds."
    )


def papers_method(result: BoundsTables) -> str:
    options = result.options
    mean = "leave-one-out mean" if options.leave_one_out else "mean"
    return (
        "The estimator of Jørgensen (2016), which can miss θ/ρ in its own model. "
        f"Lower: OLS, ages {options.split_age}-{options.max_age}. Upper: 2SLS, ages "
        f"{options.min_age}-{options.split_age}, instrumented by the {mean} change in children of "
        f"{options.cohort_width}-year cohorts. Both use {_differences(result)} and "
        "year dummies."
    )


def columns_used(result: BoundsTables) -> str:
    """Empty for a result that was saved without them."""
    used = [
        f"{role} = {source}" + (f' ("{result.labels[role]}")' if role in result.labels else "")
        for role, source in result.columns.items()
    ]
    return f"Columns: {'; '.join(used)}." if used else ""


def _differences(result: BoundsTables) -> str:
    return f"{'- and '.join(map(str, result.wave_gaps))}-year differences"


def _range(row: Any) -> str:
    low, high = (f"{end:z.3f}" if math.isfinite(end) else "" for end in (row.ci_low, row.ci_high))
    if low and high:
        return f"between {low} and {high}"
    return f"at least {low}" if low else f"at most {high}" if high else "not bounded"


def _sample(row: Any, result: BoundsTables) -> str:
    return f" ({row.measure}, {row.group})" if len(result.inequality) > 1 else ""


def _listed(items: list[str]) -> str:
    more = len(items) - QUOTED_SAMPLES
    return "; ".join(items[:QUOTED_SAMPLES]) + (
        f"; and {more} more in the table" if more > 0 else ""
    )
