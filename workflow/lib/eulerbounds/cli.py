"""The `eulerbounds` command."""

import argparse
import atexit
import gc
import io
import re
import sys
from importlib import import_module

from eulerbounds.caches import use_writable_caches
from eulerbounds.errors import plain_errors
from eulerbounds.sources import own_version

_COMMANDS = {
    "example": "write a survey to try",
    "bounds": "estimate the bounds on a panel",
    "compare": "put several saved results into one table and figure",
    "calibrate": "fit the model to a survey, as a config for run",
    "layout": "draft a layout for a survey file",
    "init": "write a config and profiles to edit",
    "clean": "list or remove results left over",
}


def main() -> None:
    # Imports make many objects and little garbage, and none needs sweeping as the process ends.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    # Redirected output would otherwise take the locale's encoding, which may lack θ.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    parser = argparse.ArgumentParser(
        prog="eulerbounds", description="Bounds on the effect of children on consumption."
    )
    parser.add_argument("--version", action="version", version=own_version())
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("run", help="run the study in this folder; takes Snakemake's arguments")
    for name, summary in _COMMANDS.items():
        own = commands.add_parser(name, help=summary)
        if sys.argv[1:2] == [name]:  # A command's flags come from its settings, which load slowly.
            command = import_module(f"eulerbounds.commands.{name}")
            command.add_arguments(own)
    with plain_errors():
        if sys.argv[1:2] == ["run"]:
            from eulerbounds.commands.run import run

            run(sys.argv[2:])
        else:
            args = parser.parse_args(_with_negatives_joined(sys.argv[1:]))
            use_writable_caches()
            command.run(args)


def _with_negatives_joined(words: list[str]) -> list[str]:
    """argparse takes a number such as -1e-2 for a flag, unless it follows an equals sign."""
    joined: list[str] = []
    for word in words:
        if joined and re.fullmatch(r"--[\w-]+ -[\d.]+[eE][-+]?\d+", f"{joined[-1]} {word}"):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined
