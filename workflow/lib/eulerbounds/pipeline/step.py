"""What every script in scripts/ shares: arguments, plain errors, progress and a cost report."""

import argparse
import gc
import re
import resource
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

from eulerbounds.errors import plain_errors

Item = TypeVar("Item")

PROGRESS_SECONDS = 10


def arguments(description: str | None, **files: str) -> argparse.ArgumentParser:
    """A parser with a required flag for each file. Help that ends in '...' marks a list."""
    parser = argparse.ArgumentParser(description=description)
    for name, meaning in files.items():
        parser.add_argument(
            f"--{name.replace('_', '-')}",
            type=Path,
            required=True,
            nargs="*" if meaning.endswith("...") else None,
            metavar="PATH",
            help=meaning.removesuffix("..."),
        )
    return parser


def run_range(text: str) -> range:
    match = re.fullmatch(r"(\d+)-(\d+)", text)
    if not match or int(match[1]) > int(match[2]):
        raise argparse.ArgumentTypeError(f"'{text}' is not FIRST-LAST, such as 0-499")
    return range(int(match[1]), int(match[2]) + 1)


def run(main: Callable[[], None]) -> None:
    """Run a script's `main`, then log what it cost, to help size cluster requests."""
    # Sweeping the objects of large imports, also on exit, is a quarter of a short job's time.
    gc.freeze()
    gc.set_threshold(100_000)
    with plain_errors():
        main()
    gc.freeze()
    usage = resource.getrusage(resource.RUSAGE_SELF)
    print(
        f"{Path(sys.argv[0]).stem}: {usage.ru_utime + usage.ru_stime:.1f} s of processor time, "
        f"{_peak_megabytes(usage.ru_maxrss):.0f} MB at most",
        file=sys.stderr,
    )


def progress(items: Sequence[Item], what: str) -> Iterator[Item]:
    """Yield `items`, with a line now and then that suits a log as well as a terminal."""
    reported = time.monotonic()
    for done, item in enumerate(items):
        if time.monotonic() - reported > PROGRESS_SECONDS:
            reported = time.monotonic()
            print(f"{what}: {done} of {len(items)} done", file=sys.stderr, flush=True)
        yield item


def _peak_megabytes(max_resident: int) -> float:
    return max_resident / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
