"""`eulerbounds example`: a survey to try the other commands on."""

import argparse
import io
import shlex
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Literal

from eulerbounds.errors import InputError
from eulerbounds.files import atomic_path, require_room
from eulerbounds.surveys.bundled import CEX, CEX_CREDIT, CEX_LABELS, CEX_TITLE
from eulerbounds.synthetic import WORD

DEFAULT_FILES = {WORD: "synthetic_survey.dta", CEX: "cex.dta"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Write a survey to try the other commands on. Another file of that name is never replaced."
    )
    parser.add_argument(
        "name",
        nargs="?",
        metavar="NAME",
        help=f"{WORD} (the default) is a simulated panel, with the odd names, gaps and codes of a "
        f"real one; {CEX} is real couples in the US Consumer Expenditure Survey, 1980-92",
    )
    parser.add_argument(
        "file",
        nargs="?",
        metavar="FILE",
        help=f".dta or .csv (default: {' or '.join(DEFAULT_FILES.values())})",
    )


def run(args: argparse.Namespace) -> None:
    name, file = args.name, args.file
    if file is None and name not in DEFAULT_FILES:  # A lone word can be the file.
        name, file = WORD, name
    if name not in DEFAULT_FILES:
        raise InputError(f"There is no example '{name}'. Give {WORD} or {CEX}, and then the file.")
    path = Path(DEFAULT_FILES[name] if file is None else file).expanduser()
    require_room(path)
    if path.suffix.lower() not in (".dta", ".csv"):
        raise InputError(
            f"{path}: choose a name that ends in .dta, for Stata, or in .csv. "
            f"The examples themselves are called {WORD} and {CEX}."
        )
    sys.stdout.write(_write_cex(path) if name == CEX else _write_synthetic(path))


def _write_cex(path: Path) -> str:
    _write("cex", path, CEX_TITLE, CEX_LABELS)
    return (
        f"Wrote {path}. {CEX_CREDIT}\nTo bound a child's effect on their consumption:\n"
        f"  eulerbounds bounds {shlex.quote(str(path))} --layout {CEX} --output cex.html\n"
    )


def _write_synthetic(path: Path) -> str:
    from eulerbounds.studies.children.example import LABELS, TITLE, TRUTH

    _write("synthetic", path, TITLE, LABELS)
    file = shlex.quote(str(path))
    return (
        f"Wrote {path}, a synthetic survey.\nIn it, one more child raises log consumption by "
        f"{TRUTH:g}.\nTo draft what its columns mean, and then to bound that effect:\n"
        f"  eulerbounds layout {file} > layout.yaml\n"
        f"  eulerbounds bounds {file} --layout layout.yaml --output survey.html\n"
        f"For real households instead, run `eulerbounds example {CEX}`.\n"
    )


def _write(
    name: Literal["synthetic", "cex"], path: Path, title: str, labels: Mapping[str, str]
) -> None:
    from eulerbounds.api.example import example
    from eulerbounds.exhibits.stata import SOME_DAY
    from eulerbounds.tabular import csv_text

    rows, file = example(name), io.BytesIO()
    if path.suffix.lower() == ".csv":
        file.write(csv_text(rows).encode())
    else:
        rows.to_stata(
            file, write_index=False, variable_labels=labels, data_label=title, time_stamp=SOME_DAY
        )
    if path.exists() and path.read_bytes() != file.getvalue():
        raise InputError(
            f"{path} is already there, and differs from the example. Give another name, as in "
            f"`eulerbounds example {name} other.dta`."
        )
    with atomic_path(path) as scratch:
        scratch.write_bytes(file.getvalue())
