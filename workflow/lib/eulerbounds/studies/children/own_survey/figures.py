"""The survey beside the model that was calibrated to it."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from eulerbounds.exhibits import style
from eulerbounds.exhibits.inputs import select
from eulerbounds.studies.children.own_survey.names import PROFILES
from eulerbounds.studies.children.own_survey.settings import BAND_YEARS


def profiles_figure(profiles: pd.DataFrame, survey: dict[str, Any]) -> Figure:
    figure, axes = style.panels(list(PROFILES.values()), "The wife's age", "", sharex=True)
    for panel, profile in zip(axes, PROFILES, strict=True):
        rows = select(profiles, profile=profile)
        if rows.empty:
            style.say(panel, "The survey does not give this.")
            panel.set_yticks([])
            continue
        age = rows["age"] + BAND_YEARS // 2
        of_survey = {"color": style.BLUE, "marker": "o", "label": f"Survey: {survey['name']}"}
        style.line_with_band(panel, age, rows["survey"], rows["se"], **of_survey)
        panel.plot(age, rows["model"], color=style.BLACK, linestyle="--", label="Model (synthetic)")
        if len(apart := rows[rows["part"]]):
            ends = apart["survey"], apart["model"]
            panel.vlines(age[apart.index], *ends, color=style.RED, label="They part")
    return style.with_legend(figure)
