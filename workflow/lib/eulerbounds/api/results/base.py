"""What every result can do: be a table, a picture, a file and a display in a notebook."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Self

import pandas as pd

from eulerbounds.api.saving import PICTURES, check_destination, format_of
from eulerbounds.errors import InputError
from eulerbounds.exhibits.table import Table
from eulerbounds.exhibits.text import for_the_screen, wrapped
from eulerbounds.files import atomic_path, write_text
from eulerbounds.presentation.exports import save_for_stata
from eulerbounds.sources import own_version
from eulerbounds.tabular import csv_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Summary(NamedTuple):
    """The headline table, with what must go wherever it does."""

    title: str
    table: Table
    note: str
    warnings: Sequence[str] = ()
    first: Sequence[str] = ()  # Warnings that must be read before the table.


class Result(ABC):
    __slots__ = ("_inputs",)  # the files that it was read from, which are no part of what is saved
    _inputs: list[Path]

    @abstractmethod
    def tidy(self) -> pd.DataFrame:
        """The headline table, with a number in each entry."""

    def plot(self, ax: "Axes | Iterable[Axes] | None" = None) -> "Figure":
        """Draw the headline table.

        The Matplotlib figure shows by itself in a notebook. In a script, call its `show`.

        To draw in a figure of your own, and in its style, give its axes as `ax`. The bounds need
        one. A picture of several panels needs as many axes.
        """
        from eulerbounds.exhibits.interactive import drawn, drawn_on

        return drawn(lambda: self._figure(())) if ax is None else drawn_on(ax, self._figure)

    def save(self, path: Path | str) -> None:
        """Write a file in the format of its extension.

        Only the whole result can be opened again, by `load`. That is .json, or .npz for a policy
        or sums, and it is also what a name with none of the extensions below gets.

        - .csv is the table of `tidy`, and .dta is the same for Stata, with variable labels.
        - .tex and .md are tables for a paper, with their notes.
        - .html is a page that needs no other file.
        - .png, .pdf, .svg, .eps and .jpg are the picture of `plot`.

        A file of data is replaced only if it is a result from eulerbounds, and is not read-only.
        """
        if not isinstance(path, str | PathLike):
            raise InputError(f"save: give the name of a file, not a {type(path).__name__}.")
        path = Path(path).expanduser()
        check_destination(path, getattr(self, "_inputs", ()))
        if path.suffix.lower() in PICTURES:
            from eulerbounds.exhibits.interactive import own_style

            picture = self.plot()
            with own_style(), atomic_path(path) as scratch:
                picture.savefig(scratch, dpi=200)
        elif (form := format_of(path, "json")) == "json":
            self._save_whole(path)
        elif form == "stata":
            save_for_stata(path, self.tidy())
        else:
            write_text(path, self._text(form))

    def __repr__(self) -> str:
        summary = self._summary()
        notes = [summary.note, *(f"warning: {warning}" for warning in summary.warnings)]
        table = summary.table.plain()
        first = (wrapped(f"warning: {warning}") for warning in summary.first)
        return "\n\n".join([wrapped(summary.title), *first, table, "\n".join(map(wrapped, notes))])

    def __str__(self) -> str:
        return for_the_screen(repr(self))

    def _repr_html_(self) -> str:
        return self._html("summary.html.j2")

    def _read_from(self, inputs: Iterable[Path]) -> Self:
        self._inputs = [file.absolute() for file in inputs]
        return self

    def _text(self, form: str) -> str:
        if form == "csv":
            return csv_text(self.tidy())
        if form == "html":
            from eulerbounds.exhibits.interactive import png_of
            from eulerbounds.exhibits.report import data_address

            return self._html("result.html.j2", picture=data_address(png_of(self.plot())))
        summary = self._summary()
        table = summary.table._replace(
            note=" ".join([*summary.first, summary.note, *summary.warnings])
        )
        return table.latex(summary.title) if form == "latex" else table.markdown(summary.title)

    def _html(self, template: str, **more: str) -> str:
        from eulerbounds.exhibits.report import TEMPLATES, load_template

        page = load_template(TEMPLATES / template)
        return page.render(summary=self._summary(), version=own_version(), **more)

    @abstractmethod
    def _summary(self) -> Summary: ...

    @abstractmethod
    def _figure(self, on: "Sequence[Axes]") -> "Figure": ...

    @abstractmethod
    def _save_whole(self, path: Path) -> None: ...
