"""Makes Python judge the library's cached bytecode by content too.

By default it trusts a cache whose source has the same size and time as before. After an edit and a
`touch`, a step could then run the old code and be recorded as made from the new.
"""

import py_compile
from contextlib import suppress
from importlib.util import cache_from_source
from pathlib import Path

from eulerbounds.sources import PACKAGE

_CHECKED_HASH = b"\x03\x00\x00\x00"  # the flags in a cache file's header (PEP 552)


def check_bytecode_by_content() -> None:
    """Python keeps a cache's mode when it renews it, so each is converted only once."""
    for source in PACKAGE.rglob("*.py"):
        # No cache, a read-only install, or an edit that does not compile yet.
        with suppress(OSError, py_compile.PyCompileError):
            if Path(cache_from_source(str(source))).read_bytes()[4:8] != _CHECKED_HASH:
                mode = py_compile.PycInvalidationMode.CHECKED_HASH
                py_compile.compile(str(source), doraise=True, invalidation_mode=mode)
