"""Bounds on the effect of children on household consumption.

The names below are the public API; see docs/api.md. Modules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from eulerbounds.errors import InputError

if TYPE_CHECKING:
    from eulerbounds.api import estimate, simulate, simulate_panel, solve
    from eulerbounds.panel.api import bounds

__all__ = ["InputError", "bounds", "estimate", "simulate", "simulate_panel", "solve"]


def __getattr__(name: str) -> Any:
    # Imported on first use: each of the pipeline's jobs needs only a part of the library.
    if name not in __all__:
        raise AttributeError(f"module 'eulerbounds' has no attribute '{name}'")
    return getattr(import_module(".panel.api" if name == "bounds" else ".api", __name__), name)


def __dir__() -> list[str]:
    return __all__
