"""What the commands that read a survey have in common."""

import argparse
import io
import sys
from collections.abc import Mapping
from pathlib import Path

# Each flag's metavar and help, by its key in the settings. A switch has no metavar.
Flags = Mapping[str, tuple[str | None, str]]

_FILE_HELP = (
    "the survey's files: text, Stata, Parquet, Excel, SPSS, SAS or R, also in a .zip, .tar.gz or "
    ".gz, or a pattern such as 'hh_*.dta'"
)
READING: Flags = {
    "encoding": ("NAME", "text encoding, such as cp1251"),
    "decimal": ("MARK", "decimal mark: . or ,"),
    "sheet": ("NAME", "Excel sheet, or data frame of an R workspace"),
    "member": ("NAME", "the file to read in an archive, or a pattern such as '*.dta'"),
}


def add_files(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help=_FILE_HELP)


def add_flags(parser: argparse.ArgumentParser, title: str, flags: Flags) -> argparse._ArgumentGroup:
    group = parser.add_argument_group(title)
    for key, (metavar, text) in flags.items():
        flag = "--" + key.replace("_", "-")
        if metavar:
            group.add_argument(flag, metavar=metavar, help=text)
        else:
            group.add_argument(flag, action="store_true", default=None, help=text)
    return group


def show(text: str) -> None:
    # Redirected output would otherwise take the locale's encoding, which may lack θ.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    sys.stdout.write(text)
