"""Bounds on the effect of children on household consumption.

The names below are the public API; see docs/api.md. Modules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from eulerbounds.errors import InputError

if TYPE_CHECKING:
    from eulerbounds.api.bounds import bounds
    from eulerbounds.api.habits import habits, simulate_habits
    from eulerbounds.api.model import estimate, simulate, simulate_panel, solve

__all__ = [
    "InputError",
    "bounds",
    "estimate",
    "habits",
    "simulate",
    "simulate_habits",
    "simulate_panel",
    "solve",
]
_MODULES = {"bounds": "bounds", "habits": "habits", "simulate_habits": "habits"}


def __getattr__(name: str) -> Any:
    # Imported on first use: each of the pipeline's jobs needs only a part of the library.
    if name not in __all__:
        raise AttributeError(f"module 'eulerbounds' has no attribute '{name}'")
    return getattr(import_module(f".api.{_MODULES.get(name, 'model')}", __name__), name)


def __dir__() -> list[str]:
    return __all__
