"""The model as numbers: what the solver and the simulator are given."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, Self

import numpy as np

from eulerbounds.files import load_arrays, save_arrays


@dataclass(frozen=True, eq=False)
class Calibration:
    """Arrays by age start at the entry age. Entry t describes the move *into* that age."""

    interest: float
    beta: float
    rho: float
    gamma: float
    var_permanent: float
    var_transitory: float
    low_income_prob: float
    low_income: float
    replacement_rate: float
    consumption_floor: float
    entry_age: int
    retirement_age: int
    years_at_home: int
    foresight: bool  # whether births are known from the start
    growth: np.ndarray  # (ages,)
    birth_hazard: np.ndarray  # (fertile ages, earlier births)
    limit: np.ndarray  # (ages,) least end-of-period wealth, over permanent income
    asset_grid: np.ndarray  # wealth above the limit
    permanent_nodes: np.ndarray
    permanent_weights: np.ndarray
    transitory_nodes: np.ndarray
    transitory_weights: np.ndarray

    @property
    def years(self) -> int:
        return len(self.growth)

    @property
    def working_years(self) -> int:
        return self.retirement_age - self.entry_age

    def arrays(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, np.ndarray]) -> Self:
        values = {field.name: arrays[field.name] for field in fields(cls)}
        plain: dict[str, Any] = {k: v if v.ndim else v.item() for k, v in values.items()}
        return cls(**plain)

    def save(self, path: Path) -> None:
        save_arrays(path, "a calibration", self.arrays())

    @classmethod
    def load(cls, path: Path) -> Self:
        return cls.from_arrays(load_arrays(path, "a calibration"))
