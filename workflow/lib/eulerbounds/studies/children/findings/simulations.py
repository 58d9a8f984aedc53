"""How each method does on simulated households, whose θ is known."""

import pandas as pd

from eulerbounds.estimators.containment import containment
from eulerbounds.exhibits.finding import Finding, in_a_row
from eulerbounds.exhibits.inputs import select
from eulerbounds.exhibits.table import number
from eulerbounds.studies.children.claims.checks import EQUAL, range_of
from eulerbounds.studies.children.from_the_paper import PAPERS_SURVEY_SPLIT

BASELINE = "baseline"  # the name of a scenario, and of a design of the coverage study


def usual_regression(monte_carlo: pd.DataFrame) -> Finding | None:
    if monte_carlo.empty:
        return None
    scenario = _main_scenario(monte_carlo)
    rows = select(monte_carlo, scenario=scenario, sample="all", estimator="loglinear")
    means = rows.pivot(index="theta", columns="instrument", values="mean").dropna()
    if means.empty:
        return None
    bias = means.sub(means.index, axis=0).abs().to_numpy().max()
    verdict = "misses the true θ by as much as" if bias > EQUAL else "is off by no more than"
    ends = means.loc[means.index[[0, -1]].unique()]
    own = (f"{number(mean)} when θ is {number(theta, 'g')}" for theta, mean in ends["own"].items())
    text = (
        "It regresses consumption growth on the change in the number of children, at all ages. In "
        f"the scenario “{scenario}”, its mean estimate is {in_a_row(own)}. With the birth cohort's "
        f"mean change as an instrument, it is {in_a_row(map(number, ends['cohort']))}."
    )
    headline = f"On simulated households, the usual regression {verdict} {number(bias)}."
    return Finding(headline, [text], "table2" if scenario == BASELINE else "")


def papers_bounds(
    monte_carlo: pd.DataFrame, bounds_map: pd.DataFrame, split_age: int | None
) -> Finding | None:
    if monte_carlo.empty:
        return None
    scenario = _main_scenario(monte_carlo)
    cases = _log_linear_bounds(monte_carlo, scenario=scenario)
    if cases.empty:
        return None
    split = "" if split_age is None else f" They are split at age {split_age}."
    text = (
        "The lower bound is a regression on older households, and the upper bound one on younger "
        f"households.{split} The count is for the scenario “{scenario}”, and allows for "
        "simulation noise."
    )
    if split_age != PAPERS_SURVEY_SPLIT and not bounds_map.empty:
        late = _log_linear_bounds(bounds_map, setting="split_age", value=PAPERS_SURVEY_SPLIT)
        if not late.empty:
            text += (
                f" On its survey the paper splits at age {PAPERS_SURVEY_SPLIT}, which it does not "
                f"simulate. In our own test of that split, the bounds {_record(late)}."
            )
    headline = f"On simulated households, the paper's bounds {_record(cases)}."
    return Finding(headline, [text], "bounds_map")


def coverage(methods: pd.DataFrame) -> Finding | None:
    if methods.empty:
        return None
    methods = methods.dropna(subset="coverage")
    ours = select(methods, method="inequality")
    base, others = (ours[(ours["design"] == BASELINE) == wanted] for wanted in (True, False))
    if base.empty:
        return None
    thetas = in_a_row(number(theta, "g") for theta in base["theta"])
    sentences = [
        f"That is out of {base['panels'].iloc[0]:,} surveys at {'each of ' * (len(base) > 1)}θ = "
        f"{thetas}."
    ]
    if width := _width(base):
        sentences.append(f"Its median width is {width}, in units of θ.")
    for age, rows in select(methods, design=BASELINE, method="paper").groupby("split_age"):
        wide = f", and is {width} wide" if (width := _width(rows)) else ""
        sentences.append(
            f"Split at age {age:g}, the paper's interval contains θ in {_shares(rows)}{wide}."
        )
    if not others.empty:
        worst = others.loc[others["coverage"].idxmin()]
        sentences.append(
            "In this run's other designs of survey, which can make an assumption false, this "
            f"package's lowest rate is {_share(worst['coverage'])} (“{worst['design']}”, at θ = "
            f"{number(worst['theta'], 'g')})."
        )
    headline = (
        "When its assumptions are true, this package's 95% interval contains θ in "
        f"{_shares(base)} of synthetic surveys."
    )
    return Finding(headline, [" ".join(sentences)], "coverage_by_method")


def _main_scenario(monte_carlo: pd.DataFrame) -> str:
    names = monte_carlo["scenario"].tolist()
    return BASELINE if BASELINE in names else names[0]


def _log_linear_bounds(summary: pd.DataFrame, **values: object) -> pd.DataFrame:
    rows = select(containment(summary, list(values)), estimator="loglinear", **values)
    return rows.dropna(subset="miss")


def _record(cases: pd.DataFrame) -> str:
    missed = cases[~cases["holds"]]
    miss, tried = number(missed["miss"].max()), f"the {len(cases)} values of θ tried"
    if len(cases) == 1:
        only = "the one value of θ tried"
        return f"contain {only}" if missed.empty else f"miss {only} by {miss}"
    if missed.empty:
        return f"contain each of {tried}"
    if len(missed) == len(cases):
        return f"miss each of {tried}, by up to {miss}"
    rest = "other by" if len(missed) == 1 else "others by up to"
    return f"contain {len(cases) - len(missed)} of {tried}, and miss the {rest} {miss}"


def _share(share: float) -> str:
    return f"{share:.1%}".replace(".0%", "%")


def _shares(rows: pd.DataFrame) -> str:
    return " to ".join(dict.fromkeys(map(_share, rows["coverage"].agg(["min", "max"]))))


def _width(rows: pd.DataFrame) -> str:
    """Empty if every interval was."""
    widths = rows["median_width"].dropna()
    return "" if widths.empty else range_of(widths, ".2f")
