"""What became of a survey's rows on the way to a clean panel, counted in each wave."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from eulerbounds.surveys.panel import Drop

# A "loss" should strike all waves alike. One that is "meant" need not, or has its own warning.
# A "merge" loses nothing, as when a household's members become one row. A "share" drops no row.
# "unusable" rows are a loss too, though they stay in the panel.
Nature = Literal["loss", "meant", "merge", "share", "unusable"]
LOSSES: tuple[Nature, ...] = ("loss", "meant")
Years: TypeAlias = np.ndarray | pd.Series


class Tally(NamedTuple):
    name: str
    nature: Nature
    counts: pd.DataFrame  # By year: the rows that were `chosen`, `among` those looked at.
    facts: dict[str, Any]  # For a notice, such as the `columns` that decided.


@dataclass
class Ledger:
    drops: list[Drop] = field(default_factory=list)
    tallies: list[Tally] = field(default_factory=list)

    def drop(
        self, step: str, years: Years, lost: np.ndarray, nature: Nature = "loss", **facts: Any
    ) -> None:
        """`years` are those of every row that the step looked at. NaN is in no wave."""
        self.drops.append((step, int(lost.sum())))
        if lost.any():
            self.count(step, years, lost, nature, **facts)

    def count(
        self, name: str, years: Years, chosen: np.ndarray, nature: Nature, **facts: Any
    ) -> None:
        place, waves = pd.factorize(np.floor(np.asarray(years, dtype=float)), sort=True)
        # The first bin takes the rows without a year, whose place is −1.
        counts = {
            "chosen": np.bincount(place[chosen] + 1, minlength=len(waves) + 1)[1:],
            "among": np.bincount(place + 1, minlength=len(waves) + 1)[1:],
        }
        self.tallies.append(Tally(name, nature, pd.DataFrame(counts, waves.astype(int)), facts))

    @property
    def waves(self) -> set[int]:
        return {year for tally in self.tallies for year in tally.counts.index}

    def has(self, step: str) -> bool:
        return any(own == step for own, _ in self.drops)

    def respace(self, numbers: np.ndarray, years: np.ndarray) -> None:
        """The waves with these sorted `numbers` have turned out to be in those `years`."""
        for place, tally in enumerate(self.tallies):
            own = tally.counts.index.to_numpy()
            beyond = own - np.clip(own, numbers[0], numbers[-1])
            pace = (years[-1] - years[0]) / (numbers[-1] - numbers[0])
            moved = np.floor(np.interp(own, numbers, years) + pace * beyond).astype(int)
            self.tallies[place] = tally._replace(counts=tally.counts.groupby(moved).sum())
