"""What a result says, and how it was found, in words that every format shares."""

import math
import re
from collections.abc import Iterator
from typing import Any

import pandas as pd

from eulerbounds.errors import some_of
from eulerbounds.estimators.panel.cohorts.windows import LEAST_ROWS, WIDTHS
from eulerbounds.estimators.panel.groups import BY_EDUCATION, are_by_education, samples_of
from eulerbounds.estimators.panel.inequality.cells import BAND_YEARS, LEAST_PAIRS
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.estimators.panel.pairs import gaps_text
from eulerbounds.estimators.panel.tables import BoundsTables
from eulerbounds.surveys.layouts import CLUSTER, SHIFTER
from eulerbounds.synthetic import labelled

NO_BOUNDS = "This result was saved without the inequality bounds. Estimate it again for them."
SAME_POPULATION = (
    "As these are cross-sections, each birth cohort must also be the same population in every "
    "survey."
)
WITHDRAWN = (
    "An earlier release saved this result. Its inequality bounds use cells in which no child "
    "leaves, and can be too narrow if children are miscounted. Estimate it again."
)


def label(result: BoundsTables) -> str:
    return labelled(result.name, result.synthetic)


def drift_used(result: BoundsTables) -> float:
    """As stored, since the options of an earlier release's result can imply another."""
    stored = result.inequality["drift"]
    return float(stored.iloc[0]) if len(stored) else result.options.assumed_drift


def _has_stale_drift(result: BoundsTables) -> bool:
    return not math.isclose(drift_used(result), result.options.assumed_drift, abs_tol=1e-9)


def headline(result: BoundsTables) -> str:
    """The inequality bounds, with what they assume."""
    found = result.inequality.dropna(subset="ci_low")
    if found.empty:
        return caveats(result)
    ranges = [_range(row) + _sample(row, result) for row in found.itertuples()]
    return (
        f"If the drift log(Rβ)/ρ is at least {drift_used(result):z.4f} a year, then with "
        f"{100 * result.options.level:g}% confidence the effect of one more child on log "
        f"consumption, θ/ρ, is {some_of(ranges)}. {caveats(result)}"
    ).rstrip()


def without_ranges(text: str) -> str:
    """A saved `headline`, less the sentence that only repeats a table of the intervals."""
    return re.sub(r"^If the drift .*?(\d|\)|bounded|more)\.( (?=[A-Z])|$)", "", text)


def caveats(result: BoundsTables) -> str:
    """Why an interval is missing, and the conditions on those that are not."""
    table, drift = result.inequality, drift_used(result)
    if table.empty:
        return NO_BOUNDS
    sentences, any_found = [], table["ci_low"].notna().any()
    if len(rejected := table[table["ci_low"].isna() & (table["cells"] > 0)]):
        accepted = result.by_drift.dropna(subset="ci_low").groupby(["measure", "group"])["drift"]
        largest = [
            f"{accepted.max()[row.measure, row.group]:z.4f}{_sample(row, result)}"
            for row in rejected.itertuples()
        ]
        sentences.append(
            f"{'Elsewhere the' if any_found else 'The'} data reject a drift log(Rβ)/ρ of "
            f"{drift:z.4f} a year: the largest that they accept is {some_of(largest)}."
        )
    if not (sentences or any_found):
        sentences.append(f"There are no inequality bounds, as no cell has {LEAST_PAIRS} pairs.")
    return " ".join([*sentences, *conditions(result)])


def assumption(result: BoundsTables) -> str:
    drift = drift_used(result)
    return (
        f"The bounds hold if only {_shifters(result)} change tastes and the drift log(Rβ)/ρ, a "
        f"saver's planned yearly consumption growth, is at least {drift:z.4f}."
    )


def conditions(result: BoundsTables) -> Iterator[str]:
    """What else must stand beside the intervals, wherever they are quoted."""
    options = result.options
    if result.cross_sections:
        yield SAME_POPULATION
    if len(result.controls):
        yield f"A unit of each control is taken to add this to log consumption: {effects(result)}."
        if not result.cross_sections:
            yield "The paper's bounds use no controls."
    if options.leavings == "none":
        yield "No cell is chosen by a child's leaving."
    if options.leavings == "foreseen":
        age = result.sample["leaving_age"].iloc[0]
        yield f"A leaving counts as foreseen if the youngest child is due to turn {age}."
    if len(shocks := result.checks["common_shock"].dropna()):
        size = " to ".join(dict.fromkeys(f"{one:.3f}" for one in (shocks.min(), shocks.max())))
        source = "an estimated" if options.common_shock == "estimate" else "a"
        yield f"A shock common to a year is allowed for, with {source} s.d. of {size}."
    if result.truth is not None:
        survey = "survey" if result.cross_sections else "panel"
        yield f"The true θ/ρ of this synthetic {survey} is {result.truth:z.3f}."
    if result.has_withdrawn_cells:
        yield WITHDRAWN
    if _has_stale_drift(result):
        yield (
            f"This result was saved with the drift of ρ = 2, though ρ = {options.rho:g} was "
            f"given, which implies {options.assumed_drift:z.4f}. Estimate it again."
        )


def effects(result: BoundsTables) -> str:
    """Each control, with its value or range."""
    return "; ".join(
        f"{name} {low:g}" + f" to {high:g}" * (low < high)
        for name, low, high in result.controls.itertuples(index=False)
    )


def how_to_read(result: BoundsTables) -> str:
    """The breakdown drift, and each kind of weak result that there is."""
    low, high = result.inequality["ci_low"], result.inequality["ci_high"]
    leaving_cells = result.options.leavings != "none" and not result.cross_sections
    meanings = {
        "From its breakdown drift up, an interval excludes 0.": True,
        "Where that is empty, it holds 0 at every drift that the data accept.": (
            result.inequality["breakdown_drift"].isna() & (result.inequality["cells"] > 0)
        ).any(),
        "One that holds 0 leaves the sign open.": ((low <= 0) & (high >= 0)).any(),
        "Miscounted children can put a negative lower limit too high.": (
            leaving_cells and low.between(-math.inf, 0, "neither").any()
        ),
        "An infinite end means that the data set no limit on that side.": (
            (low == -math.inf) | (high == math.inf)
        ).any(),
        "Where the drift is rejected, no effect of children fits the data, so an assumption is "
        "false.": (low.isna() & (result.inequality["cells"] > 0)).any(),
    }
    shown = [text for text, applies in meanings.items() if applies]
    return "" if result.has_withdrawn_cells or result.inequality.empty else " ".join(shown)


def sample_used(result: BoundsTables) -> str:
    """Empty for a result that was saved without it."""
    if result.sample.empty or not (used := result.sample.iloc[0])["pairs"]:
        return ""
    clusters = "" if pd.isna(used["clusters"]) else f" in {used['clusters']:,} clusters"
    apart = gaps_text(result.wave_gaps)
    if result.cross_sections:
        named = "household" in result.columns
        whose = f" of {used['households']:,} households" * named
        return (
            f"{used['pairs']:,} rows{whose}{clusters}, from {used['surveys']} surveys {apart} "
            f"apart, in years {used['first_year']}-{used['last_year']}."
            + " With no household column, each row counts as one household."
            * (not named)
        )
    return (
        f"{used['households']:,} households{clusters}, with {used['pairs']:,} pairs of waves "
        f"{apart} apart, in years {used['first_year']}-{used['last_year']}. Children arrive in "
        f"{used['arrivals']:,} pairs and leave in {used['leavings']:,}; {used['undone']:,} of "
        "these changes are undone a wave later."
    )


def clustering(result: BoundsTables) -> str:
    return result.columns.get(CLUSTER, "household")


def _cells(result: BoundsTables) -> str:
    options = result.options
    if result.cross_sections:
        return (
            f"The cells are windows of {WIDTHS[0]} to {WIDTHS[-1]} years of age. In each, log "
            "consumption and children are regressed on the year, with a fixed effect for each "
            f"year of birth. Those under {LEAST_ROWS} rows are left out."
        )
    cells = f"all {_differences(result)} in each {BAND_YEARS}-year age band and each two bands"
    if options.leavings != "none":
        leaves = "leaves" if options.leavings == "all" else "is due to leave"
        cells += f", and those in which a child {leaves}"
    cells += ", each split by earlier wealth" * options.wealth_cells
    cells += "; and the young by their children two waves before" * options.parity_cells
    if result.has_withdrawn_cells:
        cells = f"{BAND_YEARS}-year age bands, split by whether a child leaves"
    return f"The cells are {cells}. Those under {LEAST_PAIRS} pairs are left out."


def inequality_method(result: BoundsTables) -> str:
    return (
        "These bounds are the eulerbounds package's, not the paper's. They follow from the Euler "
        f"inequality under any borrowing limit, if only {_shifters(result)} change tastes and "
        f"there is no habit. {_cells(result)} "
        "Lower and upper each err outward at least half the time. The drift of "
        f"{drift_used(result):z.4f} is {_source_of_drift(result)}; a lower one is safer, and "
        "widens the bounds."
    )


def _source_of_drift(result: BoundsTables) -> str:
    options = BoundsOptions() if _has_stale_drift(result) else result.options
    if options.drift is not None:
        return "as given"
    values = "R = {:g}, β = {:g} and ρ = {:g}".format(*options.calibration)
    given = {"R": options.interest, "β": options.beta, "ρ": options.rho}
    papers = [name for name, value in given.items() if value is None]
    if len(papers) in (0, len(given)):
        return f"that of the paper's {values}" if papers else f"that of the given {values}"
    return f"that of {values}, with the paper's {' and '.join(papers)}"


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
    by_education = are_by_education(result.columns, samples_of(result)["group"])
    return f"Columns: {'; '.join(used)}." + f" {BY_EDUCATION}" * by_education if used else ""


def columns_in_brief(result: BoundsTables) -> str:
    """Without their labels, and without those that the file has but these options do not use."""
    options = result.options
    spare = {
        "income": not options.wealth_cells,
        "wealth": not options.wealth_cells,
        "youngest": options.leavings != "foreseen",
        "group": options.pooled,
        "gross_return": True,
    }
    used = [
        f"{role} = {source}"
        for role, source in result.columns.items()
        if not (spare.get(role) or role.startswith(SHIFTER))
    ]
    return f"Columns: {'; '.join(used)}." if used else ""


def _shifters(result: BoundsTables) -> str:
    return "children and the controls" if len(result.controls) else "children"


def _differences(result: BoundsTables) -> str:
    return f"{'- and '.join(map(str, result.wave_gaps))}-year differences"


def _range(row: Any) -> str:
    low, high = (f"{end:z.3f}" if math.isfinite(end) else "" for end in (row.ci_low, row.ci_high))
    if low and high:
        return f"between {low} and {high}"
    return f"at least {low}" if low else f"at most {high}" if high else "not bounded"


def _sample(row: Any, result: BoundsTables) -> str:
    return f" ({row.measure}, {row.group})" if len(result.inequality) > 1 else ""
