"""Bounds on the effect of children on household consumption.

Start with `bounds`, on your own survey or on `example()`. `compare` puts several of its results in
one table. `calibrate` fits the model to a survey, to test the methods there. `structural`,
`habits`, `time_allocation` and `retirement` estimate the models of the further studies. `solve`,
`simulate` and `estimate` repeat the main paper's experiment. `load` opens what was saved.

These names are the public API. The modules inside the package are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from eulerbounds.errors import InputError

if TYPE_CHECKING:
    from eulerbounds.api.bounds import bounds
    from eulerbounds.api.calibrate import calibrate
    from eulerbounds.api.compare import compare
    from eulerbounds.api.example import example
    from eulerbounds.api.habits import habits, simulate_habits
    from eulerbounds.api.load import load
    from eulerbounds.api.model import estimate, simulate, simulate_panel, solve
    from eulerbounds.api.retirement import retirement
    from eulerbounds.api.structural import structural
    from eulerbounds.api.time_allocation import time_allocation

    __version__: str

__all__ = [
    "InputError",
    "bounds",
    "calibrate",
    "compare",
    "estimate",
    "example",
    "habits",
    "load",
    "retirement",
    "simulate",
    "simulate_habits",
    "simulate_panel",
    "solve",
    "structural",
    "time_allocation",
]
# Each other function is in the module of its own name.
_MODULES = dict.fromkeys(("solve", "simulate", "simulate_panel", "estimate"), "model")
_MODULES["simulate_habits"] = "habits"

if not TYPE_CHECKING:  # A type checker would take any misspelt name for one of these.

    def __getattr__(name: str) -> Any:
        # Imported on first use: each of the pipeline's jobs needs only a part of the library.
        if name == "__version__":
            return import_module(".sources", __name__).own_version()
        if name not in __all__:
            raise AttributeError(f"module 'eulerbounds' has no attribute '{name}'")
        return getattr(import_module(f".api.{_MODULES.get(name, name)}", __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
