"""`eulerbounds bounds`: the bounds on one survey."""

import argparse
import sys
from pathlib import Path

from eulerbounds.commands.shared import add_files, add_flags, add_layout, given_flags
from eulerbounds.errors import InputError
from eulerbounds.estimators.panel.options import all_options

_FORMATS = ("table", "csv", "json", "latex", "html")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_files(parser)
    add_layout(parser)
    parser.add_argument(
        "--format", choices=_FORMATS, help="default: that of --output's extension, or else table"
    )
    parser.add_argument(
        "--details", action="store_true", help="print every method in full, with every note"
    )
    parser.add_argument(
        "--table", metavar="NAME", help="give one table, such as headline, cells or by_drift"
    )
    parser.add_argument(
        "--output",
        type=Path,
        metavar="FILE",
        help="write here: .csv, .dta, .json, .tex, .md or .html, or .png or .pdf for the picture",
    )
    parser.add_argument("--truth", metavar="SLOPE", help="the true theta/rho of synthetic data")
    add_flags(parser, all_options())


def run(args: argparse.Namespace) -> None:
    from eulerbounds.api.bounds import bounds_for
    from eulerbounds.api.saving import PICTURES, check_destination, format_of, inputs_of
    from eulerbounds.files import write_text
    from eulerbounds.presentation import exports, screen

    output, table = args.output and args.output.expanduser(), args.table
    if output:
        check_destination(output, inputs_of(args.files, args.layout))
    suffix = (output or Path()).suffix.lower()
    form = args.format or (
        "picture" if suffix in PICTURES else format_of(output or Path(), "table")
    )
    if table and form in ("picture", "markdown"):
        raise InputError(f"--table cannot go to {output}. Choose .csv, .dta, .json, .tex or .html.")
    if args.details and form in ("json", "html") and not (output or table):
        raise InputError(f"--details has no effect, as --format {form} has everything.")
    exports.check_table(table)
    given = given_flags(args, all_options())
    result = bounds_for(
        "flag", args.files, args.layout, given, args.name, args.synthetic, args.truth
    )
    if form == "picture":
        result.save(output)
    elif form == "stata":
        exports.save_for_stata(output, exports.table_of_numbers(result, table or "headline"))
    else:
        text = (
            exports.one_table(result, table, form)
            if table
            else exports.whole(result, form, "flag", args.details)
        )
        if output:
            write_text(output, text)
        else:
            sys.stdout.write(text)
    # The output goes elsewhere, or leaves out the warnings.
    if output or table or form in ("csv", "latex"):
        view = screen.details if args.details else screen.footnotes if table else screen.one_screen
        print(view(result, "flag"), file=sys.stderr)
