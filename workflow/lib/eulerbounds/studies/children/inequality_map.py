"""The inequality bounds on Monte Carlo sums, and both methods where an assumption is false."""

from dataclasses import replace
from typing import Any

from eulerbounds.estimators.estimates import BOUNDS, across_runs
from eulerbounds.estimators.euler import estimate
from eulerbounds.estimators.intersection import intersection
from eulerbounds.estimators.panel.options import drift_of
from eulerbounds.simulation.sums import Sums
from eulerbounds.studies.children.false_assumptions import taste_growth

FALSE_ASSUMPTIONS = ("drift_error", "taste_fall")


def map_rows(sums: Sums, split_age: int, setting: str, value: float) -> list[dict[str, Any]]:
    """Each bound across runs. The paper's are left to bounds_map.csv where that has them."""
    if setting == "taste_fall":
        shift = taste_growth(len(sums.ages), value)[:, None]
        sums = replace(sums, log_growth=sums.log_growth + shift * sums.count)
    drift = drift_of(sums.discount, sums.rho) + (value if setting == "drift_error" else 0)
    lower, upper, rejected = intersection(sums, drift)
    rows = [
        {"estimator": "inequality", "bound": bound, **across_runs(sums.rho * values)}
        | {"rejected": rejected.mean()}
        for bound, values in (("lower", lower), ("upper", upper))
    ]
    if setting in FALSE_ASSUMPTIONS:
        rows += [
            {name: row[name] for name in row if name not in words} | {"bound": bound}
            for bound, words in BOUNDS.items()
            for row in estimate(sums, split_age).summary()
            if (words | {"estimator": "loglinear"}).items() <= row.items()
        ]
    return rows
