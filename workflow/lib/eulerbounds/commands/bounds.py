"""`eulerbounds bounds`: the bounds on one panel."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from eulerbounds.commands.shared import FILE_HELP, READING, Flags, add_flags, show

if TYPE_CHECKING:
    from eulerbounds.estimators.panel.result import BoundsResult

# Each flag is the layout key or the option of the same name. The settings hold the defaults and
# check the values, so they are passed on as text, and only when given.
_COLUMNS = {
    "household": "identifies a household",
    "year": "the year",
    "age": "the wife's age",
    "birth_year": "her year of birth, in place of her age",
    "kids": "the number of children at home",
    "consumption": "consumption, in levels",
    "group": "estimate each value of this column apart",
    "weight": "sampling weights (default: none)",
}
_ESTIMATION = {
    "wave_gap": ("YEARS", "years between a pair's rows, such as 1,2 (default: the commonest)"),
    "drift": ("D", "the least that log(R*beta)/rho can be, a year (default: -0.0109)"),
    "min_age": ("AGE", "youngest age used (default: 20)"),
    "max_age": ("AGE", "oldest age used (default: 59)"),
    "level": ("P", "confidence level (default: 0.95)"),
    "rho": ("RHO", "risk aversion; adds bounds on theta itself"),
    "beta": (
        "BETA",
        "yearly discount factor; with --rho and --interest, sets the drift and adds GMM",
    ),
    "interest": ("R", "gross real yearly interest rate, such as 1.03"),
    "pooled": (None, "ignore the groups"),
    "wealth_cells": (None, "split cells by wealth over income; tighter in large samples"),
    "parity_cells": (None, "add cells by the number of children; tighter if that is exact"),
}
_PAPERS = {
    "split_age": ("AGE", "lower bound from this age on, upper bound up to it (default: 45)"),
    "cohort_width": ("YEARS", "birth years in a cohort (default: 1)"),
    "leave_one_out": (None, "leave each household out of its cohort's mean"),
    "noise": (
        "VARIANCE",
        "for GMM: the variance of the error in log consumption, 'estimate' or 'unknown'",
    ),
}
_FLAGS: dict[str, Flags] = {
    "columns (default: the column named like the flag)": {
        key: ("COLUMN", text) for key, text in _COLUMNS.items()
    },
    "reading (default: detected)": READING,
    "estimation": _ESTIMATION,
    "the paper's estimator alone": _PAPERS,
}
_FORMATS = ("table", "csv", "json", "latex", "html")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help=FILE_HELP)
    parser.add_argument(
        "--layout",
        default="default",
        metavar="NAME",
        help="default, bps2016, bpp2008 or a YAML file",
    )
    parser.add_argument("--format", choices=_FORMATS, default="table")
    parser.add_argument("--output", type=Path, metavar="FILE", help="write here, not to the screen")
    parser.add_argument("--name", help="the panel's name in the output (default: the file's)")
    parser.add_argument("--synthetic", action="store_true", help="label the data as synthetic")
    parser.add_argument("--truth", metavar="SLOPE", help="the true theta/rho of synthetic data")
    for title, flags in _FLAGS.items():
        add_flags(parser, title, flags)


def run(args: argparse.Namespace) -> None:
    from eulerbounds.api.bounds import bounds
    from eulerbounds.errors import InputError
    from eulerbounds.estimators.panel.display import diagnostics_text, headline_text
    from eulerbounds.files import write_text

    if args.output and args.output.resolve() == args.file.resolve():
        raise InputError(f"--output would overwrite the data in {args.file}. Choose another name.")
    keys = [*_COLUMNS, *READING, *_ESTIMATION, *_PAPERS, "truth"]
    given = {key: getattr(args, key) for key in keys if getattr(args, key) is not None}
    result = bounds(args.file, args.layout, name=args.name, synthetic=args.synthetic, **given)
    text = _render(result, args.format)
    if args.output:
        write_text(args.output, text)
    else:
        show(text)
    if args.format in ("csv", "latex") or args.output:
        note = "\nThe CSV holds the paper's estimates, not these." if args.format == "csv" else ""
        print(f"{headline_text(result)}{note}\n\n{diagnostics_text(result)}", file=sys.stderr)


def _render(result: "BoundsResult", form: str) -> str:
    from eulerbounds.estimators.panel.display import summary_latex, summary_text
    from eulerbounds.files import json_text
    from eulerbounds.tabular import csv_text

    if form == "html":
        from eulerbounds.studies.children.survey_page import survey_page

        return survey_page(result)
    if form == "csv":
        return csv_text(result.estimates)
    if form == "json":
        return json_text(result.to_dict())
    return summary_latex(result) if form == "latex" else summary_text(result) + "\n"
