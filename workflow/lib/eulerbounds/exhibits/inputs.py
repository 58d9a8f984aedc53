"""Loads the saved results that an exhibit shows, and picks their rows."""

import argparse
from inspect import signature
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.exhibits.catalogue import exhibits, names_of
from eulerbounds.files import load_json, require_file
from eulerbounds.released.tables import exhibit_input
from eulerbounds.tabular import load_csv

_WHERE = (
    "An input X is a file X.csv or X.json.\n"
    "Most are in results/tables, and published_X is under data/published.\n"
    "`eulerbounds run NAME --dry-run --forceall --printshellcmds` prints the whole command."
)


def add_exhibit_arguments(parser: argparse.ArgumentParser, kind: str) -> None:
    parser.add_argument("--name", choices=names_of(kind), required=True, metavar="NAME")
    parser.add_argument(
        "--inputs",
        type=Path,
        nargs="*",
        default=[],
        metavar="PATH",
        help="the results that it shows",
    )
    lines = [f"  {name}: {', '.join(exhibits()[name].inputs)}" for name in names_of(kind)]
    parser.epilog = "\n".join(
        [f"each NAME, and its inputs. {_WHERE}", *lines, "", parser.epilog or ""]
    )


def make_exhibit(name: str, paths: list[Path]) -> Any:
    exhibit, inputs = exhibits()[name], load_inputs(paths)
    make = exhibit.function.load()
    # An input that the first release lacked has a default, so that its commands still work.
    optional = {key for key, given in signature(make).parameters.items() if given.default is None}
    if absent := [wanted for wanted in exhibit.inputs if wanted not in {*inputs, *optional}]:
        raise InputError(f"{name} also needs {', '.join(absent)} in --inputs. {_WHERE}")
    if spare := [given for given in inputs if given not in exhibit.inputs]:
        raise InputError(f"{name} does not show {', '.join(spare)}. Take it out of --inputs.")
    return make(**inputs)


def load_inputs(paths: list[Path]) -> dict[str, Any]:
    """A file `name.csv` or `any.name.json` becomes the argument `name`. Namesakes are stacked."""
    arguments: dict[str, Any] = {}
    for path in paths:
        require_file(path)
        name = path.stem.rpartition(".")[2]
        if path.suffix == ".json":
            arguments[name] = load_json(path)
        else:
            arguments[name] = pd.concat([arguments.get(name), load_csv(path)], ignore_index=True)
    return {name: exhibit_input(name, given) for name, given in arguments.items()}


def select(table: pd.DataFrame, /, **values: object) -> pd.DataFrame:
    """The rows whose columns have these values."""
    return table[np.all([table[name] == value for name, value in values.items()], axis=0)]
