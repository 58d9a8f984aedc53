"""A solved model: consumption by age, birth schedule and cash on hand."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from eulerbounds.errors import InputError
from eulerbounds.files import load_arrays, save_arrays
from eulerbounds.model.calibration import Calibration
from eulerbounds.model.family import NEVER, families, find_schedules


@dataclass(frozen=True, eq=False)
class Policy:
    """Each year and state has a row of `cash`: where each point of the asset grid is saved."""

    calibration: Calibration
    cash: np.ndarray  # float32, above the borrowing limit; the last age has no rows
    taste: np.ndarray  # the taste shifter of each row, the last age included

    def consumption(self, age: int, cash: ArrayLike, births: Sequence[int] = ()) -> np.ndarray:
        """Consumption over permanent income, given cash on hand over permanent income.

        `births` lists the wife's age at each birth. Under probabilistic arrival, births after
        `age` are not known yet and do not matter.
        """
        calibration = self.calibration
        year = age - calibration.entry_age
        if not 0 <= year < calibration.years:
            last = calibration.entry_age + calibration.years - 1
            raise InputError(f"age must be from {calibration.entry_age} to {last}, not {age}.")
        cash = np.asarray(cash, dtype=float)
        if np.any(cash < calibration.limit[year]):
            raise InputError(f"cash at age {age} must be at least {calibration.limit[year]:g}.")
        schedule = np.full(cash.size, self._schedule(births))
        return self.consume(np.full(cash.size, year), schedule, cash.ravel()).reshape(cash.shape)

    def consume(self, year: np.ndarray, schedule: np.ndarray, cash: np.ndarray) -> np.ndarray:
        """The same for arrays of years since entry, schedule numbers and cash."""
        assets = self.calibration.asset_grid
        spendable = cash - self.calibration.limit[year]
        row = np.minimum(self.rows[year, schedule], len(self.cash) - 1)
        nodes, first = self.cash.ravel(), row.astype(np.int64) * len(assets)
        cell, span = np.zeros_like(first), len(assets) - 1
        while span > 1:  # bisect every household's own row at once
            half = span // 2
            cell += half * (nodes[first + cell + half] <= spendable)
            span -= half
        left, right = nodes[first + cell].astype(float), nodes[first + cell + 1]
        saved = assets[cell] + (spendable - left) * np.diff(assets)[cell] / (right - left)
        return spendable - np.maximum(saved, 0) * (year < self.calibration.years - 1)

    @cached_property
    def rows(self) -> np.ndarray:
        """The row of each year and schedule."""
        family = families(self.calibration)
        return (family.state + family.first_row[:-1, None]).astype(np.uint32)

    def _schedule(self, ages: Sequence[int]) -> int:
        entry, known = self.calibration.entry_age, families(self.calibration).births
        fertile, most = self.calibration.birth_hazard.shape
        years = sorted(age - entry for age in ages) + [NEVER] * (most - len(ages))
        schedule = find_schedules(known, np.array([years]))[0] if len(years) == most else -1
        if schedule < 0:
            raise InputError(
                f"births must be at most {most} different ages from {entry} to "
                f"{entry + fertile - 1}, not {list(ages)}."
            )
        return int(schedule)

    def save(self, path: Path) -> None:
        own = {"cash": self.cash, "taste": self.taste}
        save_arrays(path, "a policy", self.calibration.arrays() | own)

    @classmethod
    def load(cls, path: Path) -> Self:
        arrays = load_arrays(path, "a policy")
        return cls(Calibration.from_arrays(arrays), arrays["cash"], arrays["taste"])
