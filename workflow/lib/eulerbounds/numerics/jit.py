"""Compilation with numba, and a disk cache that cannot go stale.

Every use of numba's private parts is here.
"""

import hashlib
import inspect
import os
import warnings
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite.binding import get_host_cpu_features, get_host_cpu_name

from eulerbounds.caches import private_cache
from eulerbounds.sources import pin_of, source_digests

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
    checksum = hashlib.sha256(identity.encode()).hexdigest()[:16]
    function.__qualname__ += f"_{checksum}"
    compiled_with = partial(numba.njit, function, fastmath={"contract"}, **_OPTIONS)
    try:
        compiled = compiled_with(cache=True)
    except RuntimeError:  # it can write neither beside the source nor under home
        os.environ["NUMBA_CACHE_DIR"] = str(private_cache())
        numba.core.config.reload_config()
        compiled = compiled_with(cache=True)
    if not _guard_cache(compiled, checksum):
        _say_that_caching_is_off()
        return cast(Function, compiled_with(cache=False))
    _kernels.append(compiled)
    return cast(Function, compiled)


def _guard_cache(compiled: Any, checksum: str) -> bool:
    """Have a damaged file count as absent. False if the cache does not work as we assume."""
    try:
        files = compiled._cache._cache_file
        files._load_index = _unless_damaged(files._load_index, dict)
        files._load_data = _unless_damaged(files._load_data, lambda: None)
        return checksum in files._index_path
    except AttributeError:
        return False


def _unless_damaged(load: Callable[..., Any], nothing: Callable[[], Any]) -> Callable[..., Any]:
    def guarded(*arguments: Any) -> Any:
        try:
            return load(*arguments)
        except Exception:  # a pickle that is cut short or overwritten can raise anything
            return nothing()

    return guarded


@cache
def _say_that_caching_is_off() -> None:
    warnings.warn(
        f"The cache of numba {numba.__version__} is not as eulerbounds expects, so every step "
        f"compiles its code again. To save that time, run: pip install {pin_of('numba')}",
        stacklevel=1,
    )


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
