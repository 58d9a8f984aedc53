"""A run's progress: one live line on a terminal, and a few plain lines elsewhere."""

import sys

from rich.console import Console, RenderableType
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.spinner import Spinner
from rich.table import Table
from rich.text import Text

from eulerbounds.pipeline.terminal.progress import Progress, steps_text

PLAIN_LINES = 5


class PlainDisplay:
    def __init__(self) -> None:
        self._lines = 0

    def show(self, progress: Progress) -> None:
        reached = int(progress.share * PLAIN_LINES)
        if not self._lines:
            self.say(f"Running {steps_text(progress.total)}.")
        elif self._lines <= reached < PLAIN_LINES and (left := progress.time_left):
            self.say(f"{progress.count}, {left}: {progress.stage}")
        else:
            return
        self._lines = reached + 1

    def say(self, line: str) -> None:
        print(line, file=sys.stderr, flush=True)

    def close(self) -> None:
        pass


class NoDisplay(PlainDisplay):
    def say(self, line: str) -> None:
        pass


class LiveDisplay(PlainDisplay):
    """What is printed meanwhile goes above the line."""

    def __init__(self, console: Console) -> None:
        self._progress: Progress | None = None
        self._spinner = Spinner("dots")
        self._live = Live(
            console=console, get_renderable=self._line, transient=True, redirect_stdout=False
        )
        self._live.start()

    def show(self, progress: Progress) -> None:
        self._progress = progress

    def close(self) -> None:
        self._live.stop()

    def _line(self) -> RenderableType:
        line, progress = Table.grid(padding=(0, 1)), self._progress
        if progress is None:
            line.add_row(self._spinner, "Finding what is due")
            return line
        parts = [progress.count, progress.time_left, progress.stage]
        text = Text(" · ".join(filter(None, parts)), no_wrap=True, overflow="ellipsis")
        line.add_column(no_wrap=True)
        line.add_column(no_wrap=True)
        line.add_row(self._spinner, ProgressBar(1, progress.share, width=16), text)
        return line


def open_display(colour: bool) -> PlainDisplay:
    console = Console(stderr=True, no_color=None if colour else True)
    return (
        LiveDisplay(console) if sys.stderr.isatty() and console.is_interactive else PlainDisplay()
    )
