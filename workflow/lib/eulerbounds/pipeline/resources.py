"""Memory and time to ask of a cluster. docs/clusters.md has the measurements behind them."""

import math
from collections.abc import Callable
from typing import Any

from eulerbounds.pipeline.study import BYTES_PER_HOUSEHOLD, BYTES_PER_PANEL_ROW

Request = Callable[[Any, int], int]

# About four times what we measure, for slower nodes.
SECONDS_PER_HOUSEHOLD = 1e-6
MEMORY_PER_FILE_SIZE = 15


def memory(megabytes: float, households: int = 0, panel_rows: int = 0, policy: int = 0) -> Request:
    """In MB, with room for a `policy` of that many bytes. It doubles with each retry."""
    extra = BYTES_PER_HOUSEHOLD * households + BYTES_PER_PANEL_ROW * panel_rows + 2 * policy
    return _doubling(megabytes + extra / 1e6)


def minutes(fixed: float, households: int = 0) -> Request:
    """`households` counts every run of the job. It doubles with each retry."""
    return _doubling(fixed + SECONDS_PER_HOUSEHOLD * households / 60)


def _doubling(amount: float) -> Request:
    return lambda wildcards, attempt: math.ceil(amount * 2 ** (attempt - 1))
