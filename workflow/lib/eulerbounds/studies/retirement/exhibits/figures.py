"""Figures of retirement, of one couple's choices and of the reforms."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from eulerbounds.exhibits import style
from eulerbounds.exhibits.inputs import select
from eulerbounds.studies.retirement.exhibits import compared
from eulerbounds.studies.retirement.settings import APART, BASELINE

MOST_YEARS_APART = 10
RETIRING = {
    "nobody": "Nobody retires",
    "she": "She retires",
    "he": "He retires",
    "both": "Both retire",
}


def by_age(
    retirement_ages: pd.DataFrame,
    retirement_single_ages: pd.DataFrame,
    retirement_gains: pd.DataFrame,
    published_ages: pd.DataFrame,
) -> Figure:
    data = compared.shares(retirement_ages, retirement_single_ages)
    data = compared.unreformed(data[data["scenario"] != APART], retirement_gains)
    people = [who for who in compared.WHO if who in {*data["who"]}]
    titles = [compared.WHO[who] for who in people]
    drawn, axes = style.panels(titles, "Age", "Share who retire", sharex=True, sharey=True)
    for panel, who in zip(axes, people, strict=True):
        for index, (name, rows) in enumerate(select(data, who=who).groupby("scenario", sort=False)):
            label = f"{compared.scenario_name(name)}, synthetic"
            panel.plot(rows["age"], rows["share"], label=label, **style.series(index))
        theirs = select(published_ages, who=who)
        label = "The chapter's model, second-hand"
        panel.plot(theirs["age"], theirs["predicted"], "x", color=style.BLACK, ms=5, label=label)
        label = "Its registers, second-hand"
        panel.plot(theirs["age"], theirs["actual"], "o", color=style.GREY, mfc="none", label=label)
        panel.xaxis.set_major_locator(MaxNLocator(8, integer=True))
    return style.with_legend(drawn, 2)


def years_apart(retirement_years_apart: pd.DataFrame) -> Figure:
    x = "His year of retirement less hers"
    drawn, (panel,) = style.panels(["Synthetic couples"], x, "Share of couples")
    near = retirement_years_apart[retirement_years_apart["years"].abs() <= MOST_YEARS_APART]
    for scenario, shift, colour, label in (
        (BASELINE, -0.2, style.BLUE, "With joint leisure"),
        (APART, 0.2, style.ORANGE, "Without"),
    ):
        rows = select(near, scenario=scenario)
        panel.bar(rows["years"] + shift, rows["share"], 0.4, color=colour, label=label)
    panel.xaxis.set_major_locator(MaxNLocator(11, integer=True))
    return style.with_legend(drawn)


def policy_functions(retirement_policies: pd.DataFrame) -> Figure:
    his, hers = retirement_policies[["his_age", "her_age"]].iloc[0]
    titles = ["Who retires", "Consumption", "Consumption, against nobody retiring"]
    drawn, axes = style.panels(titles, "Wealth, 100,000 DKK", "", columns=3)
    drawn.suptitle(f"A synthetic couple: he is {his} and she is {hers}", x=0.01, ha="left")
    working = select(retirement_policies, retires="nobody")["consumption"].to_numpy()
    for index, (choice, rows) in enumerate(retirement_policies.groupby("retires", sort=False)):
        spent = rows["consumption"]
        for panel, y in zip(
            axes, (rows["chance"], spent, 100 * (spent / working - 1)), strict=True
        ):
            panel.plot(rows["wealth"], y, label=RETIRING[choice], **style.series(index))
    for panel, unit in zip(axes, ("Chance", "100,000 DKK", "Percent"), strict=True):
        panel.set_ylabel(unit)
    axes[0].set_ylim(0, None)
    return style.with_legend(drawn, 4)


def gains(retirement_gains: pd.DataFrame, published_gains: pd.DataFrame) -> Figure:
    data = compared.by_years_later(retirement_gains, published_gains).query("years_later > 0")
    titles = ["Gain for each synthetic household", "What joint leisure adds to the gain"]
    drawn, (levels, extra) = style.panels(titles, "Years by which pensions start later", "")
    if data.empty:
        for panel in (levels, extra):
            style.say(panel, "years_later is empty")
        return drawn
    years = data["years_later"]
    for index, (name, label) in enumerate((("gain", "With joint leisure"), ("without", "Without"))):
        levels.plot(years, data[name], marker="o", label=label, **style.series(index))
    percent = 100 * data["extra"], 100 * data["extra_se"]
    label = "Ours, with its 95% interval"
    style.line_with_band(extra, years, *percent, color=style.GREEN, marker="o", label=label)
    theirs = data["published_extra_percent_second_hand"]
    extra.plot(years, theirs, "x", color=style.BLACK, ms=5, label="The chapter, second-hand")
    for panel, unit in ((levels, "100,000 DKK"), (extra, "Percent")):
        panel.set(ylabel=unit, ylim=(min(panel.get_ylim()[0], 0), None))
        panel.xaxis.set_major_locator(MaxNLocator(integer=True))
    return style.with_legend(drawn, 2)
