"""The paper's claims about its life-cycle model."""

import numpy as np
import pandas as pd

from eulerbounds.studies.children.claims.checks import (
    ALMOST_IDENTICAL,
    EQUAL,
    UNTESTED,
    Check,
    Results,
    Sentence,
    Statements,
    contained,
    range_of,
    within,
)
from eulerbounds.studies.children.from_the_paper import PAPERS_SCENARIOS

LARGE_THETA = 0.5
FIRST_MID_FORTIES, LAST_MID_FORTIES = 43, 47
ON_TABLE_2 = Sentence("3.2", "It is clear that for low")
ON_CONTAINING = Sentence("5", "The robustness results are")
ON_TABLE_4 = Sentence("5.3", "It is clear than the")

CLAIMS = Statements()


@CLAIMS.add("Pooled Euler estimates overstate θ when children have no effect.", ON_TABLE_2)
def _overstate(results: Results) -> Check:
    rows = results.cells(scenario="baseline", sample="all", theta=0)
    return Check(rows["bias"] > rows["noise"], -rows["bias"], f"They are {range_of(rows['mean'])}.")


@CLAIMS.add("Pooled Euler estimates understate θ when it is large.", ON_TABLE_2)
def _understate(results: Results) -> Check:
    rows = results.cells(scenario="baseline", sample="all").query(f"theta >= {LARGE_THETA}")
    evidence = f"From θ = {LARGE_THETA} up, the bias is {range_of(rows['bias'])}."
    return Check(rows["bias"] < -rows["noise"], rows["bias"], evidence)


@CLAIMS.add("In the baseline, the log-linear lower bound is at most θ.", ON_CONTAINING)
def _lower(results: Results) -> Check:
    return contained(results.bounds(scenario="baseline", estimator="loglinear"), "lower_holds")


@CLAIMS.add("In the baseline, the log-linear upper bound is at least θ.", ON_CONTAINING)
def _upper(results: Results) -> Check:
    return contained(results.bounds(scenario="baseline", estimator="loglinear"), "upper_holds")


@CLAIMS.add("In the baseline, the GMM bounds contain θ.", ON_CONTAINING)
def _gmm_bounds(results: Results) -> Check:
    return contained(results.bounds(scenario="baseline", estimator="gmm"))


@CLAIMS.add("The log-linear bounds contain θ in the other scenarios too.", ON_CONTAINING)
def _robust(results: Results) -> Check:
    rows = results.bounds(estimator="loglinear").query("scenario != 'baseline'")
    return contained(rows[rows["scenario"].isin(PAPERS_SCENARIOS)])


@CLAIMS.add(
    "The lower bound equals θ when children have no effect.",
    Sentence("3.2", "The bounds are fairly narrow"),
)
def _tight_at_zero(results: Results) -> Check:
    lower = results.bounds(scenario="baseline", theta=0)["lower"]
    return within(lower.abs(), EQUAL, f"It is {range_of(lower)}; we allow {EQUAL}.")


@CLAIMS.add(
    "When θ is large, the upper bound is the closer one.",
    Sentence("3.2", "As the effect of children becomes"),
)
def _upper_is_closer(results: Results) -> Check:
    rows = results.bounds(scenario="baseline").query(f"theta >= {LARGE_THETA}")
    upper, lower = ((rows[bound] - rows["theta"]).abs() for bound in ("upper", "lower"))
    evidence = f"It is {range_of(upper)} away, and the lower one {range_of(lower)}."
    return Check(upper < lower, upper - lower, evidence)


@CLAIMS.add(
    "GMM and the log-linear equation give almost identical bounds.",
    Sentence("3.2", "The non-linear GMM estimator produces"),
)
def _estimators_agree(results: Results) -> Check:
    gmm, linear = (
        results.bounds(scenario="baseline", estimator=name)[["lower", "upper"]].to_numpy()
        for name in ("gmm", "loglinear")
    )
    gap = pd.Series(np.abs(gmm - linear).ravel())
    evidence = f"They differ by {range_of(gap)}; we allow {ALMOST_IDENTICAL}."
    return within(gap, ALMOST_IDENTICAL, evidence)


@CLAIMS.add(
    "The bounds tighten as households get more patient.", Sentence("5", "The bounds are robust and")
)
def _patience(results: Results) -> Check:
    order = ["baseline", "beta975", "beta99"]
    widths = results.bounds(estimator="loglinear").pivot(
        index="theta", columns="scenario", values="width"
    )
    widths = widths.reindex(columns=order).dropna()
    widening = widths.diff(axis=1).max(axis=1)
    means = ", ".join(f"{widths[name].mean():.2f} ({name})" for name in order)
    return Check(widening < 0, widening, f"The mean width is {means}.")


@CLAIMS.add("With no explicit limit and foreseen children, pooled GMM recovers θ.", ON_TABLE_4)
def _gmm_recovers(results: Results) -> Check:
    rows = results.cells(scenario="zero_income", sample="all", estimator="gmm")
    evidence = f"The bias is {range_of(rows['bias'])}; we allow {EQUAL} beyond noise."
    return within(rows["bias"].abs(), EQUAL + rows["noise"], evidence)


@CLAIMS.add(
    "With no explicit limit, the log-linear equation still understates a large θ.", ON_TABLE_4
)
def _loglinear_fails(results: Results) -> Check:
    rows = results.cells(scenario="zero_income", sample="all", estimator="loglinear")
    rows = rows.query(f"theta >= {LARGE_THETA}")
    return Check(
        rows["bias"] < -rows["noise"], rows["bias"], f"The bias is {range_of(rows['bias'])}."
    )


@CLAIMS.add(
    "If children arrive by chance, GMM with own Δk recovers θ on the old but not the young.",
    Sentence("5.3", "Using only older households"),
)
def _only_the_old(results: Results) -> Check:
    words = {"scenario": "zero_income_probabilistic", "estimator": "gmm", "instrument": "own"}
    old, young = (
        results.cells(sample=sample, **words).query("theta > 0").set_index("theta")
        for sample in ("old", "young")
    )
    holds = (old["bias"].abs() <= EQUAL + old["noise"]) & (young["bias"] < -young["noise"])
    miss = np.maximum(old["bias"].abs() - EQUAL - old["noise"], young["bias"])
    return Check(holds, miss, f"The bias is {range_of(old['bias'])} and {range_of(young['bias'])}.")


@CLAIMS.add(
    "Mean consumption peaks in the mid-40s, whatever θ is.",
    Sentence("3.2", "All consumption profiles"),
)
def _peak(results: Results) -> Check:
    if results.age_profiles is None:
        return UNTESTED
    peaks = results.age_profiles.set_index("age").groupby("theta")["consumption"].idxmax()
    evidence = (
        f"It peaks at {range_of(peaks, '.0f')}; we allow {FIRST_MID_FORTIES} to "
        f"{LAST_MID_FORTIES}. The age depends on income growth and births, which we had to choose."
    )
    return Check(peaks.between(FIRST_MID_FORTIES, LAST_MID_FORTIES), None, evidence)
