"""Several surveys' bounds, side by side."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from eulerbounds.api.results.base import Result, Summary
from eulerbounds.errors import InputError
from eulerbounds.exhibits.latex.text import comments
from eulerbounds.presentation import comparison, frames
from eulerbounds.presentation.names import titled

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Comparison(Result):
    """Several results of `bounds`, as the columns of one table and the rows of one figure."""

    def __init__(self, results: comparison.Results) -> None:
        self._results = results

    @property
    def warnings(self) -> list[str]:
        """Those that can change a number in the table. One that all columns have is there once."""
        return comparison.warnings(self._results)

    def tidy(self) -> pd.DataFrame:
        """Each result's own `tidy`, stacked, with its heading in a first column, `column`."""
        parts = {name: frames.headline(result) for name, result in self._results.items()}
        return pd.concat(parts, names=["column"]).reset_index(0).reset_index(drop=True)

    def _summary(self) -> Summary:
        results = self._results
        table, note = comparison.table(results), comparison.note(results)
        return Summary(comparison.title(results), table, note, self.warnings)

    def _text(self, form: str) -> str:
        if form != "latex":
            return super()._text(form)
        title, table, note, warnings, _ = self._summary()
        return f"{table._replace(note=note).latex(title)}\n{comments(warnings)}"

    def _figure(self, on: "Sequence[Axes]") -> "Figure":
        from eulerbounds.presentation.figures.intervals import named_intervals

        rows = comparison.stacked(self._results)
        names = list(map(titled, rows["sample"], rows["column"]))
        return named_intervals(rows, names, comparison.label(self._results), on)

    def _save_whole(self, path: Path) -> None:
        raise refusal(path)


def refusal(path: Path) -> InputError:
    return InputError(
        f"{path}: a comparison is a table or a figure. Choose a name that ends in .tex, .md, "
        ".html, .csv, .dta, .png or .pdf. To compare again later, save each result as .json."
    )
