"""When a solution is too rough to rely on."""

import pandas as pd

# Of the means at any age: an Euler error, and an error in hours a year.
LARGEST_EULER_ERROR, LARGEST_HOURS_ERROR = 0.003, 5.0


def is_accurate(accuracy: pd.DataFrame) -> pd.Series:
    rough = accuracy["mean_error"] > LARGEST_EULER_ERROR
    return ~rough & (accuracy["hours_error"] <= LARGEST_HOURS_ERROR)


def doubt(accuracy: pd.DataFrame) -> str:
    euler, hours = accuracy["mean_error"].max(), accuracy["hours_error"].max()
    if hours > LARGEST_HOURS_ERROR:
        return (
            f"The couples' hours are off by {hours:,.0f} a year on average, as their prices of "
            "time are beyond the solver's table. Move time_allocation.model towards its defaults."
        )
    if euler > LARGEST_EULER_ERROR:
        return (
            f"The couples' mean Euler error reaches {euler:.2%} of consumption. Raise "
            "asset_points, wage_points or transitory_nodes under time_allocation.model."
        )
    return ""
