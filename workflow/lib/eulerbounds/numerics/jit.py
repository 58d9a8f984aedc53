"""Compilation with numba, and a disk cache that cannot go stale."""

import hashlib
import inspect
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite.binding import get_host_cpu_features, get_host_cpu_name

from eulerbounds.caches import private_cache
from eulerbounds.sources import source_digests

Function = TypeVar("Function", bound=Callable[..., Any])

# Without Python's check for division by zero, loops that divide can use vector instructions.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}
# Without numba's runtime, a slice costs no atomic count of references.
_HELPER: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True, "_nrt": False}
_kernels: list[Any] = []


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, always with the same types, and cache it.

    numba looks only at the function's own file for edits. It names cache files after the
    function, so the name takes a checksum of every imported source. The processor is in the
    checksum too, so that unlike cluster nodes never write to one file.
    """
    sources = source_digests(Path(inspect.getfile(function)))
    identity = repr((sources, get_host_cpu_name(), get_host_cpu_features().flatten()))
    function.__qualname__ += "_" + hashlib.sha256(identity.encode()).hexdigest()[:16]
    compile_cached = numba.njit(cache=True, fastmath={"contract"}, **_OPTIONS)
    try:
        _kernels.append(compile_cached(function))
    except RuntimeError:  # it can write neither beside the source nor under home
        os.environ["NUMBA_CACHE_DIR"] = str(private_cache())
        numba.core.config.reload_config()
        _kernels.append(compile_cached(function))
    return cast(Function, _kernels[-1])


def load_cached_kernels() -> None:
    """Load those that are compiled already, so that a forked process need not."""
    for waiting in (each for each in _kernels if not each.signatures):
        # numba has no public list of what its cache holds.
        for signature, *_ in waiting._cache._cache_file._load_index():
            waiting.compile(signature)


def helper(function: Function) -> Function:
    """Compile a function that only compiled code calls, into its callers.

    It can neither make an array nor return one: its caller lends it work space.
    """
    return cast(Function, numba.njit(forceinline=True, fastmath={"contract"}, **_HELPER)(function))


def summing_helper(function: Function) -> Function:
    """A helper whose sums may be reordered, which vector instructions need."""
    return cast(Function, numba.njit(fastmath={"contract", "reassoc", "nsz"}, **_HELPER)(function))
