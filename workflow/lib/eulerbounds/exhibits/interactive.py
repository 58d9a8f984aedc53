"""A figure that is handed to the user, in our style and with theirs left as it was."""

import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from eulerbounds.errors import InputError
from eulerbounds.exhibits.fonts import write_figure
from eulerbounds.exhibits.style import use_style


class _Shown(Figure):
    """pyplot does not know of it, so a notebook shows it once, and a loop leaks none."""

    def _repr_png_(self) -> bytes:
        return png_of(self, dpi=110)

    def show(self, warn: bool = True) -> None:
        from matplotlib import pyplot

        def itself(**_: Any) -> Figure:
            return self

        if self.canvas.manager is None:
            pyplot.figure(FigureClass=itself)  # type: ignore[arg-type]
        pyplot.show()


@contextmanager
def own_style() -> Iterator[None]:
    with rc_context():
        use_style(font_size=9, dpi=150)
        yield


def drawn(draw: Callable[[], Figure]) -> Figure:
    with own_style():
        # Writing it settles its ticks and fonts while the style is still in force.
        png_of(figure := draw(), dpi=30)
    figure.__class__ = _Shown
    return figure


def drawn_on(given: Any, draw: Callable[[Sequence[Axes]], Figure]) -> Figure:
    """`given` is one of the user's axes, or several."""
    axes = list(np.ravel(given))
    if not axes or not all(isinstance(one, Axes) for one in axes):
        raise InputError("ax: give Matplotlib's axes, as in `figure, ax = plt.subplots()`.")
    with rc_context({"text.parse_math": False}):  # A $ in a name is a dollar sign.
        return draw(axes)


def png_of(figure: Figure, dpi: int = 150) -> bytes:
    write_figure(figure, picture := io.BytesIO(), format="png", dpi=dpi)
    return picture.getvalue()
