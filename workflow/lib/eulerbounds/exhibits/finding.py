"""What the report opens with: findings in words, some with a figure."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Picture(NamedTuple):
    exhibit: str
    caption: str


class Finding(NamedTuple):
    headline: str
    paragraphs: Sequence[str]
    exhibit: str  # the name of the one that has the evidence, if any
    warnings: Sequence[str] = ()
    picture: Picture | None = None


def in_a_row(items: Iterable[str]) -> str:
    """Such as "a, b and c"."""
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last
