"""What the further studies' results share: a table of parameters, and their file."""

from abc import abstractmethod
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Self

import pandas as pd

from eulerbounds.api.results.base import Result, Summary
from eulerbounds.estimators.run_summary import NORMAL_95
from eulerbounds.exhibits.table import Table, numbers, span
from eulerbounds.files import save_json
from eulerbounds.presentation.names import group_name, sample_name
from eulerbounds.presentation.stored import strict_records
from eulerbounds.synthetic import labelled

if TYPE_CHECKING:
    from collections.abc import Sequence

    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_NUMBERS = ["parameter", "estimate", "se", "ci_low", "ci_high", "unreliable"]


class Estimates(Result):
    """A subclass is a dataclass of tables and plain values, with a `name` and `warnings`."""

    __slots__ = ()
    _KIND: ClassVar[str]  # as its file names it
    _TITLE: ClassVar[str]
    _NOTE: ClassVar[str]
    _SAMPLE: ClassVar[tuple[str, ...]] = ()  # the columns that tell equal parameters apart
    name: str
    synthetic: bool
    warnings: list[str]

    def tidy(self) -> pd.DataFrame:
        """A row for each parameter, after the columns that name its sample.

        `estimate` and `se` come with a 95% interval, `ci_low` and `ci_high`. Where `unreliable` is
        true, the warnings say why the row should not be quoted.
        """
        rows = self._parameters().assign(panel=self._label).reset_index(drop=True)
        return rows[["panel", *self._SAMPLE, *_NUMBERS]].astype({"unreliable": bool})

    @abstractmethod
    def _parameters(self) -> pd.DataFrame: ...

    @property
    def _label(self) -> str:
        return labelled(self.name, self.synthetic)

    def _shown(self) -> pd.DataFrame:
        rows, by_college = self.tidy(), getattr(self, "college_groups", False)
        if "group" in rows:
            rows["group"] = [group_name(group, by_college) for group in rows["group"]]
        return rows

    def _summary(self) -> Summary:
        rows = self._shown()
        names = {name.capitalize(): rows[name] for name in (*self._SAMPLE, "parameter")}
        cells = names | {"Estimate": numbers(rows["estimate"], "z.4f")}
        cells |= {"Standard error": numbers(rows["se"], "z.4f")}
        cells |= {"95% interval": span(rows["ci_low"], rows["ci_high"])}
        if rows["unreliable"].any():
            cells["Unreliable"] = rows["unreliable"].map({True: "yes", False: "no"})
        table = Table(rows, cells, len(names))
        first = self._first_warnings()
        others = [warning for warning in self._all_warnings() if warning not in first]
        return Summary(f"{self._TITLE}: {self._label}", table, self._NOTE, others, first)

    def _first_warnings(self) -> list[str]:
        return []

    def _all_warnings(self) -> list[str]:
        return self.warnings

    def _figure(self, on: "Sequence[Axes]") -> "Figure":
        from eulerbounds.exhibits.parameters import parameters_figure

        rows = self._shown()
        samples = rows["panel"]
        if "group" in rows:
            samples = pd.Series(map(sample_name, rows["measure"], rows["group"]))
        return parameters_figure(rows, samples, f"{self._TITLE}: {self._label}", on)

    def _save_whole(self, path: Path) -> None:
        content = {field.name: getattr(self, field.name) for field in fields(self)}  # type: ignore[arg-type]
        tables = {
            name: _stored(one) for name, one in content.items() if isinstance(one, pd.DataFrame)
        }
        plain = {name: value for name, value in content.items() if name not in tables}
        save_json(path, {"kind": self._KIND, **plain, "tables": tables})

    @classmethod
    def _restored(cls, content: dict[str, Any]) -> Self:
        tables = {
            name: pd.DataFrame(table["rows"], columns=list(table["types"]))
            .astype(table["types"])
            .infer_objects()
            for name, table in content.pop("tables").items()
        }
        return cls(**content, **tables)


def with_usual_interval(rows: pd.DataFrame) -> pd.DataFrame:
    margin = NORMAL_95 * rows["se"]
    return rows.assign(ci_low=rows["estimate"] - margin, ci_high=rows["estimate"] + margin)


def _stored(table: pd.DataFrame) -> dict[str, Any]:
    """Text is of type str in one version of pandas and object in another."""
    types = {
        name: "object" if kind.kind == "O" else str(kind) for name, kind in table.dtypes.items()
    }
    return {"types": types, "rows": strict_records(table)}
