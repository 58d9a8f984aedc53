"""`eulerbounds compare`: several saved results in one table and one figure."""

import argparse
import sys
from pathlib import Path

from eulerbounds.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="+",
        type=Path,
        metavar="FILE",
        help="results that `eulerbounds bounds --output NAME.json` saved, one for each column",
    )
    parser.add_argument("--names", nargs="+", metavar="NAME", help="the columns' headings")
    parser.add_argument(
        "--output",
        nargs="+",
        action="extend",
        default=[],
        type=Path,
        metavar="FILE",
        help="write the table as .tex, .md, .html, .csv or .dta, and the figure as .png or .pdf",
    )


def run(args: argparse.Namespace) -> None:
    from eulerbounds.api.compare import side_by_side
    from eulerbounds.api.results.comparison import refusal
    from eulerbounds.api.saving import PICTURES, check_destination, format_of

    if args.names and len(args.names) != len(args.files):
        raise InputError(
            f"--names has {len(args.names)} for {len(args.files)} files. Give one name for each, "
            "and put quotes around a name that has a space."
        )
    outputs = [path.expanduser() for path in args.output]
    for path in outputs:
        check_destination(path, args.files)
        if path.suffix.lower() not in PICTURES and format_of(path, "json") == "json":
            raise refusal(path)
    table = side_by_side(args.files, args.names)
    for path in outputs:
        table.save(path)
    sys.stdout.write(f"{table}\n")
