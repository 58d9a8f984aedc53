"""The paper's main claims, each judged from the results."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from eulerbounds.estimators.containment import NOISE, containment, standard_error
from eulerbounds.exhibits.inputs import select
from eulerbounds.exhibits.verdicts import Claim

# What we take the paper's "equals" and "almost identical" to mean, in units of θ.
EQUAL, ALMOST_IDENTICAL = 0.02, 0.05
LARGE_THETA = 0.5
# Attanasio, Banks, Meghir and Weber (1999): θ = 0.33 at ρ = 1.56, on non-durables.
EARLIER_RHO = 1.56
EARLIER_SLOPE = 0.33 / EARLIER_RHO


class Check(NamedTuple):
    holds: pd.Series  # in each case
    miss: pd.Series  # by how much each case is on the wrong side, in units of θ
    evidence: str


class Results(NamedTuple):
    monte_carlo: pd.DataFrame
    bounds_map: pd.DataFrame
    four_period: pd.DataFrame
    panel_bounds: pd.DataFrame
    panel_notes: pd.DataFrame

    def cells(self, **values: object) -> pd.DataFrame:
        rows = select(self.monte_carlo, **values)
        return rows.assign(bias=rows["mean"] - rows["theta"], noise=NOISE * standard_error(rows))

    def bounds(self, **values: object) -> pd.DataFrame:
        return select(containment(self.monte_carlo, ["scenario"]), **values)


CLAIMS: dict[str, Callable[[Results], Check]] = {}


def claim(text: str) -> Callable[[Callable[[Results], Check]], None]:
    return lambda check: CLAIMS.update({text: check})


def claims(results: Results) -> Iterator[Claim]:
    for text, check in CLAIMS.items():
        holds, miss, evidence = check(results)
        yield Claim(text, holds, evidence, miss)


def _range(values: pd.Series) -> str:
    low, high = (f"{value:z.3f}".replace("-", "−") for value in (values.min(), values.max()))
    return low if low == high else f"{low} to {high}"


def _within(gap: pd.Series, allowed: pd.Series | float, evidence: str) -> Check:
    return Check(gap <= allowed, gap - allowed, evidence)


def _contained(rows: pd.DataFrame, side: str) -> Check:
    missed = rows[~rows[side]].dropna(subset="miss")
    if missed.empty:
        return Check(rows[side], rows["miss"], "No miss beyond Monte Carlo noise.")
    worst = missed.loc[missed["miss"].idxmax()]
    where = f"{worst['scenario']}, θ = {worst['theta']:g}"
    return Check(rows[side], rows["miss"], f"The largest miss is {worst['miss']:.3f} ({where}).")


@claim("Pooled Euler estimates overstate θ when children have no effect.")
def _overstate(results: Results) -> Check:
    rows = results.cells(scenario="baseline", sample="all", theta=0)
    return Check(rows["bias"] > rows["noise"], -rows["bias"], f"They are {_range(rows['mean'])}.")


@claim("Pooled Euler estimates understate θ when it is large.")
def _understate(results: Results) -> Check:
    rows = results.cells(scenario="baseline", sample="all").query(f"theta >= {LARGE_THETA}")
    evidence = f"From θ = {LARGE_THETA} up, the bias is {_range(rows['bias'])}."
    return Check(rows["bias"] < -rows["noise"], rows["bias"], evidence)


@claim("In the baseline, the log-linear lower bound is at most θ.")
def _lower(results: Results) -> Check:
    return _contained(results.bounds(scenario="baseline", estimator="loglinear"), "lower_holds")


@claim("In the baseline, the log-linear upper bound is at least θ.")
def _upper(results: Results) -> Check:
    return _contained(results.bounds(scenario="baseline", estimator="loglinear"), "upper_holds")


@claim("In the baseline, the GMM bounds contain θ.")
def _gmm_bounds(results: Results) -> Check:
    return _contained(results.bounds(scenario="baseline", estimator="gmm"), "holds")


@claim("The log-linear bounds contain θ in the other scenarios too.")
def _robust(results: Results) -> Check:
    return _contained(
        results.bounds(estimator="loglinear").query("scenario != 'baseline'"), "holds"
    )


@claim("The log-linear bounds contain θ at the split age of 45, which is used on the PSID.")
def _late_split(results: Results) -> Check:
    rows = containment(results.bounds_map, ["setting", "value"])
    rows = select(rows, setting="split_age", value=45, estimator="loglinear")
    holds, miss, evidence = _contained(rows.assign(scenario="simulated"), "holds")
    return Check(
        holds, miss, evidence + " Its size depends on the birth hazard." * (not holds.all())
    )


@claim("The lower bound equals θ when children have no effect.")
def _tight_at_zero(results: Results) -> Check:
    lower = results.bounds(scenario="baseline", theta=0)["lower"]
    return _within(lower.abs(), EQUAL, f"It is {_range(lower)}; we allow {EQUAL}.")


@claim("When θ is large, the upper bound is the closer one.")
def _upper_is_closer(results: Results) -> Check:
    rows = results.bounds(scenario="baseline").query(f"theta >= {LARGE_THETA}")
    upper, lower = ((rows[bound] - rows["theta"]).abs() for bound in ("upper", "lower"))
    evidence = f"It is {_range(upper)} away, and the lower one {_range(lower)}."
    return Check(upper < lower, upper - lower, evidence)


@claim("GMM and the log-linear equation give almost identical bounds.")
def _estimators_agree(results: Results) -> Check:
    gmm, linear = (
        results.bounds(scenario="baseline", estimator=name)[["lower", "upper"]].to_numpy()
        for name in ("gmm", "loglinear")
    )
    gap = pd.Series(np.abs(gmm - linear).ravel())
    evidence = f"They differ by {_range(gap)}; we allow {ALMOST_IDENTICAL}."
    return _within(gap, ALMOST_IDENTICAL, evidence)


@claim("The bounds tighten as households get more patient.")
def _patience(results: Results) -> Check:
    order = ["baseline", "beta975", "beta99"]
    widths = results.bounds(estimator="loglinear").pivot(
        index="theta", columns="scenario", values="width"
    )
    widths = widths.reindex(columns=order).dropna()
    widening = widths.diff(axis=1).max(axis=1)
    means = ", ".join(f"{widths[name].mean():.2f} ({name})" for name in order)
    return Check(widening < 0, widening, f"The mean width is {means}.")


@claim("With no explicit limit and foreseen children, pooled GMM recovers θ.")
def _gmm_recovers(results: Results) -> Check:
    rows = results.cells(scenario="zero_income", sample="all", estimator="gmm")
    evidence = f"The bias is {_range(rows['bias'])}; we allow {EQUAL} beyond noise."
    return _within(rows["bias"].abs(), EQUAL + rows["noise"], evidence)


@claim("With no explicit limit, the log-linear equation still understates a large θ.")
def _loglinear_fails(results: Results) -> Check:
    rows = results.cells(scenario="zero_income", sample="all", estimator="loglinear")
    rows = rows.query(f"theta >= {LARGE_THETA}")
    return Check(
        rows["bias"] < -rows["noise"], rows["bias"], f"The bias is {_range(rows['bias'])}."
    )


@claim("If children arrive by chance, GMM with own Δk recovers θ on the old but not the young.")
def _only_the_old(results: Results) -> Check:
    words = {"scenario": "zero_income_probabilistic", "estimator": "gmm", "instrument": "own"}
    old, young = (
        results.cells(sample=sample, **words).query("theta > 0").set_index("theta")
        for sample in ("old", "young")
    )
    holds = (old["bias"].abs() <= EQUAL + old["noise"]) & (young["bias"] < -young["noise"])
    miss = np.maximum(old["bias"].abs() - EQUAL - old["noise"], young["bias"])
    return Check(holds, miss, f"The bias is {_range(old['bias'])} and {_range(young['bias'])}.")


@claim("In the four-period model, the bounds contain θ unless a surprise child costs income.")
def _four_period(results: Results) -> Check:
    rows = results.four_period.query("variant != 'probabilistic_income_cost'")
    wide = rows.pivot(
        index=["variant", "theta"], columns=["sample", "estimator"], values="estimate"
    )
    theta = wide.index.get_level_values("theta").to_numpy()
    miss = np.maximum(np.maximum(wide["old", "ols"] - theta, theta - wide["young", "iv"]), 0)
    return _within(miss, 1e-8, f"The largest miss is {miss.max():.3f}.")


def _earlier_estimates(results: Results, panels: pd.Series) -> Check:
    upper = select(results.panel_bounds, bound="upper")
    slopes = upper.loc[upper["panel"].isin(panels), "estimate"].dropna()
    evidence = f"Upper bounds on θ/ρ are {_range(slopes)}, against their {EARLIER_SLOPE:.3f}."
    return Check(slopes < EARLIER_SLOPE, EARLIER_RHO * (slopes - EARLIER_SLOPE), evidence)


@claim(
    "The estimate of Attanasio et al. (1999) is above the upper bound in the paper's PSID panel."
)
def _paper_panel(results: Results) -> Check:
    return _earlier_estimates(results, results.panel_notes.query("paper")["panel"])


@claim("The same is true of the other real panels that were configured.")
def _other_panels(results: Results) -> Check:
    others = results.panel_notes.query("not paper and not synthetic")
    return _earlier_estimates(results, others["panel"])
