"""A line on the terminal that says what a long command is doing, and is gone when it ends."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

QUIET_SECONDS = 1.5


class _Line:
    def __init__(self) -> None:
        from rich.console import Console
        from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

        columns = (
            SpinnerColumn(),
            TimeElapsedColumn(),
            TextColumn("{task.description}", markup=False),
        )
        self.display = Progress(
            *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
        )
        self.task = self.display.add_task("")


_line: ContextVar[_Line | None] = ContextVar("line", default=None)


@contextmanager
def shown() -> Iterator[None]:
    """Within this, `say` reaches a terminal once the work has lasted a moment."""
    if _line.get() or not (sys.stderr and sys.stderr.isatty()):
        yield
        return
    line = _Line()
    token, timer = _line.set(line), threading.Timer(QUIET_SECONDS, line.display.start)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()
        _line.reset(token)
        if line.display.live.is_started:
            line.display.stop()


def say(text: str, at_once: bool = False) -> None:
    """`at_once` is for a step that is known to be long, and may let no other thread draw."""
    if line := _line.get():
        printable = "".join(char if char.isprintable() else " " for char in text)
        line.display.update(line.task, description=printable)
        if at_once:
            line.display.start()
        line.display.refresh()
