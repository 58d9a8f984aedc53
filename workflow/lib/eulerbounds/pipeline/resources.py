"""Memory and time to ask of a cluster. docs/clusters.md has the measurements behind them."""

import math
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import psutil

Request = Callable[[Any, int], int]

BYTES_PER_HOUSEHOLD = 40  # while a run is simulated
BYTES_PER_PANEL_ROW = 500  # while a simulated panel is estimated
# About four times what we measure, for slower nodes.
SECONDS_PER_HOUSEHOLD = 1e-6
MEMORY_PER_FILE_SIZE = 15
PACKED, UNPACKING = (".zip", ".gz", ".bz2", ".xz", ".rds", ".rda", ".rdata"), 4


def memory(megabytes: float, households: int = 0, panel_rows: int = 0, policy: int = 0) -> Request:
    """In MB, with room for a `policy` of that many bytes. It doubles with each retry."""
    return _doubling(megabytes + (_sample_bytes(households, panel_rows) + 2 * policy) / 1e6)


def memory_to_read(surveys: Mapping[str, Path]) -> Request:
    """By the size of the file of the job's panel. A synthetic panel is small."""

    def request(wildcards: Any, attempt: int) -> int:
        megabytes = file.stat().st_size / 1e6 if (file := surveys.get(wildcards.panel)) else 0
        megabytes *= UNPACKING if file and file.suffix.lower() in PACKED else 1
        return memory(600 + MEMORY_PER_FILE_SIZE * megabytes)(wildcards, attempt)

    return request


def minutes(fixed: float, households: int = 0) -> Request:
    """`households` counts every run of the job. It doubles with each retry."""
    return _doubling(fixed + SECONDS_PER_HOUSEHOLD * households / 60)


def require_memory(key: str, households: int = 0, panel_rows: int = 0, policy: int = 0) -> None:
    """Refuse the size at `key` in the config if it cannot fit."""
    needed, available = _sample_bytes(households, panel_rows) + 3 * policy, machine_memory()
    if needed > available:
        raise ValueError(
            f"{key}: needs about {needed / 1e9:,.0f} GB, and this machine has "
            f"{available / 1e9:,.0f} GB. Choose a smaller value."
        )


def machine_memory() -> int:
    return int(psutil.virtual_memory().total)


def _sample_bytes(households: int, panel_rows: int) -> int:
    return BYTES_PER_HOUSEHOLD * households + BYTES_PER_PANEL_ROW * panel_rows


def _doubling(amount: float) -> Request:
    return lambda wildcards, attempt: math.ceil(amount * 2 ** (attempt - 1))
