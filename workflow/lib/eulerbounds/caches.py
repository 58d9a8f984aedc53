"""Somewhere for numba, Snakemake and Matplotlib to keep their caches when home is read-only."""

import os
import sys
import tempfile
from functools import cache
from pathlib import Path

RUN_CACHE = Path(".snakemake", "cache")  # every node of a cluster sees it


def use_writable_caches(preferred: Path | None = None) -> None:
    """Sets variables, which jobs inherit."""
    cache_home = os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    config_home = os.environ.get("XDG_CONFIG_HOME") or "~/.config"
    usual = {
        "XDG_CACHE_HOME": cache_home,
        "MPLCONFIGDIR": os.environ.get("MPLCONFIGDIR") or f"{config_home}/matplotlib",
    }
    for variable, folder in usual.items():
        if not _is_writable(folder):
            spare = preferred if preferred and _is_writable(preferred) else private_cache()
            os.environ[variable] = str(spare.absolute())


@cache
def private_cache() -> Path:
    """Compiled code is loaded from here, so it must be nobody else's."""
    if sys.platform == "win32":  # There each user has a temporary folder of their own.
        return Path(tempfile.gettempdir(), "eulerbounds-cache")
    folder = Path(tempfile.gettempdir(), f"eulerbounds-cache-{os.getuid()}")
    try:
        folder.mkdir(mode=0o700, exist_ok=True)
        status = folder.lstat()
        if status.st_uid == os.getuid() and not status.st_mode & 0o077:
            return folder
    except OSError:
        pass
    return Path(tempfile.mkdtemp(prefix="eulerbounds-cache-"))


def _is_writable(name: str | Path) -> bool:
    try:
        folder = Path(name).expanduser()
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder):
            return True
    except (OSError, RuntimeError):  # the second if there is no home at all
        return False
