"""Where each method's bounds contain θ, across the map's variants."""

import pandas as pd

from eulerbounds.estimators.containment import containment

MAP_METHODS = {"inequality": "Inequality", "loglinear": "The paper's"}


def map_containment(bounds_map: pd.DataFrame, inequality_map: pd.DataFrame | None) -> pd.DataFrame:
    """Of every method. Inequality bounds are `rejected` if they are empty in most runs."""
    keys = ["setting", "value", "estimator", "theta"]
    table = containment(bounds_map, keys[:2]).assign(rejected=False)
    if inequality_map is None:
        return table
    rejected = inequality_map.groupby(keys)["rejected"].max() > 0.5
    more = containment(inequality_map, keys[:2]).join(rejected, on=keys)
    return pd.concat(
        [table, more.assign(holds=more["holds"] & ~more["rejected"])], ignore_index=True
    )
