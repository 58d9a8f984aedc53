"""Errors that a user can act on, and how commands show them."""

import difflib
import errno
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any, SupportsInt

MOST_CHOICES = 30


class InputError(ValueError):
    """A file or setting is unusable. The message names it and the remedy."""

    notices: Sequence[Any] = ()  # Given on the way to it. The caller adds them to the message.


def likely_choices(word: str, choices: Iterable[str]) -> list[str]:
    """The nearest, or if none is near, as many as `did_you_mean` needs to list them."""
    by_lowercase = {str(choice).lower(): str(choice) for choice in choices}
    nearest = difflib.get_close_matches(word.lower(), by_lowercase, n=1)
    return [by_lowercase[choice] for choice in nearest or islice(by_lowercase, MOST_CHOICES + 1)]


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence with the nearest choice, or with the choices if none is near."""
    likely = likely_choices(word, choices)
    if difflib.get_close_matches(word.lower(), list(map(str.lower, likely))):
        return f"Did you mean '{likely[0]}'?"
    return f"Choose from: {listed(likely, MOST_CHOICES)}."


def rows_text(count: SupportsInt) -> str:
    return f"{int(count):,} row{'' if count == 1 else 's'}"


def listed(items: Iterable[str], most: int = 4) -> str:
    names = list(islice(items, most + 1))
    return ", ".join(names[:most]) + (", ..." if len(names) > most else "")


def some_of(items: list[str], most: int = 4) -> str:
    """For items that have commas of their own."""
    more = len(items) - most
    return "; ".join(items[:most]) + (f"; and {more} more" if more > 0 else "")


@contextmanager
def with_warnings(warnings: Callable[[], Iterable[str]]) -> Iterator[None]:
    """Adds sentences to a refusal, whose cause is often among them."""
    try:
        yield
    except InputError as error:
        raise InputError("\nwarning: ".join([str(error), *warnings()])) from error.__cause__


def refuse_windows() -> None:
    """The pipeline's steps are shell commands, and its server forks."""
    if sys.platform == "win32":
        sys.exit(
            "error: the pipeline does not run on Windows itself. Install the Windows Subsystem for "
            "Linux with `wsl --install`, and run it there. `eulerbounds bounds` works without it."
        )


@contextmanager
def plain_errors() -> Iterator[None]:
    """End a command with one message, and no traceback, when the cause is not a bug."""
    try:
        yield
    except InputError as error:
        sys.exit(f"error: {error}")
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        remedy = "Free some disk space" if full else "Check the path and its permissions"
        place = f"{error.filename}: " if error.filename else ""
        sys.exit(f"error: {place}{error.strerror or error}. {remedy}, then run again.")
    except MemoryError:
        sys.exit("error: out of memory. Use smaller sizes, or give the job more memory.")
