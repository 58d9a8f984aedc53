"""Figures 4 and 6 to 9: the bounds against the true θ."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from eulerbounds.estimators.estimates import BOUNDS
from eulerbounds.exhibits import style
from eulerbounds.exhibits.inputs import select

ESTIMATORS = {"loglinear": ("log-linear", "-"), "gmm": ("GMM", "--")}
FOUR_PERIOD_BOUNDS = {"lower": ("old", "ols"), "upper": ("young", "iv")}


def _panels(titles: list[str]) -> tuple[Figure, list[Axes]]:
    return style.panels(titles, "True θ", "Estimated θ", sharey=True)


def _life_cycle(panel: Axes, monte_carlo: pd.DataFrame, scenario: str) -> None:
    cells = select(monte_carlo, scenario=scenario).sort_values("theta")
    if cells.empty:
        style.say(panel, f"Scenario {scenario}\nwas not run")
        return
    for bound, words in BOUNDS.items():
        for estimator, (name, dashes) in ESTIMATORS.items():
            rows = select(cells, estimator=estimator, **words)
            style.line_with_band(
                panel, rows["theta"], rows["mean"], rows["sd"],
                color=style.BOUND_COLOURS[bound], linestyle=dashes,
                label=f"{bound.capitalize()} bound, {name}",
            )  # fmt: skip
    style.true_theta(panel, cells["theta"])


def _four_period(
    panel: Axes,
    four_period: pd.DataFrame,
    variant: str,
    name: str = "log-linear",
    dashes: str = "-",
) -> None:
    for bound, (sample, estimator) in FOUR_PERIOD_BOUNDS.items():
        rows = select(four_period, variant=variant, sample=sample, estimator=estimator)
        colour, label = style.BOUND_COLOURS[bound], f"{bound.capitalize()} bound, {name}"
        panel.plot(rows["theta"], rows["estimate"], dashes, color=colour, label=label)
    style.true_theta(panel, four_period["theta"])


def both_models(
    variant: str, scenario: str, four_period: pd.DataFrame, monte_carlo: pd.DataFrame
) -> Figure:
    figure, (left, right) = _panels(["Four-period model", "Life-cycle model"])
    _four_period(left, four_period, variant)
    _life_cycle(right, monte_carlo, scenario)
    return style.with_legend(figure)


def scenarios(titles: dict[str, str], monte_carlo: pd.DataFrame) -> Figure:
    figure, axes = _panels(list(titles.values()))
    for panel, scenario in zip(axes, titles, strict=True):
        _life_cycle(panel, monte_carlo, scenario)
    return figure


def figure6(monte_carlo: pd.DataFrame) -> Figure:
    titles = {
        f"beta{digits}{suffix}": f"β = 0.{digits}, {arrival} arrival"
        for digits in ("975", "99")
        for suffix, arrival in (("", "deterministic"), ("_probabilistic", "probabilistic"))
    }
    return style.with_legend(scenarios(titles, monte_carlo))


def figure8(four_period: pd.DataFrame) -> Figure:
    figure, axes = _panels(["Deterministic arrival", "Probabilistic arrival"])
    for panel, variant in zip(axes, ("deterministic", "probabilistic"), strict=True):
        _four_period(panel, four_period, variant, "no income cost")
        _four_period(panel, four_period, f"{variant}_income_cost", "income cost", "--")
    return style.with_legend(figure)


def figure9(monte_carlo: pd.DataFrame) -> Figure:
    titles = {
        "zero_income": "Deterministic arrival",
        "zero_income_probabilistic": "Probabilistic arrival",
    }
    figure = scenarios(titles, monte_carlo)
    young = select(monte_carlo, sample="young", estimator="gmm", instrument="own")
    for panel, scenario in zip(figure.axes, titles, strict=True):
        rows = select(young, scenario=scenario).sort_values("theta")
        label = "GMM on the young, own Δk"
        panel.plot(rows["theta"], rows["mean"], ":", color=style.GREEN, label=label)
    return style.with_legend(figure)


def every_scenario(monte_carlo: pd.DataFrame) -> Figure:
    names = monte_carlo["scenario"].unique()
    return style.with_legend(scenarios({name: name for name in names}, monte_carlo))
