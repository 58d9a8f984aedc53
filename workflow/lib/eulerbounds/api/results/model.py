"""A solved model and its simulated runs, as the user gets them."""

from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Self

import numpy as np
import pandas as pd

from eulerbounds.api.results.base import Result, Summary
from eulerbounds.errors import InputError
from eulerbounds.estimators import euler
from eulerbounds.exhibits.table import Table, numbers, with_spread
from eulerbounds.model import policy
from eulerbounds.simulation import sums
from eulerbounds.simulation.design import SPLIT_AGE
from eulerbounds.synthetic import NOTICE, RESULT_MARK

if TYPE_CHECKING:
    from collections.abc import Sequence

    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_CASH = (1.0, 1.25, 1.5, 2.0, 3.0, 5.0)
_SHOWN_AGES, _YEARS_TO_BIRTH = 4, 6


class Policy(Result, policy.Policy):
    """A solved model: consumption at each age, for any cash on hand and any history of births."""

    @classmethod
    def of(cls, solved: policy.Policy) -> Self:
        return cls(solved.calibration, solved.cash, solved.taste)

    def tidy(self) -> pd.DataFrame:
        """Consumption by `age` and `cash` on hand, all over permanent income.

        `no_child` is that of a childless household, and `one_child` that of one with a single
        birth at the wife's age `birth_age`.
        """
        return self._on_grid(np.array(_CASH))

    def _on_grid(self, cash: np.ndarray) -> pd.DataFrame:
        model = self.calibration
        birth = model.entry_age + min(_YEARS_TO_BIRTH, len(model.birth_hazard) - 1)
        ages = np.unique(np.linspace(birth, model.retirement_age - 1, _SHOWN_AGES).round())
        rows = pd.DataFrame(product(ages.astype(int), cash), columns=["age", "cash"])
        return rows.assign(
            no_child=self.consumption(rows["age"], rows["cash"]),
            one_child=self.consumption(rows["age"], rows["cash"], [birth]),
            birth_age=birth,
        )

    def _summary(self) -> Summary:
        rows = self.tidy()
        pairs = numbers(rows["no_child"], ".2f") + ", " + numbers(rows["one_child"], ".2f")
        by_age = rows.assign(pairs=pairs).pivot(index="age", columns="cash", values="pairs")
        cells = {"Age": by_age.index.to_series()} | {f"Cash {x:g}": by_age[x] for x in by_age}
        note = (
            "Each entry is consumption with no child, and then with one born at age "
            f"{rows['birth_age'][0]}. Consumption and cash on hand are over permanent income."
        )
        return Summary("A solved life-cycle model", Table(rows, cells, 1), note)

    def _figure(self, on: "Sequence[Axes]") -> "Figure":
        from eulerbounds.exhibits import style

        rows = self._on_grid(np.linspace(0, max(_CASH), 200))
        ages = list(rows.groupby("age"))
        titles = [f"Age {age}" for age, _ in ages]
        words = ("Cash on hand over permanent income", "Consumption over permanent income")
        figure, axes = style.panels(titles, *words, on=on, sharey=True)
        labels = {"no_child": "No child", "one_child": f"One, born at age {rows['birth_age'][0]}"}
        for panel, (_, these) in zip(axes, ages, strict=True):
            for index, (column, label) in enumerate(labels.items()):
                panel.plot(these["cash"], these[column], label=label, **style.series(index))
        return style.with_legend(figure, on=on)

    def _save_whole(self, path: Path) -> None:
        policy.Policy.save(self, _for_arrays(path))


class Sums(Result, sums.Sums):
    """Simulated runs, kept as the sums that the paper's estimators need.

    Attributes
    ----------
    runs, ages
        The run numbers, and the wife's ages.
    count, log_growth, power
        By run, age and change in children (-1, 0, 1): the number of observations, their sum of
        log g, and their sum of g to the power -ρ. Here g is consumption over last year's.
    """

    def tidy(self) -> pd.DataFrame:
        """The `mean` and `sd` over runs of each of the paper's estimates of θ, split at age 40."""
        return pd.DataFrame(euler.estimate(self, SPLIT_AGE).summary()).assign(**RESULT_MARK)

    def _summary(self) -> Summary:
        rows = self.tidy()
        cells = {name.capitalize(): rows[name] for name in ("sample", "estimator", "instrument")}
        cells |= {"Mean θ (sd)": with_spread(rows["mean"], rows["sd"]), "Failed": rows["failed"]}
        title = f"Estimates of θ in {len(self.runs):,} simulated run{'s' * (len(self.runs) > 1)}"
        note = f"{NOTICE} The young and the old are split at age {SPLIT_AGE}."
        return Summary(title, Table(rows, cells, 3), note)

    def _figure(self, on: "Sequence[Axes]") -> "Figure":
        from eulerbounds.exhibits import style

        words = ("Wife's age", "Mean growth of log consumption")
        figure, (panel,) = style.panels(["Synthetic households, in all runs"], *words, on=on)
        with np.errstate(invalid="ignore"):
            means = self.log_growth.sum(axis=0) / self.count.sum(axis=0)
        for index, label in enumerate(("A child leaves", "No change", "A child arrives")):
            panel.plot(self.ages, means[:, index], label=label, **style.series(index))
        return style.with_legend(figure, on=on)

    def _save_whole(self, path: Path) -> None:
        sums.Sums.save(self, _for_arrays(path))


def _for_arrays(path: Path) -> Path:
    if path.suffix.lower() == ".json":
        raise InputError(f"{path}: a policy or sums are arrays. Choose a name that ends in .npz.")
    return path
