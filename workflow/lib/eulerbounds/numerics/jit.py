"""Compilation with numba, and a disk cache that cannot go stale."""

import hashlib
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite.binding import get_host_cpu_features, get_host_cpu_name

from eulerbounds.sources import source_digests

Function = TypeVar("Function", bound=Callable[..., Any])

# Without Python's check for division by zero, loops that divide can use vector instructions.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}
_HELPER: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, always with the same types, and cache it.

    numba looks only at the function's own file for edits. It names cache files after the
    function, so the name takes a checksum of every imported source. The processor is in the
    checksum too, so that unlike cluster nodes never write to one file.
    """
    sources = source_digests(Path(inspect.getfile(function)))
    identity = repr((sources, get_host_cpu_name(), get_host_cpu_features().flatten()))
    function.__qualname__ += "_" + hashlib.sha256(identity.encode()).hexdigest()[:16]
    return cast(Function, numba.njit(cache=True, fastmath={"contract"}, **_OPTIONS)(function))


def helper(function: Function) -> Function:
    """Compile a function that only compiled code calls, into its callers."""
    return cast(Function, numba.njit(forceinline=True, fastmath={"contract"}, **_HELPER)(function))


def summing_helper(function: Function) -> Function:
    """A helper whose sums may be reordered, which vector instructions need."""
    return cast(Function, numba.njit(fastmath={"contract", "reassoc", "nsz"}, **_HELPER)(function))
