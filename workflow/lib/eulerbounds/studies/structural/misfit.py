"""Whether a fitted model misses its data's consumption by age. θ then absorbs the miss."""

import pandas as pd

from eulerbounds.presentation.names import group_name, sample_name

# A band of ages is missed if the gap is both this share of consumption and this many errors.
LARGE_GAP, LEAST_ERRORS = 0.1, 3


def misfits(profiles: pd.DataFrame) -> pd.DataFrame:
    """The worst missed band of each fit that misses any."""
    gap = (profiles["fitted"] - profiles["observed"]).abs()
    bands = profiles.assign(share=gap / profiles["observed"])
    missed = bands[(bands["share"] > LARGE_GAP) & (gap > LEAST_ERRORS * bands["se_gap"].fillna(0))]
    fits = [key for key in ("group", "specification") if key in bands]
    return missed.loc[missed.groupby(fits, sort=False)["share"].idxmax()]


def misfit_warnings(profiles: pd.DataFrame, college_groups: bool) -> list[str]:
    places = []
    for band in misfits(profiles).to_dict("records"):
        fit = [sample_name(band["measure"], group_name(band["group"], college_groups))]
        fit += [band["specification"]] if "specification" in band else []
        side = "high" if band["fitted"] > band["observed"] else "low"
        places.append(
            f"{band['share']:.0%} too {side} around age {band['age']:.0f} ({', '.join(fit)})"
        )
    text = (
        "The model does not fit the data's consumption by age, and θ can absorb the miss, so do "
        f"not rely on it. Its consumption is {'; '.join(places)}. Free beta too if it is fixed, "
        "and check that consumption, income and wealth are on one scale."
    )
    return [text] if places else []
