"""Estimates of θ for each run, and their summary across runs."""

from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any, Self

import numpy as np

from eulerbounds.files import load_arrays, save_arrays

SAMPLES = ("all", "young", "old")
ESTIMATORS = ("loglinear", "gmm")
INSTRUMENTS = ("own", "cohort")
KEYS = ("sample", "estimator", "instrument")
SPECIFICATIONS = [
    dict(zip(KEYS, words, strict=True)) for words in product(SAMPLES, ESTIMATORS, INSTRUMENTS)
]
BOUNDS = {
    "lower": {"sample": "old", "instrument": "own"},
    "upper": {"sample": "young", "instrument": "cohort"},
}


def across_runs(values: np.ndarray) -> dict[str, Any]:
    """`runs` counts every run, and `failed` those that the mean and sd leave out."""
    solved = values[~np.isnan(values)]
    return {
        "mean": solved.mean() if len(solved) else np.nan,
        "sd": solved.std(ddof=1) if len(solved) > 1 and np.isfinite(solved).all() else np.nan,
        "runs": len(values),
        "failed": len(values) - len(solved),
    }


@dataclass(frozen=True, eq=False)
class Estimates:
    runs: np.ndarray
    values: np.ndarray  # (runs, SPECIFICATIONS); NaN where a run has no solution

    def summary(self) -> list[dict[str, Any]]:
        columns = zip(SPECIFICATIONS, self.values.T, strict=True)
        return [specification | across_runs(values) for specification, values in columns]

    def save(self, path: Path) -> None:
        columns = ["_".join(specification.values()) for specification in SPECIFICATIONS]
        save_arrays(path, "estimates", vars(self) | {"columns": columns})

    @classmethod
    def load(cls, path: Path) -> Self:
        arrays = load_arrays(path, "estimates")
        return cls(arrays["runs"], arrays["values"])
